"""The densities of the predation process, each for one year, as CasADi expressions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import casadi as ca

from preystock.dynamics import Values
from preystock.estimation.densities import HALF_LOG_2PI, correlation, normal

if TYPE_CHECKING:
    from preystock.catch_at_age.state_space.year import Year

Inputs = Mapping[str, Values]
# Keeps an observation that claims no error from taking all the weight.
_LEAST_VARIANCE = 1e-4


def log_preference(v: Inputs, curve: int) -> Values:
    """Return a parabola in log prey weight, which is 0 at the usual prey's size."""
    size = v[f"size {curve}"]
    return v["slope"][curve] * size - ca.exp(v["log_dome"][curve]) * size**2


def group_mortality(v: Inputs, curves: tuple[int, ...]) -> list[Values]:
    """Return each group's M2 at age."""
    return [ca.exp(v["log_m2"][g] + log_preference(v, curve)) for g, curve in enumerate(curves)]


def deviations(v: Inputs, when: str = "") -> Values:
    """Return the part of log M2 that the predators' abundance does not explain."""
    return v[f"log_m2{when}"] - v[f"log_abundance{when}"] - v["level"]


def shared_share(parameter: Values) -> Values:
    """Map an unbounded parameter to the groups' correlation, in (0, 1)."""
    return (1 + correlation(parameter)) / 2


def deviation_step(v: Inputs) -> tuple[Values, Values]:
    """Whiten an AR(1) with stationary SD sigma, whose groups are equally correlated."""
    rho, shared = correlation(v["t_rho"]) * (1 - v["first"]), shared_share(v["t_shared"])
    step = deviations(v) - rho * deviations(v, "_before")
    count, log_sd = step.numel(), v["log_sigma"] + ca.log(1 - rho**2) / 2
    mean, together = ca.sum1(step) / count, 1 + (count - 1) * shared
    innovations = (step - mean) / ca.sqrt(1 - shared) + mean / ca.sqrt(together)
    spread = ((count - 1) * ca.log(1 - shared) + ca.log(together)) / 2
    return innovations * ca.exp(-log_sd), count * log_sd + spread


def abundance_step(v: Inputs) -> tuple[Values, Values]:
    """Whiten random walks, whose first values have given SDs about zero."""
    later = 1 - v["first"]
    log_sd = later * v["log_sigma"] + v["first"] * ca.log(v["first_sd"])
    return (v["now"] - later * v["before"]) * ca.exp(-log_sd), ca.sum1(log_sd)


def already_white(v: Inputs) -> tuple[Values, Values]:
    """Leave standard normal effects as they are."""
    return v["value"], 0


def survey(v: Inputs) -> Values:
    """Lognormal, with an estimated error on top of the design's."""
    variance = v["sd"] ** 2 + ca.exp(2 * v["log_sigma"])
    return normal(v["observed"] - v["log_abundance"], ca.log(variance) / 2)


def diet(year: Year, curves: tuple[int, ...], smoothed: tuple[bool, ...]) -> dict[str, Values]:
    """Compare what each group's M2 removes with its estimate, and the ages with its prey's.

    An estimate was raised by the survey's abundance, so its prediction takes on that survey's
    error. A year's own stomachs can hold no prey, and so have a quasi-Poisson deviance.
    """
    v, count = year.v, len(curves)
    log_present = year.log_numbers + ca.log((1 - year.survival) / year.z)
    present, counts = ca.exp(log_present), ca.reshape(v["counts"], -1, count)
    survey_error = v["surveyed"] * (v["counted"] - v["log_abundance"])
    lasting = ca.mtimes(ca.reshape(v["loadings"], count, count).T, v["lasting"])
    shift = v["log_m2"] + survey_error + lasting - v["scaled"] * v["log_scale"] - v["log_estimate"]
    variance = v["variance"] + ca.exp(2 * v["log_sigma"]) + _LEAST_VARIANCE
    totals, ages = 0, v["saturated_ages"] - ca.dot(ca.sum2(counts), log_present)
    for g, curve in enumerate(curves):
        liking = log_preference(v, curve)
        eaten = present * ca.exp(liking)
        gap = shift[g] + ca.log(ca.dot(eaten, v["prey_weight"]))
        misfit = (
            ca.exp(gap) - v["ratio"][g] * gap + v["saturated"][g] if smoothed[g] else gap**2 / 2
        )
        totals += v["known"][g] * (misfit / variance[g] + ca.log(variance[g]) / 2 + HALF_LOG_2PI)
        ages += ca.sum1(counts[:, g]) * ca.log(ca.sum1(eaten)) - ca.dot(counts[:, g], liking)
    return {"consumption": totals, "prey_age_comp": ages}


def prior(v: Inputs) -> Values:
    """Normal, on the scale of estimation."""
    return normal(v["value"] - v["mean"], ca.log(v["sd"]))
