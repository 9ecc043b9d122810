"""The convergence and speed of `state_space_predation` on the stocks of a finished run.

Its peels keep consumption as estimated from all years, unlike those of `model_comparison.csv`.

python benchmarks/predation_stocks.py results/nefsc/mackerel_2023 results/nefsc/herring_2024
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from preystock.assessment.predation_process import with_other_data
from preystock.catch_at_age import fit, load_fit, refit
from preystock.consumption.predator_data import PredatorData
from preystock.diagnostics import jitter, retrospective

JITTERS, PEELS = 20, 5


def without_recent_stomachs(fitted, data):
    """Refit without the stomachs of the years that any peel ends in or drops."""
    kept = np.arange(len(data.years)) < len(data.years) - PEELS - 1
    earlier = replace(
        data,
        sampled=data.sampled & kept,
        prey_at_age=data.prey_at_age * kept[:, None],
        prey_samples=data.prey_samples * kept,
    )
    return refit(fitted, with_other_data(fitted.model, earlier))


def row(folder):
    without, saved = (
        load_fit(folder / name / "fit.json") for name in ("state_space", "state_space_predation")
    )
    start = time.process_time()
    fitted = fit(saved.model)
    seconds = time.process_time() - start
    agree = jitter(fitted, JITTERS).count("same")
    earlier = without_recent_stomachs(fitted, PredatorData.load(folder / "predator_data.json"))
    rhos = (f"{retrospective(one, PEELS).rho['ssb']:+.2f}" for one in (fitted, earlier, without))
    sound = "yes" if fitted.converged and fitted.positive_definite else "no"
    cells = (sound, f"{seconds:.1f}", f"{agree} of {JITTERS}", *rhos)
    return f"| `{folder.name}` | {' | '.join(cells)} |"


if __name__ == "__main__":
    print("| Stock | Positive definite | CPU s | Jitters that agree | Rho ", end="")
    print("| Rho without recent stomachs | Rho of `state_space` |")
    print("|---|---|---|---|---|---|---|")
    for path in sys.argv[1:]:
        print(row(Path(path)), flush=True)
