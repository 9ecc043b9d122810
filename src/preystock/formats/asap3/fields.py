"""The fields of an ASAP3 input file: their order, shapes, headings and allowed values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

SENTINEL = -23456
SHAPES = ("by_age", "logistic", "double_logistic")
RULES = ("landings", "spr", "fmsy", "current", "multiplier")
WEIGHTINGS = ("none", "numbers", "biomass")
MAX_BYTES = 50_000_000


class Field(NamedTuple):
    """`axes` names the field's dimensions. A limit that is text names an earlier field."""

    name: str
    heading: str
    axes: str = ""
    whole: bool = False
    lowest: float = -math.inf
    highest: float | str = math.inf


def _whole(name: str, heading: str, axes: str = "", *limits: Any) -> Field:
    return Field(name, heading, axes, True, *limits)


# Headings are those of ASAP3's interface, misspelling included: other tools search for them.
_SHAPE_CODES = "1=by age, 2=logisitic, 3=double logistic"
FIELDS = (
    _whole("years", "Number of Years", "", 2, 300),
    _whole("first_year", "First Year", "", -9999, 9999),
    _whole("ages", "Number of Ages", "", 2, 100),
    _whole("fleets", "Number of Fleets", "", 1, 20),
    _whole("blocks", "Number of Selectivity Blocks", "", 1, 300),
    _whole("indices", "Number of Available Survey Indices", "", 0, 200),
    Field("natural_mortality", "Natural Mortality", "year age", lowest=0),
    _whole("fecundity_option", "Fecundity Option"),
    Field(
        "spawning_time", "Fraction of year that elapses prior to SSB calculation", "", False, 0, 1
    ),
    Field("maturity", "Maturity", "year age", lowest=0),
    _whole("matrices", "Number of Weights at Age Matrices", "", 1, 300),
    Field("weights", "Weight Matrix", "matrix year age"),
    _whole("weight_pointers", "Weights at Age Pointers", "pointer", 1, "matrices"),
    _whole("block_numbers", "Selectivity Block Assignment", "fleet year", 1, "blocks"),
    _whole("block_shapes", f"Selectivity Options for each block {_SHAPE_CODES}", "block", 1, 3),
    Field("block_tables", "Selectivity Block Data", "block row setting"),
    _whole("fleet_first_age", "Fleet Start Age", "fleet", 1, "ages"),
    _whole("fleet_last_age", "Fleet End Age", "fleet", 1, "ages"),
    _whole("report_ages", "Age Range for Average F", "end", 1, "ages"),
    _whole("report_weighting", "Average F report option", "", 1, 3),
    _whole("constants", "Use Likelihood constants? (1=yes)"),
    Field("release_mortality", "Release Mortality by Fleet", "fleet", False, 0, 1),
    Field("landings", "Catch Data", "fleet year catch_column"),
    Field("discards", "Discards Data", "fleet year catch_column"),
    Field("released", "Release Proportion", "fleet year age", False, 0, 1),
    _whole("index_units", "Aggregate Index Units", "index"),
    _whole("index_composition_units", "Age Proportion Index Units", "index"),
    _whole("index_weight_pointers", "Weight at Age Matrix", "index"),
    Field("index_months", "Index Month", "index"),
    _whole("index_fleets", "Index Selectivity Link to Fleet", "index"),
    _whole("index_shapes", f"Index Selectivity Options {_SHAPE_CODES}", "index"),
    _whole("index_first_age", "Index Start Age", "index"),
    _whole("index_last_age", "Index End Age", "index"),
    _whole("index_composition_flags", "Estimate Proportion (Yes=1)", "index"),
    _whole("index_use_flags", "Use Index (Yes=1)", "index"),
    Field("index_tables", "Index Selectivity Data", "index row setting"),
    Field("index_data", "Index Data", "index year index_column"),
    _whole("phase_first_f", "Phase for F mult in 1st Year"),
    _whole("phase_f_steps", "Phase for F mult Deviations"),
    _whole("phase_recruitment", "Phase for Recruitment Deviations"),
    _whole("phase_first_numbers", "Phase for N in 1st Year"),
    _whole("phase_q", "Phase for Catchability in 1st Year"),
    _whole("phase_q_steps", "Phase for Catchability Deviations"),
    _whole("phase_scaler", "Phase for Stock Recruitment Relationship"),
    _whole("phase_steepness", "Phase for Steepness"),
    Field("cv_recruitment", "Recruitment CV by Year", "year"),
    Field("lambda_index", "Lambdas by Index", "index"),
    Field("lambda_landings", "Lambda for Total Catch in Weight by Fleet", "fleet"),
    Field("lambda_discards", "Lambda for Total Discards at Age by Fleet", "fleet"),
    Field("cv_landings", "Catch Total CV by Year and Fleet", "year fleet"),
    Field("cv_discards", "Discard Total CV by Year and Fleet", "year fleet"),
    Field("size_landings", "Catch Effective Sample Size by Year and Fleet", "year fleet"),
    Field("size_discards", "Discard Effective Sample Size by Year and Fleet", "year fleet"),
    Field("lambda_first_f", "Lambda for F Mult in First year by Fleet", "fleet"),
    Field("cv_first_f", "CV for F Mult in First year by Fleet", "fleet"),
    Field("lambda_f_steps", "Lambda for F Mult Deviations by Fleet", "fleet"),
    Field("cv_f_steps", "CV for F Mult Deviations by Fleet", "fleet"),
    Field("lambda_first_numbers", "Lambda for N in 1st Year Deviations"),
    Field("cv_first_numbers", "CV for N in 1st Year Deviations"),
    Field("lambda_recruitment", "Lambda for Recruitment Deviations"),
    Field("lambda_q", "Lambda for Catchability in First year by Index", "index"),
    Field("cv_q", "CV for Catchability in First year by Index", "index"),
    Field("lambda_q_steps", "Lambda for Catchability Deviations by Index", "index"),
    Field("cv_q_steps", "CV for Catchability Deviations by Index", "index"),
    Field("lambda_steepness", "Lambda for Deviation from Initial Steepness"),
    Field("cv_steepness", "CV for Deviation from Initial Steepness"),
    Field("lambda_scaler", "Lambda for Deviation from Unexploited Stock Size"),
    Field("cv_scaler", "CV for Deviation from Unexploited Stock Size"),
    _whole("first_year_target", "NAA Deviations Flag"),
    Field("guess_first_numbers", "Initial Numbers at Age in 1st Year", "age", lowest=0),
    Field("guess_first_f", "Initial F Mult in 1st Year by Fleet", "fleet", lowest=0),
    Field("guess_q", "Initial Catchabilty by Index", "index"),
    _whole("scaler_is_r0", "Stock Recruitment Flag"),
    Field("guess_scaler", "Initial Unexploited Stock", lowest=0),
    Field("guess_steepness", "Initial Steepness"),
    Field("f_cap", "Maximum F"),
    _whole("ignore_guesses", "Ignore Guesses (Yes=1)"),
    _whole("project", "Do Projections (Yes=1)"),
    _whole("directed", "Fleet Directed Flag", "fleet"),
    _whole("last_projection_year", "Final Year in Projection"),
    Field("projection", "Projection Data by Year", "projection_year projection_column"),
    _whole("mcmc", "Do MCMC (Yes=1)"),
    _whole("mcmc_year_option", "MCMC Year Option"),
    _whole("mcmc_draws", "MCMC Iterations"),
    _whole("mcmc_thinning", "MCMC Thinning Factor"),
    _whole("mcmc_seed", "MCMC Random Seed"),
    _whole("recruit_fill", "Agepro R Option"),
    _whole("recruit_mean_first_year", "Agepro R Option Start Year"),
    _whole("recruit_mean_last_year", "Agepro R Option End Year"),
    _whole("write_rdat", "Export R Flag"),
    _whole("sentinel", "Test Value"),
)


@dataclass(frozen=True, eq=False)
class DatFile:
    """An input file as written: `dat["maturity"]` gives a field, as a number or an array.

    `index_names` covers unused indices too. `notes` says what was doubtful in reading it.
    `first_age` is known only in a file that preystock wrote for a model that does not start at 1.
    """

    values: Mapping[str, Any]
    title: str
    fleet_names: tuple[str, ...]
    index_names: tuple[str, ...]
    notes: tuple[str, ...] = ()
    first_age: int | None = None

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


def shape_of(field: Field, values: Mapping[str, Any]) -> tuple[int, ...]:
    """Return a field's shape, given the fields before it."""
    if not field.axes:
        return ()
    ages, last_year = values["ages"], values["first_year"] + values["years"] - 1
    sizes = {
        "year": values["years"],
        "age": ages,
        "fleet": values["fleets"],
        "block": values["blocks"],
        "index": values["indices"],
        "matrix": values.get("matrices", 0),
        "pointer": 2 * values["fleets"] + 4,
        "row": ages + 6,
        "setting": 4,
        "end": 2,
        "catch_column": ages + 1,
        "index_column": ages + 4,
        "projection_year": max(values.get("last_projection_year", 0) - last_year, 0),
        "projection_column": 5,
    }
    return tuple(sizes[axis] for axis in field.axes.split())


def table_rows(shape: str, ages: int) -> slice:
    """Return the rows of a selectivity table that belong to a shape."""
    ends = (0, ages, ages + 2, ages + 6)
    return slice(*ends[SHAPES.index(shape) :][:2])
