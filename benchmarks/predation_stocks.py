"""The convergence and speed of `state_space_predation` on the stocks of a finished run.

python benchmarks/predation_stocks.py results/nefsc/mackerel_2023 results/nefsc/herring_2024
"""

import sys
import time
from pathlib import Path

from preystock.catch_at_age import fit, load_fit
from preystock.diagnostics import jitter, retrospective

JITTERS, PEELS = 20, 5


def row(folder):
    without, saved = (
        load_fit(folder / name / "fit.json") for name in ("state_space", "state_space_predation")
    )
    start = time.process_time()
    fitted = fit(saved.model)
    seconds = time.process_time() - start
    agree = jitter(fitted, JITTERS).count("same")
    rhos = (f"{retrospective(one, PEELS).rho['ssb']:+.2f}" for one in (fitted, without))
    sound = "yes" if fitted.converged and fitted.positive_definite else "no"
    cells = (sound, f"{seconds:.1f}", f"{agree} of {JITTERS}", *rhos)
    return f"| `{folder.name}` | {' | '.join(cells)} |"


if __name__ == "__main__":
    print("| Stock | Positive definite | CPU s | Jitters that agree | Rho | Rho of `state_space` |")
    print("|---|---|---|---|---|---|")
    for path in sys.argv[1:]:
        print(row(Path(path)), flush=True)
