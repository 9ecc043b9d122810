"""How often a state-space fit's 90% intervals hold the true SSB, in self-tests of WHAM's cases.

python benchmarks/self_test.py ../shared/cases [--runs 100] [--variances reml] [CASE ...]
"""

import argparse
import json
from pathlib import Path

import numpy as np

from preystock.catch_at_age import fit
from preystock.config.state_space import StateSpaceOptions
from preystock.diagnostics import self_test
from preystock.diagnostics.statistics import interval_holds
from preystock.formats.asap3 import read_fields
from preystock.formats.asap3.wham import state_space_model

SEED = 20260


def case_fit(cases, name, variances):
    folder = cases / "wham_cases" / name
    options = StateSpaceOptions.model_validate_json((folder / "options.json").read_text())
    options = options.model_copy(update={"variances": variances})
    source = json.loads((folder / "expected.json").read_text())["input"]
    return fit(state_space_model(read_fields(cases / source), options)[0])


def row(name, result):
    refits = result.runs.results
    ssb, se, truth = np.array(
        [(f.state.ssb, f.standard_errors.ssb, result.truth(run).ssb) for run, f in refits.items()]
    ).swapaxes(0, 1)
    held = interval_holds(ssb, se, truth)
    # Years of one run err together, so the runs give the standard error.
    by_run = held.mean(axis=1)
    return (
        f"| `{name}` | {len(refits)} of {result.runs.attempted} "
        f"| {held.mean():.0%} ± {100 * by_run.std(ddof=1) / np.sqrt(len(by_run)):.0f} "
        f"| {held[:, -1].mean():.0%} | {np.median(ssb[:, -1] / truth[:, -1]) - 1:+.0%} |"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--variances", choices=["ml", "reml"], default="ml")
    parser.add_argument("--cores", type=int, default=1)
    args = parser.parse_intermixed_args()
    found = sorted(path.parent.name for path in args.cases.glob("wham_cases/*/options.json"))
    print("| Case | Converged | All years | Last year | Median error of last SSB |")
    print("|---|---|---|---|---|")
    for name in args.names or found:
        result = self_test(
            case_fit(args.cases, name, args.variances), args.runs, seed=SEED, workers=args.cores
        )
        print(row(name, result), flush=True)


if __name__ == "__main__":
    main()
