"""The model nearest to a given one that an ASAP3 input file can describe."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from preystock.catch_at_age import (
    Asap1Terms,
    Asap3Terms,
    Fit,
    Fleet,
    Index,
    Model,
    Parameter,
    Prediction,
    Prior,
    Recruitment,
    Selectivity,
    Series,
    Walk,
    fit,
    layout,
    state_at,
)
from preystock.catch_at_age.guesses import with_guesses
from preystock.catch_at_age.population import CURVES
from preystock.catch_at_age.terms import log_variance
from preystock.catch_at_age.vector import Curve, block_curves, blocks_by_year
from preystock.dynamics import Values
from preystock.formats.asap3.fields import SHAPES

AnySeries = TypeVar("AnySeries", bound=Series)
_TIGHT = Prior(1e-3)
_TINY_EMPHASIS = 1e-6
# Wider than this, a variance is written as a lambda, since its CV would overflow.
_WIDEST_VARIANCE = 9.0


class Nearest:
    """`model` is the nearest that the format holds, and `losses` says how it differs."""

    def __init__(self, source: Model | Fit) -> None:
        self.losses: list[str] = []
        self._fitted = isinstance(source, Fit)
        model = with_guesses(source.model if isinstance(source, Fit) else source)
        placed = layout(model)
        self._values = source.values if isinstance(source, Fit) else placed.parameters.start
        self._state, at = state_at(model, self._values), placed.positions
        if model.ages[0] != 1:
            self.losses.append(f"ASAP3 counts ages from 1: its age 1 is age {model.ages[0]}.")
        if model.recruitment.lag != 1:
            self.losses.append(
                "ASAP3's recruits come from the year before's spawners, unlike these."
            )
            model = replace(model, recruitment=replace(model.recruitment, lag=1))
        named = block_curves(model).items()
        blocks = [self._curve(n, s, curve) for (n, s), curve in zip(named, at.blocks, strict=True)]
        fleets = [self._fleet(model, g, b) for g, b in enumerate(blocks_by_year(model))]
        indices = [self._index(model, k, curve) for k, curve in enumerate(at.index_curves)]
        model = replace(
            model,
            blocks=tuple(blocks),
            fleets=self._one_phase(self._one_phase(fleets, "first_f"), "f_steps"),
            indices=self._one_phase(self._one_phase(indices, "q"), "q_steps"),
            recruitment=self._recruitment(model),
            terms=model.terms if isinstance(model.terms, Asap3Terms) else Asap3Terms(),
            f_cap=min(model.f_cap, 1e6),
        )
        self.model = self._with_first_year_penalty(model)
        if isinstance(source, Fit) and self.losses:
            self.losses.append(self._effect(source))

    def _curve(self, name: str, selectivity: Selectivity, curve: Curve) -> Selectivity:
        if selectivity.shape not in SHAPES:
            return self._by_age(name, selectivity, curve)
        ties = selectivity.ties or range(len(selectivity.parameters))
        parameters, changed = [], False
        for tie, position in zip(ties, curve.positions, strict=True):
            parameter, value = selectivity.parameters[tie], float(self._values[position])
            too_high = selectivity.shape == "by_age" and value > 1
            if parameter.phase > 0 and (ties.count(tie) > 1 or too_high):
                changed = True
                parameter = Parameter(value, -1) if self._fitted else parameter
            parameters.append(parameter if np.isfinite(parameter.guess) else Parameter(value))
        if changed:
            now = "fixed at their estimates" if self._fitted else "free, and at most 1"
            self.losses.append(f"Selectivity of {name}: ages that were tied or above 1 are {now}.")
        elif selectivity.maximum != 1 and any(p.phase > 0 for p in parameters):
            self.losses.append(
                f"Selectivity of {name} is bounded by 1, not {selectivity.maximum:g}."
            )
        return Selectivity(selectivity.shape, tuple(parameters))

    def _by_age(self, name: str, selectivity: Selectivity, curve: Curve) -> Selectivity:
        ages = np.arange(1.0, self._state.numbers.shape[1] + 1)
        values = CURVES[curve.shape](ages, *self._values[list(curve.positions)])
        free = not self._fitted and any(p.phase > 0 for p in selectivity.parameters)
        now = "free but for its peak" if free else "fixed at the curve's values"
        self.losses.append(
            f"ASAP3 has no {curve.shape}, so selectivity of {name} is {now}, by age."
        )
        shares = (values / values.max()).tolist()
        return Selectivity(
            "by_age", tuple(Parameter(v, 2 if free and v < 1 else -1) for v in shares)
        )

    def _fleet(self, model: Model, g: int, blocks: tuple[int, ...]) -> Fleet:
        fleet, state = model.fleets[g], self._state
        discards = fleet.discards
        if discards is not None:
            what = f"the discards of {fleet.name}"
            discards = self._filled(_with_cv(discards, 2), what, state.discards[g], fleet.gap_sd)
        fleet = self._filled(_with_cv(fleet, 2), fleet.name, state.catches[g], fleet.gap_sd)
        return replace(fleet, selectivity=np.array(blocks), discards=discards)

    def _filled(self, series: AnySeries, name: str, fitted: Prediction, sd: float) -> AnySeries:
        gaps = np.isnan(series.observed)
        if not gaps.any():
            return series
        cv = _cv(min(sd**2 * (series.emphasis or 1.0), _WIDEST_VARIANCE))
        filler = fitted.total if self._fitted or gaps.all() else np.nanmean(series.observed)
        self.losses.append(
            f"ASAP3 needs a total every year: the {gaps.sum()} missing for {name} are not data but "
            f"{'the fitted values' if self._fitted else 'the mean of the rest'}, with CV {cv:.3g}."
        )
        observed = np.where(gaps, filler, series.observed)
        return replace(series, observed=observed, cv=np.where(gaps, cv, series.cv))

    def _index(self, model: Model, k: int, curve: Curve | None) -> Index:
        index = _with_cv(model.indices[k], 1)
        selectivity = Selectivity.fixed(np.ones(len(model.ages)))
        if index.selectivity and curve:
            selectivity = self._curve(index.name, index.selectivity, curve)
        return replace(index, selectivity=selectivity)

    def _one_phase(self, sources: Any, field: str) -> Any:
        """Give a setting one phase over all fleets or indices, as the format has."""
        phase = max((getattr(source, field).phase for source in sources), default=-1)
        changed = []
        for source in sources:
            setting: Parameter | Walk = getattr(source, field)
            if setting.phase < 1 <= phase:
                setting = replace(setting, prior=_TIGHT)
                self.losses.append(f"{field} of {source.name} is held by a tight prior, not fixed.")
            changed.append(replace(source, **{field: replace(setting, phase=phase)}))
        return tuple(changed)

    def _recruitment(self, model: Model) -> Recruitment:
        recruitment, terms = model.recruitment, model.terms
        if not isinstance(terms, Asap1Terms):
            return recruitment
        self.losses.append(
            "ASAP 1's weights are written as the CVs that give the same estimates, so the "
            "objective differs by a constant."
            + (" Its penalty on ln F - ln M is left out." if terms.f_emphasis else "")
        )
        precision = (
            recruitment.emphasis / log_variance(recruitment.cv) + 2 * terms.deviation_emphasis
        )
        return replace(recruitment, **_weighting(precision))

    def _with_first_year_penalty(self, model: Model) -> Model:
        """Write the equilibrium penalty as ASAP3's, with its two additions cancelled."""
        first, recruitment = model.first_year, model.recruitment
        if first.target != "equilibrium" or first.phase < 1 or not first.prior.emphasis:
            return model
        precision = first.prior.emphasis / log_variance(first.prior.cv)
        # Only lambda multiplies the log of the target, so a tiny lambda and variance remove it.
        prior = Prior(float(_cv(_TINY_EMPHASIS / precision)), _TINY_EMPHASIS)
        # ASAP3's term also holds the first recruitment deviation, so its own weight is cut.
        left = recruitment.emphasis / log_variance(recruitment.cv[0]) - precision
        least = recruitment.emphasis / _WIDEST_VARIANCE
        if recruitment.emphasis > 0:
            cv = _cv(recruitment.emphasis / max(left, least))
            recruitment = replace(recruitment, cv=[cv, *recruitment.cv[1:]])
        self.losses.append(
            "The first year's pull towards equilibrium has a tiny lambda and CV, and its "
            "recruitment a wider CV, to cancel what ASAP3's own term adds."
            + (" Its recruitment is still held more tightly." if left < least else "")
        )
        first = replace(first, prior=prior, target="asap3_equilibrium")
        return replace(model, first_year=first, recruitment=recruitment)

    def _effect(self, original: Fit) -> str:
        exported = fit(self.model, errors=False)
        if not exported.converged:
            return "Fitted from its guesses, this file does not converge."
        change = np.abs(exported.state.ssb / original.state.ssb - 1).max()
        return (
            f"Fitted from its guesses, this file's SSB differs by at most {change:.1%} in a year."
        )


def _cv(variance: Values) -> Values:
    return np.sqrt(np.expm1(variance))


def _weighting(precision: Values) -> dict[str, Any]:
    """Return the CV and lambda under which ASAP3 weights r² by half of `precision`."""
    if np.min(precision) > 1 / _WIDEST_VARIANCE:
        return {"cv": _cv(1 / precision), "emphasis": 1.0}
    least = float(np.min(precision))
    return {"cv": _cv(least / precision) if least > 0 else 1.0, "emphasis": least}


def _with_cv(series: AnySeries, factor: float) -> AnySeries:
    return (
        series if series.cv is not None else replace(series, **_weighting(factor * series.emphasis))
    )
