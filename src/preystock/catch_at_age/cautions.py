"""Signs that a converged fit is wrong, which its standard errors do not show."""

import numpy as np

from preystock.catch_at_age.results import Fit
from preystock.catch_at_age.state_space.conventions import dropped_by_convention
from preystock.dynamics import spawning_output
from preystock.spans import spans
from preystock.words import in_words, percent

_MISS_SHARE = 0.1
_POORLY_SELECTED, _LARGE_SHARE = 0.5, 0.25
_LARGE_GAIN = 0.05


def fit_warnings(fit: Fit) -> list[str]:
    """Return all that must be said of a fit, starting with what changes its answer."""
    first = [missed_catch(fit) if fit.converged else "", *dropped_by_convention(fit)]
    return list(dict.fromkeys(filter(None, [*first, *fit.warnings])))


def missed_catch(fit: Fit, factor: float = 1.5) -> str:
    """A warning if the fit lands far more or less than a fishery did; otherwise empty.

    A year counts if it is off by this `factor` and by a tenth of the stock's mean catch, whatever
    its CV. So a small fleet that is loosely fitted does not.
    """
    pairs = zip(fit.model.fleets, fit.state.catches, strict=True)
    fleets = [(fleet, fitted.total) for fleet, fitted in pairs if fleet.directed]
    if not fleets:
        return ""
    observed = np.array([fleet.observed for fleet, _ in fleets])
    fitted = np.array([total for _, total in fleets])
    gap = np.nan_to_num(np.abs(fitted - observed))
    far = (fitted > factor * observed) | (observed > factor * fitted)
    missed = far & (gap > _MISS_SHARE * np.nansum(observed, axis=0).mean())
    if not missed.any():
        return ""
    years, worst = np.array(fit.model.years), np.unravel_index((gap * missed).argmax(), gap.shape)
    return (
        f"The fit misses the catch in {spans(years[missed.any(axis=0)])}: in {years[worst[1]]} it "
        f"gives {fleets[worst[0]][0].name} {fitted[worst]:,.0f} t against {observed[worst]:,.0f} t "
        "observed."
    )


def undetermined_size(fit: Fit) -> bool:
    """Say whether a parameter that the data do not determine leaves the last SSB open too."""
    errors = fit.standard_errors
    return bool(fit.undetermined and errors and not errors.ssb[-1] < fit.state.ssb[-1])


def unseen_spawners(fit: Fit, name: str) -> str:
    """A warning if a fit holds many of its spawners where the fishery hardly reaches them."""
    model, state, f = fit.model, fit.state, fit.state.f_at_age[-1]
    spawners = spawning_output(state.numbers, state.z, model.fecundity, model.spawning_time)
    share = spawners[:, -1].sum() / spawners.sum()
    if f[-1] >= _POORLY_SELECTED * f.max() or share < _LARGE_SHARE:
        return ""
    return (
        f"In the {in_words(name)} fit, {percent(share)} of spawning biomass is in the plus group, "
        f"which the fishery selects at {f[-1] / f.max():.2f} of its peak. Catches cannot tell old "
        "fish that escape the gear from old fish that have died. Unless a survey does, that "
        "biomass may not exist, and the level should not set a quota."
    )


def survival_gain(fit: Fit) -> str:
    """A warning if errors in survival, whose median is nothing, add much to the projected stock."""
    settings, names = fit.model.state_space, fit.parameters.names
    if not settings or settings.bias_correct_process or "log_sigma_N" not in names:
        return ""
    rhos = np.tanh([fit.value(name) / 2 for name in names if name.startswith("t_rho_N")])
    gain = np.expm1(np.exp(2 * fit.value("log_sigma_N")) / np.prod(1 - rhos**2) / 2)
    return (
        f"Errors in survival are so large that they add {percent(gain)} a year to the mean "
        "projected numbers, which the limits leave out; the outlook may be too bright."
    ) * bool(gain > _LARGE_GAIN)
