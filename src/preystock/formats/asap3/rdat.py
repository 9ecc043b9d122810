"""ASAP3's .rdat file: inputs and results as one R list, in the order that it writes them."""

import time
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from preystock import __version__
from preystock.catch_at_age import Fit, Model, Prediction, Series
from preystock.catch_at_age.observations import Observations, observations
from preystock.catch_at_age.vector import Positions
from preystock.dynamics import Array, spawners_per_recruit
from preystock.formats.asap3 import rdat_inputs
from preystock.formats.asap3.fields import DatFile
from preystock.formats.asap3.rdat_terms import first_year_residuals, likelihoods, rmse_tables, sigma
from preystock.formats.r_source import DataFrame, Matrix, r_source

Element = dict[str, Any]


def rdat_text(fit: Fit, dat: DatFile, at: Positions, points: Mapping[str, float]) -> str:
    """Return the file for a fit of `dat`, with its reference `points` on the report scale."""
    model, state = fit.model, fit.state
    series = observations(fit)
    indices = [one for one in series if one.kind == "index"]
    catches = [one for one in series if one.kind in ("catch", "consumption")]
    given = {one.name: one for one in series if one.kind == "discards"}
    discards = [given.get(one.name) or _no_discards(one) for one in catches]
    residuals = {
        "catch": [one.standardised for one in catches],
        "discard": [one.standardised for one in discards],
        "index": [one.standardised[np.isfinite(one.data.observed)] for one in indices],
    }
    content = {
        "info": {"date": time.strftime("%A, %d %b %Y at %H:%M:%S"), "program": "ASAP3"},
        **rdat_inputs.outline(model, dat),
        **likelihoods(fit, at, dat["constants"] == 1),
        **rdat_inputs.settings(model, dat),
        "N.age": Matrix(state.numbers, model.years),
        "Z.age": Matrix(state.z, model.years),
        "F.age": Matrix(state.f_at_age + state.m2_at_age, model.years),
        **_removals(model, {"catch": catches, "discard": discards}),
        **_fleets(fit, dat),
        **_sizes(model, "fleet.catch", catches),
        **_sizes(model, "fleet.discard", discards),
        **_catchability(fit, dat),
        "F.report": state.f_report,
        "tot.jan1.B": state.biomass,
        "SSB": state.ssb,
        "exploitable.B": state.exploitable_biomass,
        "Fref": {name: points.get(name, np.nan) for name in ("Fmax", "F01", "F30", "F40")}
        | {"Fcurrent": state.f_report[-1]},
        **_stock_recruit(fit),
        **_indices(fit, indices),
        **_first_year(fit),
        **rmse_tables(fit, at, residuals),
        "Neff.stage2.mult": {
            f"Neff.stage2.mult.{kind}": [one.asap3_francis_multiplier for one in group]
            for kind, group in (("catch", catches), ("discard", discards), ("index", indices))
        },
    }
    header = f"### Written by preystock {__version__} in ASAP3's layout. Read it in R with dget."
    return f"{header}\n{r_source(content)}\n"


def _no_discards(catch: Observations) -> Observations:
    zeros = np.zeros_like(catch.proportions)
    floor = zeros.copy()
    floor[:, catch.ages] = 1e-15
    data = Series(observed=zeros[:, 0], cv=catch.data.cv, sample_size=zeros[:, 0])
    return Observations(
        catch.name, "discards", data, Prediction(zeros[:, 0], floor), zeros, catch.ages
    )


def _by_fleet(model: Model, rows: Iterable[Array]) -> Matrix:
    return Matrix(list(rows), None, model.years)


def _removals(model: Model, kinds: Mapping[str, Sequence[Observations]]) -> Element:
    found: Element = {}
    for kind, group in kinds.items():
        found[f"{kind}.obs"] = _by_fleet(model, (one.data.observed for one in group))
        found[f"{kind}.pred"] = _by_fleet(model, (one.prediction.total for one in group))
        found[f"{kind}.std.resid"] = _by_fleet(model, (one.standardised for one in group))
    found["catch.comp.mats"] = {
        f"{kind}.fleet{number}.{suffix}": Matrix(
            shares[:, one.ages], model.years, range(one.ages.start + 1, one.ages.stop + 1)
        )
        for number, pair in enumerate(zip(*kinds.values(), strict=True), 1)
        for kind, one in zip(kinds, pair, strict=True)
        for suffix, shares in (("ob", one.proportions), ("pr", one.prediction.proportions))
    }
    return found


def _fleets(fit: Fit, dat: DatFile) -> Element:
    model, state = fit.model, fit.state

    def each(tables: Mapping[str, Array]) -> Element:
        return {
            f"{name}.fleet{g + 1}": Matrix(values[g], model.years)
            for g in range(len(model.fleets))
            for name, values in tables.items()
        }

    return {
        "fleet.sel.blocks": _by_fleet(model, dat["block_numbers"]),
        "fleet.sel.start.age": dat["fleet_first_age"],
        "fleet.sel.end.age": dat["fleet_last_age"],
        "fleet.sel.option": dat["block_shapes"],
        "fleet.sel.mats": each({"sel.m": state.fleet_selectivity}),
        "fleet.Fmult": _by_fleet(model, state.multipliers),
        "fleet.FAA": each({"FAA.directed": state.f_landed, "FAA.discarded": state.f_discarded}),
        "fleet.prop.release": each({"prop.release": dat["released"]}),
    }


def _sizes(model: Model, prefix: str, group: Sequence[Observations]) -> Element:
    return {
        f"{prefix}.Neff.init": _by_fleet(model, (one.data.sample_size for one in group)),
        f"{prefix}.Neff.est": _by_fleet(model, map(_estimated_sizes, group)),
    }


def _estimated_sizes(series: Observations) -> Array:
    predicted = series.prediction.proportions
    misfit = ((series.proportions - predicted) ** 2).sum(axis=1)
    known = (series.data.sample_size > 0) & (misfit > 0)
    return known * (predicted * (1 - predicted)).sum(axis=1) / np.where(known, misfit, 1.0)


def _observed(model: Model, rows: Iterable[Array], prefix: str = "") -> Element:
    """Cut each index's yearly values to the years in which it was observed."""
    return {
        f"{prefix}ind{number:02d}": values[model.observed_years(index)]
        for number, (index, values) in enumerate(zip(model.indices, rows, strict=True), 1)
    }


def _catchability(fit: Fit, dat: DatFile) -> Element:
    if dat["phase_q_steps"] > 0:
        return {"q.random.walk": _observed(fit.model, fit.state.q, "q.")}
    return {"q.indices": fit.state.q[:, 0]}


def _stock_recruit(fit: Fit) -> Element:
    model, state, curve = fit.model, fit.state, fit.state.stock_recruit
    years, deviations = np.array(model.years), state.recruit_deviations
    per_recruit = spawners_per_recruit(
        model.natural_mortality.copy(), model.fecundity, model.spawning_time
    )
    unfished = curve.equilibrium_ssb(per_recruit)
    recruits = {
        "year": years,
        "recruits": state.recruits,
        "R.no.devs": state.expected_recruits[:-1],
        "logR.dev": deviations,
        "SR.std.resid": deviations / sigma(model.recruitment.cv),
    }
    yearly = {
        "year": years,
        "S0.vec": unfished,
        "R0.vec": unfished / per_recruit,
        "steepness.vec": curve.steepness(per_recruit),
        "s.per.r.vec": per_recruit,
    }
    return {
        "SR.parms": {
            "SR.alpha": curve.alpha,
            "SR.beta": curve.beta,
            "SR.SPR0": per_recruit[-1],
            "SR.S0": state.ssb0,
            "SR.R0": state.r0,
            "SR.steepness": state.steepness,
        },
        "SR.resids": DataFrame(recruits, model.years),
        "SR.annual.parms": DataFrame(yearly, model.years),
    }


def _indices(fit: Fit, indices: Sequence[Observations]) -> Element:
    model = fit.model
    years = np.array(model.years)
    by_observation = {
        "year.counter": [years - years[0] + 1] * len(indices),
        "year": [years] * len(indices),
        "cv": [one.data.cv for one in indices],
        "sigma": [one.sigma for one in indices],
        "obs": [one.data.observed for one in indices],
        "pred": [one.prediction.total for one in indices],
        "std.resid": [one.standardised for one in indices],
    }
    found = {
        "index.sel": Matrix(fit.state.index_selectivity[:, 0]),
        "index.nobs": [np.isfinite(one.data.observed).sum() for one in indices],
        **{f"index.{name}": _observed(model, rows) for name, rows in by_observation.items()},
    }
    if all(one.data.composition is None for one in indices):
        return found
    shares = {}
    for number, one in enumerate(indices, 1):
        fitted = np.isfinite(one.data.observed)[:, None] & (one.data.composition is not None)
        shares[f"ind{number:02d}.ob"] = Matrix(one.proportions, model.years)
        shares[f"ind{number:02d}.pr"] = Matrix(one.prediction.proportions * fitted, model.years)
    return found | {"index.comp.mats": shares} | _sizes(model, "index", indices)


def _first_year(fit: Fit) -> Element:
    if fit.model.first_year.prior.emphasis <= 0:
        return {}
    numbers = {
        "N.year1.obs": fit.state.numbers[0],
        "N.year1.pred": fit.state.first_year_target,
        "N.year1.std.resid": first_year_residuals(fit),
    }
    return {"deviations.N.year1": numbers}
