"""`preystock fit --state-space` beside WHAM: agreement, and CPU time of each whole command.

Usage: python benchmarks/wham.py RSCRIPT CASES [NAME ...] [--keep DIR]
RSCRIPT must find the packages wham and jsonlite. CASES holds `asap_cases` and `wham_cases`. The
reference cases get five peels, and are timed. --keep stores WHAM's results in DIR for reuse.
"""

import argparse
import compileall
import json
import statistics
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from peer import cpu_seconds, run_preystock
from wham_branches import BRANCHES

import preystock
from preystock.formats.asap3 import read_fields, write_dat

SERIES, POINTS = ("ssb", "F_full", "F_bar", "recruits"), ("F40", "SSB40")
PEELS = 5


def runs(cases):
    """Yield each run's name, input file, changed fields, options and number of peels."""
    for folder in sorted(cases.glob("wham_cases/*/")):
        dat = cases / json.loads((folder / "expected.json").read_text())["input"]
        yield folder.name, dat, {}, json.loads((folder / "options.json").read_text()), PEELS
    for name, (case, changes, options) in BRANCHES.items():
        yield name, cases / "asap_cases" / case / "input.dat", changes, options, 0


def prepared(folder, dat, changes, options):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "options.json").write_text(json.dumps(options))
    if not changes:
        return dat
    fields = read_fields(dat)
    values = {**fields.values, **{name: fields[name].copy() for name in changes}}
    for name, (where, value) in changes.items():
        values[name][where] = value
    write_dat(replace(fields, values=values), folder / "input.dat")
    return folder / "input.dat"


def largest_gap(ours, theirs, keys):
    gaps = [np.array(ours[key], float) / np.array(theirs[key], float) - 1 for key in keys]
    return np.abs(np.hstack(gaps)).max()


def compare(rscript, folder, dat, peels):
    """Return the cells of one row, and WHAM's time over preystock's without and with peels."""
    if not (folder / "wham.json").exists():
        script = Path(__file__).resolve().with_suffix(".R")
        cpu_seconds([rscript, script, dat, "options.json", "wham.json", str(peels)], folder)
    theirs, flags = (
        json.loads((folder / "wham.json").read_text()),
        ("--state-space", "options.json"),
    )
    seconds = run_preystock(dat, folder, *flags)
    ours = json.loads((folder / "fit.json").read_text())
    counts = [f"{fit['n_fixed']} + {fit['n_random']}" for fit in (ours, theirs)]
    # WHAM's F40% takes M mostly from the first year, so it compares only where M is constant.
    keys = SERIES if np.ptp(ours["M_at_age"], axis=0).any() else SERIES + POINTS
    cells = [
        " / ".join(dict.fromkeys(counts)),
        f"{ours['objective'] - theirs['objective']:.0e}",
        f"{largest_gap(ours, theirs['estimates'], keys):.0e}",
        f"{largest_gap(ours['standard_errors'], theirs['standard_errors'], keys):.0e}",
    ]
    if not peels:
        return [*cells, "", "", ""], []
    ratios = [theirs["seconds"] / seconds]
    cells.append(f"{theirs['seconds']:.0f} / {seconds:.1f} = {ratios[0]:.0f}×")
    seconds = run_preystock(dat, folder, *flags, "--retro", str(peels))
    rho = json.loads((folder / "retrospective.json").read_text())["mohn_rho"]["ssb"]
    ratios.append(theirs["seconds_with_peels"] / seconds)
    cells.append(f"{theirs['seconds_with_peels']:.0f} / {seconds:.1f} = {ratios[1]:.0f}×")
    return [*cells, f"{rho - theirs['mohn_rho_ssb']:.0e}"], ratios


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rscript")
    parser.add_argument("cases", type=lambda text: Path(text).resolve(strict=True))
    parser.add_argument("names", nargs="*")
    parser.add_argument("--keep", type=lambda text: Path(text).resolve())
    args = parser.parse_args()
    compileall.compile_dir(Path(preystock.__file__).parent, quiet=1)
    print("| Run | Effects | Objective | Estimates | Errors | Seconds | With peels | Mohn's ρ |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    found = []
    with tempfile.TemporaryDirectory() as scratch:
        for name, dat, changes, options, peels in runs(args.cases):
            if name in args.names or not args.names:
                folder = (args.keep or Path(scratch)) / name
                path = prepared(folder, dat, changes, options)
                cells, ratios = compare(args.rscript, folder, path, peels)
                found.append(ratios)
                print(f"| `{name}` | {' | '.join(cells)} |", flush=True)
    for label, k in (("with standard errors", 0), ("with peels", 1)):
        if ratios := [row[k] for row in found if len(row) > k]:
            print(f"Geometric mean {label}: {statistics.geometric_mean(ratios):.1f}×")


if __name__ == "__main__":
    main()
