"""The elements of an .rdat file that break down the objective, and its RMSE tables."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from preystock.catch_at_age import Fit, Parameter, Selectivity, Walk
from preystock.catch_at_age.terms import HALF_LOG_2PI, log_variance
from preystock.catch_at_age.vector import Curve, Positions
from preystock.dynamics import Array

_LIKELIHOODS = {
    "lk.catch.total": "catch_total",
    "lk.discard.total": "discard_total",
    "lk.index.fit.total": "index_fit",
    "lk.catch.age.comp": "catch_age_comp",
    "lk.discards.age.comp": "discard_age_comp",
    "lk.index.age.comp": "index_age_comp",
    "lk.sel.param.total": "fleet_selectivity_prior",
    "lk.index.sel.param.total": "index_selectivity_prior",
    "lk.q.year1": "q_first_prior",
    "lk.q.devs": "q_steps",
    "lk.Fmult.year1.total": "Fmult_first_prior",
    "lk.Fmult.devs.total": "Fmult_steps",
    "lk.N.year1": "N_first_year",
    "lk.Recruit.devs": "recruit_devs",
    "lk.SR.steepness": "steepness_prior",
    "lk.SR.scaler": "sr_scaler_prior",
    "lk.Fmult.Max.penalty": "F_cap_penalty",
    "lk.F.penalty": "F_penalty",
}
_BY_FLEET = {
    "catch": "catch_total",
    "discard": "discard_total",
    "Fmult.year1": "Fmult_first_prior",
    "Fmult.devs": "Fmult_steps",
}
_BY_INDEX = {"index.fit": "index_fit", "q.year1": "q_first_prior", "q.devs": "q_steps"}

Estimated = tuple[Parameter, float]


class _Spread(NamedTuple):
    """ASAP3 prints the count `n`, but averages squared `residuals` over all, zeros included."""

    n: int
    residuals: Array

    @property
    def rmse(self) -> float:
        return math.sqrt(np.mean(self.residuals**2)) if len(self.residuals) else 0.0


def likelihoods(fit: Fit, at: Positions, constants: bool) -> dict[str, Any]:
    """Return `like` and `like.additional`."""
    model = fit.model

    def total(term: str, source: str | None = None) -> float:
        rows = (c for c in fit.components if c.term == term and source in (None, c.source))
        return math.fsum(row.contribution for row in rows)

    like = {"lk.total": fit.objective} | {name: total(term) for name, term in _LIKELIHOODS.items()}
    if constants and model.recruitment.phase < 1:
        # ASAP3 shows this part even when the deviations are fixed and it is not in the total.
        unused = HALF_LOG_2PI + np.log(fit.state.expected_recruits[:-1])
        like["lk.Recruit.devs"] = model.recruitment.emphasis * unused.sum()
    fleet_curves, index_curves = _selectivities(fit, at)
    more: dict[str, float] = {
        "nfleets": len(model.fleets),
        "nindices": len(model.indices),
        "nselparms": len(fleet_curves),
        "nindexselparms": len(index_curves),
    }
    for kinds, sources, tag in (
        (_BY_FLEET, [fleet.name for fleet in model.fleets], "fleet{}"),
        (_BY_INDEX, [index.name for index in model.indices], "ind{:02d}"),
    ):
        for kind, term in kinds.items() if len(sources) > 1 else ():
            for number, source in enumerate(sources, 1):
                more[f"lk.{kind}.{tag.format(number)}"] = total(term, source)
    for kind, curves in (("sel", fleet_curves), ("indexsel", index_curves)):
        for number, (parameter, value) in enumerate(curves, 1):
            if parameter.phase > 0:
                more[f"lk.{kind}.param.{number:02d}"] = _prior_term(parameter, value, constants)
    return {"like": like, "like.additional": more}


def _selectivities(fit: Fit, at: Positions) -> tuple[list[Estimated], list[Estimated]]:
    def paired(
        curves: Sequence[Selectivity | None], places: Sequence[Curve | None]
    ) -> list[Estimated]:
        return [
            (parameter, fit.values[position])
            for curve, place in zip(curves, places, strict=True)
            if curve and place
            for parameter, position in zip(curve.parameters, place.positions, strict=True)
        ]

    own = [index.selectivity for index in fit.model.indices]
    return paired(fit.model.blocks, at.blocks), paired(own, at.index_curves)


def _prior_residual(parameter: Parameter, value: float) -> float:
    if parameter.phase < 1 or parameter.guess <= 0:
        return 0.0
    return math.log(max(value, 1e-300) / parameter.guess) / sigma(parameter.prior.cv)


def _prior_term(parameter: Parameter, value: float, constants: bool) -> float:
    if not parameter.prior.emphasis:
        return 0.0
    term = math.log(sigma(parameter.prior.cv)) + _prior_residual(parameter, value) ** 2 / 2
    return parameter.prior.emphasis * (
        term + constants * (HALF_LOG_2PI + math.log(parameter.guess))
    )


def sigma(cv: Any) -> Any:
    """Return the standard deviation of a logarithm."""
    return np.sqrt(log_variance(cv))


def first_year_residuals(fit: Fit) -> Array:
    """Return the standardised residuals of first-year numbers above the first age."""
    state, first_year = fit.state, fit.model.first_year
    if first_year.phase < 1 or not first_year.prior.emphasis:
        return np.zeros(len(fit.model.ages) - 1)
    return np.log(state.numbers[0, 1:] / state.first_year_target[1:]) / sigma(first_year.prior.cv)


def rmse_tables(fit: Fit, at: Positions, totals: dict[str, list[Array]]) -> dict[str, Any]:
    """Return `RMSE.n` and `RMSE`, given the residuals of catch, discard and index totals."""
    model, values, recruitment = fit.model, fit.values, fit.model.recruitment
    years, fleets, indices = len(model.years), model.fleets, model.indices
    fleet_curves, index_curves = _selectivities(fit, at)
    discards = [
        _Spread(years * bool(fleet.discards and fleet.discards.observed.any()), residuals)
        for fleet, residuals in zip(fleets, totals["discard"], strict=True)
    ]
    f_steps = _steps([fleet.f_steps for fleet in fleets], [values[p] for p in at.f_steps])
    q_steps = _steps([index.q_steps for index in indices], [values[p] for p in at.q_steps])
    deviations = fit.state.recruit_deviations / sigma(recruitment.cv)
    penalised = recruitment.phase > 0 and recruitment.emphasis > 0
    first_year = first_year_residuals(fit)
    spreads = {
        **_each("catch.fleet{}", "catch.tot", [_Spread(years, r) for r in totals["catch"]]),
        **_each("discard.fleet{}", "discard.tot", discards),
        **_each("ind{:02d}", "ind.total", [_Spread(len(r), r) for r in totals["index"]]),
        "N.year1": _Spread(len(first_year) * bool(first_year.any()), first_year),
        "Fmult.year1": _priors(
            [*zip((f.first_f for f in fleets), np.exp(values[at.first_f]), strict=True)]
        ),
        **_each("Fmult.devs.fleet{}", "Fmult.devs.total", f_steps),
        "recruit.devs": _Spread(years * penalised, deviations * penalised),
        "fleet.sel.params": _priors(fleet_curves),
        "index.sel.params": _priors(index_curves),
        "q.year1": _priors([*zip((i.q for i in indices), np.exp(values[at.q]), strict=True)]),
        # ASAP3 never fills in this count.
        "q.devs": _pooled(q_steps)._replace(n=0),
        "SR.steepness": _priors([(recruitment.steepness, values[at.steepness])]),
        "SR.scaler": _priors([(recruitment.scaler, math.exp(values[at.scaler]))]),
    }
    return {
        "RMSE.n": {f"rmse.n.{name}": spread.n for name, spread in spreads.items()},
        "RMSE": {f"rmse.{name}": spread.rmse for name, spread in spreads.items()},
    }


def _priors(parameters: Sequence[Estimated]) -> _Spread:
    """One lambda above zero brings in the residuals of the whole group, here and for steps."""
    n = sum(parameter.prior.emphasis > 0 for parameter, _ in parameters)
    return _Spread(n, np.array([_prior_residual(*pair) for pair in parameters if n]))


def _steps(walks: Sequence[Walk], steps: Sequence[Array]) -> list[_Spread]:
    penalised = any(walk.phase > 0 and walk.prior.emphasis > 0 for walk in walks)
    return [
        _Spread(len(own) * penalised, np.append(0.0, own) / sigma(walk.prior.cv) * penalised)
        for walk, own in zip(walks, steps, strict=True)
    ]


def _pooled(spreads: Sequence[_Spread]) -> _Spread:
    residuals = np.concatenate([np.empty(0), *(spread.residuals for spread in spreads)])
    return _Spread(sum(spread.n for spread in spreads), residuals)


def _each(numbered: str, overall: str, spreads: Sequence[_Spread]) -> dict[str, _Spread]:
    named = {numbered.format(number): spread for number, spread in enumerate(spreads, 1)}
    return (named if len(named) > 1 else {}) | {overall: _pooled(spreads)}
