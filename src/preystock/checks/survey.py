"""Checks of the survey's tables against each other and against the config."""

from collections.abc import Iterator, Sequence

from preystock.checks.outliers import surveys
from preystock.checks.tables import Tables, found
from preystock.config.root import Config
from preystock.config.survey import Survey
from preystock.tables.problems import Problem

_WHOLE_AREA = 0.99
# Fewer tows than this were never meant to reach every stratum.
_TOWS_OF_A_DESIGN = 10


def survey_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Unknown strata, tows, regions and species, missing tow areas, and strata without tows."""
    if tables.has("tows", "strata"):
        yield from _unknown_strata(tables, config.survey or Survey())
    if tables.has("tows", "survey_catch"):
        rows = tables.outside("survey_catch", "tow", tables["tows"]["tow"])
        message = (
            f"found {found(rows, 'tow')}, not in {tables.files['tows']}. "
            "Add the tow there, or correct or delete the row."
        )
        yield from tables.at("survey_catch", rows, "tow", message)
    if config.survey:
        yield from tables.lacking("strata", "region", config.survey.regions or (), "survey.regions")
    if config.survey and config.survey.tow_area_km2 is None:
        rows = tables["tows"][tables["tows"]["swept_area_km2"].isna()]
        message = "the area swept is missing. Fill it in, or set survey.tow_area_km2."
        yield from tables.at("tows", rows, "swept_area_km2", message)
    for setting, species in _surveyed_species(config):
        yield from tables.lacking("survey_catch", "species", species, setting)
    if config.survey and tables.has("tows", "strata"):
        yield from _strata_passed_over(tables, config.survey)


def _surveyed_species(config: Config) -> Iterator[tuple[str, Sequence[str]]]:
    if config.consumption:
        yield "consumption.predators", config.consumption.predators
    for name, predator in config.msvpa.biomass_predators.items() if config.msvpa else ():
        yield f"msvpa.biomass_predators.{name}", [predator.species]


def _unknown_strata(tables: Tables, survey: Survey) -> Iterator[Problem]:
    known = tables.names("strata", "stratum")
    for stratum in sorted(set(survey.leave_out_strata) - known - tables.names("tows", "stratum")):
        message = f"it has no stratum {stratum!r}, which survey.leave_out_strata lists."
        yield tables.about("strata", message, warning=True)
    rows = tables.outside("tows", "stratum", known.union(survey.leave_out_strata))
    message = (
        f"found {found(rows, 'stratum')}, not in {tables.files['strata']}. Correct the stratum, "
        "add it there with its area, or list it in survey.leave_out_strata."
    )
    yield from tables.at("tows", rows, "stratum", message)


def _strata_passed_over(tables: Tables, survey: Survey) -> Iterator[Problem]:
    strata, tows = tables["strata"], tables["tows"]
    strata = strata[~strata["stratum"].isin(survey.leave_out_strata)]
    if survey.regions:
        nowhere = strata[strata["region"].isna() & strata["stratum"].isin(tows["stratum"])]
        # Many blanks mark an area that no region covers, and a few are more likely forgotten.
        if 0 < len(nowhere) <= len(strata) / 3:
            message = (
                "it is blank, so survey.regions leaves out these strata and their tows. Fill it "
                "in, or list them in survey.leave_out_strata."
            )
            yield from tables.at("strata", nowhere, "region", message, warning=True)
        strata = strata[strata["region"].isin(survey.regions)]
    if len(tows) < _TOWS_OF_A_DESIGN:
        return
    towed = tows.dropna(subset=["year", "season"]).drop_duplicates(["year", "season", "stratum"])
    area = towed["stratum"].map(strata.groupby("stratum")["area_km2"].first()).astype(float)
    share = area.groupby([towed["year"], towed["season"]]).sum() / strata["area_km2"].sum()
    if survey.unsampled_strata == "omit" and (short := share[share < _WHOLE_AREA]).any():
        message = (
            f"{surveys(short.reset_index())} sampled as little as {short.min():.0%} of the area, "
            "and the other strata count as empty. Add their tows, list them in "
            "survey.leave_out_strata, or set survey.unsampled_strata to expand."
        )
        yield tables.about("tows", message, warning=True)
