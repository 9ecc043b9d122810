"""Do predators improve an assessment? One rule, on scores that both models earn on shared data."""

from collections.abc import Mapping
from math import isfinite
from typing import NamedTuple

IMPROVE = "predators improve this assessment"
NO_IMPROVEMENT = "predators do not improve this assessment"
UNDECIDED = "whether predators improve this assessment cannot be judged"

# Smaller differences are within what five peels and five forecasts give by chance.
RHO_MARGIN = 0.05
MASE_MARGIN = 0.05
PATTERN_MARGIN = 1

RULE = (
    f"Predators improve an assessment if they bring Mohn's rho of SSB more than {RHO_MARGIN} "
    f"nearer to zero or lower MASE by more than {MASE_MARGIN:.0%}, and make nothing worse: "
    "neither of those by the same margin, nor the number of series with patterned residuals by "
    f"more than {PATTERN_MARGIN}, nor the number of refits that fail."
)
RECOMMENDATION = (
    "A model can be recommended only if it passes the retrospective and the hindcast, and nothing "
    "else speaks against it. Of those that do, the simplest is, unless another is clearly better."
)


class Skill(NamedTuple):
    """What the rule looks at. `patterned` counts series, and `failed` peels and hindcasts."""

    converged: bool
    mohns_rho_ssb: float
    mase: float
    patterned: int
    failed: int


class Verdict(NamedTuple):
    """One of the three findings, and the scores that led to it."""

    finding: str
    reason: str


def judge(without: Skill, with_predators: Skill) -> Verdict:
    """Apply `RULE` to a model with predators and its counterpart without them."""
    if not with_predators.converged:
        finding = NO_IMPROVEMENT if without.converged else UNDECIDED
        return Verdict(finding, "The model with predators did not converge.")
    if not without.converged:
        return Verdict(UNDECIDED, "The model without predators did not converge.")
    old, new = without, with_predators
    rho = f"Mohn's rho ({old.mohns_rho_ssb:.2f} to {new.mohns_rho_ssb:.2f})".replace("-", "−")
    # Each loss is in units of its margin.
    losses = {
        rho: (abs(new.mohns_rho_ssb) - abs(old.mohns_rho_ssb)) / RHO_MARGIN,
        f"MASE ({old.mase:.2f} to {new.mase:.2f})": (new.mase - old.mase)
        / (MASE_MARGIN * old.mase or float("nan")),
    }
    losses = {name: loss for name, loss in losses.items() if isfinite(loss)}
    better = [name for name, loss in losses.items() if loss < -1]
    worse = [name for name, loss in losses.items() if loss > 1]
    same = [name for name, loss in losses.items() if abs(loss) <= 1]
    if new.patterned > old.patterned + PATTERN_MARGIN:
        worse.append(f"series with patterned residuals ({old.patterned} to {new.patterned})")
    if new.failed > old.failed:
        worse.append(f"failed refits ({old.failed} to {new.failed})")
    if not losses and not worse:
        return Verdict(UNDECIDED, "No peel and no forecast could be scored.")
    groups = {"Better with predators": better, "Worse with predators": worse, "Much the same": same}
    reason = " ".join(f"{kind}: {', '.join(names)}." for kind, names in groups.items() if names)
    return Verdict(IMPROVE if better and not worse else NO_IMPROVEMENT, reason)


def recommended(candidates: Mapping[str, Skill]) -> str | None:
    """Return the first candidate, unless a later one is better by the same margins."""
    best = None
    for name, skill in candidates.items():
        if best is None or judge(candidates[best], skill).finding == IMPROVE:
            best = name
    return best
