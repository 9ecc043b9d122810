"""The terms of ASAP 1's and ASAP3's objectives, as weights on the graph's quantities."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age.graph import OFFSET
from preystock.catch_at_age.graph_structure import Outline, SeriesForm, all_series
from preystock.catch_at_age.model import Discards, Fleet, Index, Model, Series
from preystock.catch_at_age.settings import Asap1Terms, Asap3Terms, Parameter, Selectivity, Walk
from preystock.catch_at_age.vector import Curve, block_curves
from preystock.dynamics import Array, Values

HALF_LOG_2PI = 0.5 * math.log(2 * math.pi)
_F_CAP_WEIGHT = 1000.0
_TOTAL_NAMES = {"catch": "catch_total", "discard": "discard_total", "index": "index_fit"}


class Squares(NamedTuple):
    """Σ weights × (quantity − observed)², over the positions `where`; a zero weight is a gap."""

    quantity: str
    weights: Values
    observed: Values = 0.0
    where: Values = slice(None)


class Multiples(NamedTuple):
    """Σ multipliers × quantity."""

    quantity: str
    multipliers: Values


class Term(NamedTuple):
    """emphasis × (squares + multiples + constant), over `n` observations."""

    name: str
    source: str
    n: int
    emphasis: float
    squares: Squares | None = None
    multiples: Multiples | None = None
    constant: float = 0.0


def log_variance(cv: Values) -> Values:
    """Return the variance of the logarithm of a lognormal variable."""
    return np.log1p(np.square(cv))


def terms(model: Model, form: Outline) -> list[Term]:
    """List the terms of a model's objective."""
    found = []
    for entry, (_, _, owner, series) in zip(form.series, all_series(model), strict=True):
        found.append(_total(model, entry, owner.name, series))
        if entry.fits_composition:
            found.append(_composition(model, entry, owner, series))
    return [*found, *_priors(model, form), *_recruitment(model), *_penalties(model, form)]


def _constants(model: Model) -> bool:
    return isinstance(model.terms, Asap3Terms) and model.terms.constants


def _total(model: Model, form: SeriesForm, source: str, series: Series) -> Term:
    known = np.isfinite(series.observed)
    totals = np.where(known, series.observed, 1.0)
    constant = 0.0
    if series.cv is None:
        weights = known * (0.5 if form.kind == "index" else 1.0)
    else:
        variances = log_variance(np.where(known, series.cv, 1.0))
        weights = known / (2 * variances)
        if isinstance(model.terms, Asap3Terms):
            constant = 0.5 * np.log(variances[known]).sum()
    if _constants(model):
        positive = totals[known & (totals > (0 if form.kind == "index" else 1e-15))]
        # For discards ASAP3 overwrites this sum each year instead of adding to it.
        counted = positive[-1:] if form.kind == "discard" else positive
        constant += (HALF_LOG_2PI + np.log(counted)).sum()
    squares = Squares(form.key, weights, np.log(totals + OFFSET * (form.kind != "index")))
    name = _TOTAL_NAMES[form.kind]
    return Term(name, source, int(known.sum()), series.emphasis, squares, None, constant)


def _composition(model: Model, form: SeriesForm, owner: Fleet | Index, series: Series) -> Term:
    shares = model.proportions(series, owner.ages)[:, form.ages]
    sizes = series.sample_size
    if form.kind == "index":
        sizes = np.where(np.isnan(series.observed), 0.0, sizes)
    counts = fitted = sizes[:, None] * shares
    if isinstance(series, Discards):
        fitted = counts * (series.released[:, form.ages] > 0)
    constant = 0.0
    if isinstance(model.terms, Asap1Terms):
        constant = (fitted * np.log(np.where(shares > 0, shares, 1.0))).sum()
    elif model.terms.constants:
        constant = _log_factorials(counts + 0.5) - _log_factorials(sizes)
    multiples = Multiples(f"{form.key} composition", -fitted.ravel())
    n = int(counts.any(axis=1).sum()) * shares.shape[1]
    return Term(f"{form.kind}_age_comp", owner.name, n, 1.0, None, multiples, constant)


def _log_factorials(values: Array) -> float:
    return sum(map(math.lgamma, (np.floor(values[values >= 2]) + 1).tolist()))


def _priors(model: Model, form: Outline) -> Iterator[Term]:
    at, recruitment = form.positions, model.recruitment
    for (name, block), curve in zip(block_curves(model).items(), at.blocks, strict=True):
        yield from _curve_priors(model, "fleet_selectivity_prior", name, block, curve)
    for k, index in enumerate(model.indices):
        if index.selectivity and (own := at.index_curves[k]):
            name = "index_selectivity_prior"
            yield from _curve_priors(model, name, index.name, index.selectivity, own)
        yield from _prior(model, "q_first_prior", index.name, index.q, at.q[k])
        yield from _steps(model, "q_steps", index.name, index.q_steps, at.q_steps[k])
    for g, fleet in enumerate(model.fleets):
        yield from _prior(model, "Fmult_first_prior", fleet.name, fleet.first_f, at.first_f[g])
        yield from _steps(model, "Fmult_steps", fleet.name, fleet.f_steps, at.f_steps[g])
    yield from _prior(model, "steepness_prior", "", recruitment.steepness, at.steepness)
    yield from _prior(model, "sr_scaler_prior", "", recruitment.scaler, at.scaler)


def _curve_priors(
    model: Model, name: str, source: str, selectivity: Selectivity, curve: Curve
) -> Iterator[Term]:
    for i in sorted(set(selectivity.ties or range(len(curve.positions)))):
        position = curve.positions[selectivity.ties.index(i) if selectivity.ties else i]
        yield from _prior(model, name, source, selectivity.parameters[i], position)


def _normaliser(model: Model, variance: float, log_centre: float = 0.0) -> float:
    if isinstance(model.terms, Asap1Terms):
        return 0.0
    return 0.5 * math.log(variance) + model.terms.constants * (HALF_LOG_2PI + log_centre)


def _prior(model: Model, name: str, source: str, parameter: Parameter, at: int) -> Iterator[Term]:
    if parameter.phase > 0 and parameter.prior.emphasis:
        variance, centre = log_variance(parameter.prior.cv), math.log(parameter.guess)
        squares = Squares("parameters", 0.5 / variance, centre, slice(at, at + 1))
        constant = _normaliser(model, variance, centre)
        yield Term(name, source, 1, parameter.prior.emphasis, squares, None, constant)


def _steps(model: Model, name: str, source: str, walk: Walk, at: range) -> Iterator[Term]:
    if walk.phase > 0 and walk.prior.emphasis:
        variance = log_variance(walk.prior.cv)
        squares = Squares("parameters", 0.5 / variance, 0.0, slice(at.start, at.stop))
        constant = _normaliser(model, variance)
        yield Term(name, source, len(at), walk.prior.emphasis, squares, None, constant)


def _recruitment(model: Model) -> Iterator[Term]:
    recruitment, n = model.recruitment, len(model.years)
    if recruitment.phase < 1:
        return
    variances = log_variance(recruitment.cv)
    squares, log_sigmas = Squares("deviations", 0.5 / variances), 0.5 * np.log(variances).sum()
    if isinstance(model.terms, Asap1Terms):
        yield Term("stock_recruit", "", n, recruitment.emphasis, squares, None, log_sigmas / 2)
        yield Term("recruit_devs", "", n, model.terms.deviation_emphasis, Squares("deviations", 1))
    else:
        multiples = Multiples("expected recruits", float(model.terms.constants))
        constant = log_sigmas + model.terms.constants * n * HALF_LOG_2PI
        yield Term("recruit_devs", "", n, recruitment.emphasis, squares, multiples, constant)


def _penalties(model: Model, form: Outline) -> Iterator[Term]:
    if form.first_year_penalty:
        yield _first_year(model)
    for g, fleet in enumerate(model.fleets):
        if (gaps := np.isnan(fleet.observed)).any():
            squares = Squares(f"gaps {g}", gaps / (2 * fleet.gap_sd**2))
            yield Term("Fmult_gaps", fleet.name, int(gaps.sum()), 1.0, squares)
        excess = Squares(f"excess f {g}", 1.0)
        yield Term("F_cap_penalty", fleet.name, len(model.years), _F_CAP_WEIGHT, excess)
    if isinstance(model.terms, Asap1Terms) and form.f_penalty:
        mortality = model.natural_mortality.ravel()
        squares = Squares("f", 1.0, np.log(mortality + OFFSET))
        yield Term("F_penalty", "", mortality.size, model.terms.f_emphasis, squares)


def _first_year(model: Model) -> Term:
    prior, ages = model.first_year.prior, len(model.ages)
    variance = log_variance(prior.cv)
    proper = model.first_year.target == "equilibrium"
    return Term(
        "N_first_year",
        "",
        ages - proper,
        prior.emphasis,
        Squares("first year", 0.5 / variance, 0.0, slice(int(proper), None)),
        None if proper else Multiples("first-year target", 1.0),
        _normaliser(model, variance),
    )
