"""The time of a closed loop, and the cost of one refit beside ASAP3's and WHAM's.

Usage: python benchmarks/strategies.py STOCK_RESULTS [--replicates 100] [--cores 2]
           [--asap3 EXECUTABLE] [--wham RSCRIPT MODEL.dat OPTIONS.json]
STOCK_RESULTS is a finished stock's folder, such as results/nefsc/mackerel_2023.
"""

import argparse
import json
import os
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

from peer import cpu_seconds, run_asap3

from preystock.catch_at_age import fit, load_fit
from preystock.config.state_space import StateSpaceOptions
from preystock.config.strategies import Evaluation
from preystock.formats.asap3 import read_fields, write_dat
from preystock.formats.asap3.wham import state_space_model
from preystock.strategies import Experiment, Performance
from preystock.strategies.loop import Record

REFITS, PEELS = 20, 3


def experiment(fits, assessments, replicates, refits=REFITS):
    """The first advice rests on the real fit, so there is one year more than there are refits."""
    settings = Evaluation(
        years=refits + 1,
        data_lag=0,
        replicates=replicates,
        # With its predators the stock may collapse, and then there is nothing to refit or time.
        operating_models={"truth": {"model": next(iter(fits))}},
        strategies={name: {"assessment": name} for name in assessments},
    )
    return Experiment(fits, settings)


def whole_loop(study, cores):
    """Each batch starts in a new process, as it does in the workflow."""
    began, performance = time.monotonic(), Performance(study.settings, study.years)
    with ProcessPoolExecutor(cores, get_context("spawn"), max_tasks_per_child=1) as pool:
        for records in pool.map(study.run, study.settings.batches):
            performance.add(records)
    usage, count = resource.getrusage(resource.RUSAGE_CHILDREN), study.settings.replicates
    cpu, failed = usage.ru_utime + usage.ru_stime, performance.table.query("metric=='failure_rate'")
    print(
        f"{count} replicates x {REFITS} refits x 2 strategies: {time.monotonic() - began:.0f} s on "
        f"{cores} cores, {cpu:.0f} s CPU, {usage.ru_maxrss / 1024:.0f} MB a process, "
        f"{failed.value.mean():.2%} failed."
    )


def year_of_loop(fits, name, replicates, refits):
    """CPU seconds for each refit that succeeds, with its sampling, forecast and graph."""
    study, began = experiment(fits, [name], replicates, refits), time.process_time()
    failed = study.run(range(replicates))[..., Record._fields.index("failed")].sum()
    return (time.process_time() - began) / (replicates * refits - failed)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stock", type=Path)
    parser.add_argument("--replicates", type=int, default=100)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--asap3", type=lambda text: Path(text).resolve(strict=True))
    parser.add_argument("--wham", nargs=3, type=lambda text: Path(text).absolute())
    args = parser.parse_args()
    fits = {m: load_fit(args.stock / m / "fit.json") for m in ("conventional", "predation")}
    if args.replicates:
        whole_loop(experiment(fits, list(fits), args.replicates), args.cores)
    print(
        "\n| Model | A year of the loop (CPU s) | Peer's refit (CPU s) | Ratio |\n|---|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), {}
        for model, fitted in fits.items():
            # The peer has only the real years to fit, and no standard errors to find.
            write_dat(fitted.model, folder / "asap3.dat")
            theirs = args.asap3 and run_asap3(args.asap3, folder, "-nohess")
            rows[f"`{model}`, ASAP3"] = year_of_loop(fits, model, 10, REFITS), theirs
        if args.wham:
            rscript, dat, options = args.wham
            script = Path(__file__).resolve().with_name("wham.R")
            cpu_seconds([rscript, script, dat, options, "wham.json", str(PEELS)], folder)
            wham = json.loads((folder / "wham.json").read_text())
            chosen = StateSpaceOptions.model_validate_json(options.read_text())
            random = {"state_space": fit(state_space_model(read_fields(dat), chosen)[0])}
            rows["`state_space`, WHAM"] = (
                year_of_loop(random, "state_space", 3, 10),
                (wham["seconds_with_peels"] - wham["seconds"]) / PEELS,
            )
    for model, (ours, theirs) in rows.items():
        peer = f"{theirs:.2f} | {theirs / ours:.0f}×" if theirs else "not run |"
        print(f"| {model} | {ours:.3f} | {peer} |")


if __name__ == "__main__":
    main()
