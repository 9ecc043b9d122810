"""A model's fishing fleets from the `catch` and `catch_at_age` tables."""

from dataclasses import replace

import numpy as np

from preystock.assessment.removals import Removals, Warn, discarded_share, removals_by_fleet
from preystock.assessment.selectivity import selectivity_curve
from preystock.assessment.stock_data import StockData
from preystock.catch_at_age import Discards, Fleet, Selectivity
from preystock.config.catch_at_age import CatchAtAge, Discarding, Fishery
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.spans import spans
from preystock.tables.problems import suggestion
from preystock.tables.removals import DISCARDS, LANDINGS, discard_mortality, labelled

_CLOSED_SHARE = 1e-4


def fishing_fleets(
    data: StockData,
    settings: CatchAtAge,
    years: range,
    ages: range,
    *,
    maturity: Array,
    catch_weight: Array,
    warn: Warn,
) -> tuple[tuple[Fleet, ...], tuple[Selectivity, ...]]:
    """Return the fleets, and the selectivity blocks of those whose selectivity changes."""
    removals = removals_by_fleet(data, years, ages, warn)
    for name in settings.fleets.keys() - removals.keys():
        raise InputError(
            f"`model.fleets` names {name}, but the fleets of {data.name} in the catch table are: "
            f"{', '.join(removals)}.{suggestion(name, removals)}"
        )
    dies = discard_mortality(labelled(data.catch, data.catch_at_age)[0])
    fleets: list[Fleet] = []
    blocks: list[Selectivity] = []
    for name, parts in removals.items():
        what = data.name if len(removals) == 1 else f"{data.name} by {name}"
        choice = settings.fleet(name)
        closed = _closed_years(parts, what)
        fleet = _landings(name, parts, choice, closed, catch_weight, what, years)
        if DISCARDS in parts:
            mortality = choice.discards.mortality or dies[name]
            released = discarded_share(parts, what, warn)
            discards = _discards(parts[DISCARDS], choice, released, mortality, catch_weight)
            fleet = _with_discards(fleet, discards, closed)
        caught = np.nansum([part.thousands for part in parts.values()], axis=0)
        caught[closed] = 0
        if not caught.any() and choice.selectivity.shape not in ("flat", "mature"):
            raise InputError(
                f"The catch of {what} has no ages in any year, so its selectivity cannot be "
                "estimated. Add some to catch_at_age, or give it the shape `flat` or `mature`."
            )
        block = _block_of_each_year(choice.new_selectivity_years, years, what)
        curves = [
            selectivity_curve(
                choice.selectivity,
                ages,
                composition=caught[block == at] if caught[block == at].any() else caught,
                maturity=maturity,
            )
            for at in range(block[-1] + 1)
        ]
        if len(curves) == 1:
            fleets.append(replace(fleet, selectivity=curves[0]))
        else:
            fleets.append(replace(fleet, selectivity=len(blocks) + block))
            blocks += curves
    _warn_of_idle_discards(
        settings, [name for name in removals if DISCARDS in removals[name]], warn
    )
    return tuple(fleets), tuple(blocks)


def _warn_of_idle_discards(settings: CatchAtAge, discarding: list[str], warn: Warn) -> None:
    idle = {
        f"fleets.{name}": own for name, own in settings.fleets.items() if name not in discarding
    }
    for key, choice in {**idle, **({} if discarding else {"fishery": settings.fishery})}.items():
        if choice.discards != Discarding():
            warn(f"`model.{key}.discards` has no effect, as the catch table has no such discards.")


def _closed_years(parts: dict[str, Removals], what: str) -> Array:
    closed = np.nansum([part.tonnes for part in parts.values()], axis=0) == 0
    if closed.all():
        raise InputError(
            f"The catch of {what} is zero in every year, so nothing sets the stock's size. "
            "Add its catch, or delete a fleet that took none."
        )
    return closed


def _landings(
    name: str,
    parts: dict[str, Removals],
    choice: Fishery,
    closed: Array,
    catch_weight: Array,
    what: str,
    years: range,
) -> Fleet:
    """Zero has no logarithm, so a closed year gets a trace of catch."""
    if (landed := parts.get(LANDINGS)) is None:
        nothing = np.zeros(len(years))
        return Fleet(name=name, selectivity=0, observed=nothing, cv=1.0, emphasis=0.0)
    cv: Array | float | None = None if choice.weight else choice.cv
    if cv is None and not choice.weight and np.isfinite(landed.cv).any():
        cv = np.where(landed.tonnes > 0, landed.cv, np.nanmax(landed.cv))
        if not (cv > 0).all():
            raise InputError(
                f"The catch of {what} has no cv for {spans(np.asarray(years)[~(cv > 0)])}. Fill "
                "that column of the catch table, or give the fleet a `cv`."
            )
    return Fleet(
        name=name,
        selectivity=0,
        observed=np.where(closed, _CLOSED_SHARE * landed.tonnes.mean(), landed.tonnes),
        cv=cv,
        emphasis=choice.weight or 1.0,
        composition=np.where(closed[:, None], np.nan, landed.thousands),
        sample_size=choice.sample_size,
        weight_at_age=_weights(landed, catch_weight),
    )


def _discards(
    thrown: Removals, choice: Fishery, released: Array, mortality: float, catch_weight: Array
) -> Discards:
    given = choice.discards.cv or np.where(thrown.cv > 0, thrown.cv, choice.discards.DEFAULT_CV)
    return Discards(
        observed=mortality * thrown.tonnes,
        cv=given,
        composition=mortality * thrown.thousands,
        sample_size=choice.discards.sample_size,
        weight_at_age=_weights(thrown, catch_weight, catch_weight),
        released=released,
        mortality=mortality,
    )


def _with_discards(fleet: Fleet, discards: Discards, closed: Array) -> Fleet:
    """A fleet that lands nothing has its trace of catch among the discards."""
    if not fleet.emphasis:
        trace = _CLOSED_SHARE * np.nanmean(discards.observed)
        observed = np.where(closed & (discards.observed == 0), trace, discards.observed)
        # With no landings either, only the penalty on gaps holds F in such a year.
        fleet = replace(fleet, observed=np.where(np.isnan(observed), np.nan, fleet.observed))
        discards = replace(discards, observed=observed)
    return replace(fleet, discards=discards)


def _weights(part: Removals, stock: Array, default: Array | None = None) -> Array | None:
    """A year without the series' own weight takes its mean, and an age without any the stock's."""
    known = ~np.isnan(part.weight_kg) & (part.weight_kg > 0)
    if not known.any():
        return default
    usual = np.where(known, part.weight_kg, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
    return np.where(known, part.weight_kg, np.where(known.any(axis=0), usual, stock))


def _block_of_each_year(starts: tuple[int, ...], years: range, what: str) -> Array:
    if outside := [year for year in starts if year not in years[1:]]:
        raise InputError(
            f"`new_selectivity_years` of {what} has {outside[0]}, which is not one of the model's "
            f"years after the first ({years[1]}–{years[-1]}). Correct or remove it."
        )
    return np.searchsorted(sorted(set(starts)), years, side="right")  # type: ignore[return-value]
