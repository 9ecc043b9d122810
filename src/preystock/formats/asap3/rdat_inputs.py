"""The elements of an .rdat file that repeat the input file."""

from typing import Any

import numpy as np

from preystock.catch_at_age import Model
from preystock.dynamics import Array
from preystock.formats.asap3.fields import FIELDS, DatFile
from preystock.formats.asap3.to_model import usable_cv
from preystock.formats.r_source import Matrix

# Each is the .rdat's name for a field, then the input file's.
_OPTIONS = {
    "isfecund": "fecundity_option",
    "frac.yr.spawn": "spawning_time",
    "do.projections": "project",
    "ignore.guesses": "ignore_guesses",
    "Freport.agemin": "first_report_age",
    "Freport.agemax": "last_report_age",
    "Freport.wtopt": "report_weighting",
    "use.likelihood.constants": "constants",
    "Fmult.max.value": "f_cap",
    "N.year1.flag": "first_year_target",
    "do.mcmc": "mcmc",
}
_GUESSES = {
    "SR.inits": {
        "is.SR.scaler.R": "scaler_is_r0",
        "SR.scaler.init": "guess_scaler",
        "SR_steepness.init": "guess_steepness",
    },
    "NAA.year1.init": "guess_first_numbers",
    "Fmult.year1.init": "guess_first_f",
    "q.year1.init": "guess_q",
    "release.mort": "release_mortality",
    "index.use.flag": "index_use_flags",
}
_CONTROLS = {
    "phases": {
        "phase.Fmult.year1": "phase_first_f",
        "phase.Fmult.devs": "phase_f_steps",
        "phase.recruit.devs": "phase_recruitment",
        "phase.N.year1.devs": "phase_first_numbers",
        "phase.q.year1": "phase_q",
        "phase.q.devs": "phase_q_steps",
        "phase.SR.scaler": "phase_scaler",
        "phase.steepness": "phase_steepness",
    },
    "singles": {
        "lambda.N.year1.devs": "lambda_first_numbers",
        "N.year1.cv": "cv_first_numbers",
        "lambda.recruit.devs": "lambda_recruitment",
        "lambda.steepness": "lambda_steepness",
        "steepness.cv": "cv_steepness",
        "lambda.SR.scaler": "lambda_scaler",
        "SR.scaler.cv": "cv_scaler",
    },
    "mcmc": {
        "mcmc.nyear.opt": "mcmc_year_option",
        "mcmc.n.boot": "mcmc_draws",
        "mcmc.n.thin": "mcmc_thinning",
        "mcmc.seed": "mcmc_seed",
        "fillR.opt": "recruit_fill",
        "Ravg.start": "recruit_mean_first_year",
        "Ravg.end": "recruit_mean_last_year",
    },
    "recruit.cv": "cv_recruitment",
    "lambda.ind": "lambda_index",
    "lambda.catch.tot": "lambda_landings",
    "catch.tot.cv": "cv_landings",
    "lambda.Discard.tot": "lambda_discards",
    "discard.tot.cv": "cv_discards",
    "lambda.Fmult.year1": "lambda_first_f",
    "Fmult.year1.cv": "cv_first_f",
    "lambda.Fmult.devs": "lambda_f_steps",
    "Fmult.devs.cv": "cv_f_steps",
    "lambda.q.year1": "lambda_q",
    "q.year1.cv": "cv_q",
    "lambda.q.devs": "lambda_q_steps",
    "q.devs.cv": "cv_q_steps",
    "directed.fleet": "directed",
    "WAA.point.bio": "weight_pointers",
    "index.units.aggregate": "index_units",
    "index.units.proportions": "index_composition_units",
    "index.WAA.point": "index_weight_pointers",
    "index.month": "index_months",
    "index.sel.start.age": "index_first_age",
    "index.sel.end.age": "index_last_age",
    "index.sel.choice": "index_fleets",
    "index.age.comp.flag": "index_composition_flags",
}


def outline(model: Model, dat: DatFile) -> dict[str, Any]:
    """Return `parms` and `options`."""
    sizes = {
        "styr": model.years[0],
        "endyr": model.years[-1],
        "nyears": dat["years"],
        "nages": dat["ages"],
        "nfleets": dat["fleets"],
        "nselblocks": dat["blocks"],
        "navailindices": dat["indices"],
        "nindices": len(model.indices),
    }
    return {"parms": sizes, "options": _renamed(_OPTIONS, _as_used(model, dat))}


def settings(model: Model, dat: DatFile) -> dict[str, Any]:
    """Return the elements from `initial.guesses` to `fecundity`."""
    values = _as_used(model, dat)
    return {
        "initial.guesses": _renamed(_GUESSES, values),
        "control.parms": _renamed(_CONTROLS, values),
        "sel.input.mats": {
            "fleet.sel.ini": _tables(dat["block_tables"]),
            "index.sel.ini": _tables(dat["index_tables"]),
        },
        "WAA.mats": {name: Matrix(w, model.years) for name, w in _weights(model, dat).items()},
        "M.age": Matrix(model.natural_mortality, model.years),
        "maturity": Matrix(model.maturity, model.years),
        "fecundity": Matrix(model.fecundity, model.years),
    }


def _as_used(model: Model, dat: DatFile) -> dict[str, Any]:
    """The fields without unused indices, and with the CVs that ASAP3 puts in place of zero."""
    values, used = dict(dat.values), dat["index_use_flags"] == 1
    for field in FIELDS:
        if field.name.startswith("cv_"):
            values[field.name] = usable_cv(values[field.name])
        if field.axes == "index" and field.name != "index_use_flags":
            values[field.name] = values[field.name][used]
        if field.axes == "year fleet":
            values[field.name] = Matrix(values[field.name], model.years)
    values["first_report_age"], values["last_report_age"] = dat["report_ages"]
    return values


def _renamed(names: dict[str, Any], values: dict[str, Any]) -> dict[str, Any]:
    return {
        name: _renamed(field, values) if isinstance(field, dict) else values[field]
        for name, field in names.items()
    }


def _tables(tables: Array) -> Matrix:
    rows = tables.reshape(-1, 4)
    return Matrix(np.column_stack([rows[:, :3], usable_cv(rows[:, 3])]))


def _weights(model: Model, dat: DatFile) -> dict[str, Array]:
    fleets = range(1, dat["fleets"] + 1)
    names = [f"WAA.{kind}.fleet{number}" for number in fleets for kind in ("catch", "discard")]
    names += ["WAA.catch.all", "WAA.discard.all", "WAA.ssb", "WAA.jan1"]
    weights = dict(zip(names, dat["weights"][dat["weight_pointers"] - 1], strict=True))
    for number, index in enumerate(model.indices, 1):
        if "biomass" in (index.unit, index.composition_unit):
            weights[f"index.WAA.ind{number:02d}"] = index.weight_at_age
    return weights
