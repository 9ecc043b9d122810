"""Starting values that reproduce the size of the catches and indices."""

import math

import numpy as np

from preystock.catch_at_age.state_space.problem import StateSpaceProblem
from preystock.dynamics import Array, survivorship

_TYPICAL_F, _LARGEST_F = 0.3, 1.5


@np.errstate(all="ignore")
def starting_values(problem: StateSpaceProblem) -> Array:
    """Start from a steady stock that yields the mean catch, with each year's F to suit its own."""
    model, assembly, parameters = problem.model, problem.assembly, problem.parameters
    values, at, free = parameters.start.copy(), assembly.numbers.positions, parameters.phase >= 0
    levels = np.concatenate(list(assembly.log_f.values()))
    values[levels[free[levels]]] = math.log(_TYPICAL_F / len(assembly.log_f))
    values[at] = np.log(survivorship(problem.outputs(values)["z"].mean(axis=0)))
    predicted = problem.predictions(values)
    taken = sum(np.nanmean(model.fleets[g].observed) for g in assembly.log_f)
    values[at] += _log(taken / sum(predicted[f"catch {g} total"].mean() for g in assembly.log_f))
    predicted = problem.predictions(values)
    for g, positions in assembly.log_f.items():
        ratios = np.log(model.fleets[g].observed / predicted[f"catch {g} total"])
        known = np.isfinite(ratios)
        ratios[~known] = ratios[known].min() if known.any() else 0.0
        moved = np.minimum(values[positions] + ratios, math.log(_LARGEST_F))
        values[positions] = np.where(free[positions], moved, values[positions])
    for k, position in assembly.log_q.items():
        if free[position]:
            ratios = np.log(model.indices[k].observed / predicted[f"index {k} total"])
            values[position] += _log(np.exp(np.nanmean(ratios)))
    recruits, log_ssb = values[at[0, 0]], _log(problem.outputs(values)["ssb"].mean())
    # The curve gives those recruits at that SSB, and four fifths of its most.
    starts = {"log_bh_a": recruits + math.log(5) - log_ssb, "log_bh_b": math.log(4) - log_ssb}
    starts |= {"log_mean_recruits": recruits, "log_R_first": recruits}
    for name, position in (assembly.numbers.curve | assembly.numbers.first).items():
        values[position] = starts.get(name, values[position])
    return np.where(free, np.clip(values, parameters.lower, parameters.upper), values)


def _log(value: float) -> float:
    return math.log(value) if 0 < value < math.inf else 0.0
