"""Survey values that cannot be what their column means, and catches that must be missing."""

from collections.abc import Iterator

import pandas as pd

from preystock.checks.outliers import far_from, median_by, some, surveys
from preystock.checks.tables import Tables, found
from preystock.config.root import Config
from preystock.config.survey import Survey
from preystock.survey.catches import false_zeros
from preystock.tables.problems import Problem

# No bottom-trawl survey's typical fish is this heavy, but one of 20 g would seem so in grams.
_HEAVIEST_TYPICAL_FISH_KG = 20
_LIGHTEST_TYPICAL_FISH_KG = 5e-4
# A slip between g and kg is a factor of 1,000, and a tow of giants or of fry is well within this.
_UNIT_SLIP = 200
_AREA_SLIP = 50
# A species that is usually in this many of a survey's tows is not absent from all by chance.
_SURELY_CAUGHT_TOWS = 8
_SURVEY = ["year", "season"]


def survey_value_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Wrong units, false zeros, totals beside their parts, and surveys without their catches."""
    if tables.has("survey_catch"):
        yield from _catch_units(tables)
        yield from _false_zeros(tables, config.survey or Survey())
        yield from _totals_beside_sexes(tables)
    if tables.has("tows", "strata"):
        yield from _areas(tables, config.survey or Survey())
    if tables.has("tows", "survey_catch"):
        yield from _missing_catches(tables, config)
    if config.consumption or config.msvpa:
        yield from _temperatures(tables)


def fish_kg(tables: Tables) -> pd.Series:
    """The mean weight of a fish in each row of `survey_catch`."""
    rows = tables["survey_catch"]
    return rows["weight_kg"].where(rows["weight_kg"] > 0) / rows["number"].where(rows["number"] > 0)


def _catch_units(tables: Tables) -> Iterator[Problem]:
    rows, each = tables["survey_catch"], fish_kg(tables)
    remedy = (
        "which looks like a unit mistake. weight_kg should be in kg, and number in single fish."
    )
    typical = each.median()
    if typical > _HEAVIEST_TYPICAL_FISH_KG or typical < _LIGHTEST_TYPICAL_FISH_KG:
        weight = f"{typical:,.0f}" if typical > 1 else f"{typical:.1g}"
        message = f"its typical fish weighs {weight} kg, {remedy}"
        yield tables.about("survey_catch", message, warning=True)
        return
    usual = median_by(each, rows["species"])
    # Fry are far lighter than their parents, so a light catch counts only with its whole survey.
    of_tow = tables["tows"].drop_duplicates("tow").set_index("tow")[_SURVEY].reindex(rows["tow"])
    keys = [of_tow[name].set_axis(rows.index) for name in _SURVEY]
    light = median_by(each / usual, *keys) < 1 / _UNIT_SLIP
    odd = rows[(each > _UNIT_SLIP * usual) | (light & far_from(each, usual, _UNIT_SLIP))]
    if len(odd):
        first = odd.index[0]
        message = (
            f"one {odd['species'].iloc[0]} weighs {each[[first]].iloc[0]:,.3g} kg, where "
            f"{usual[[first]].iloc[0]:.2g} kg is usual, {remedy}"
        )
        yield from tables.at("survey_catch", odd, "weight_kg", message, warning=True)


def _false_zeros(tables: Tables, survey: Survey) -> Iterator[Problem]:
    rows = tables["survey_catch"]
    if survey.false_zeros == "blank":
        return
    beside = {"number": "a weight", "weight_kg": "fish that must weigh something"}
    for (column, other), zeros in zip(beside.items(), false_zeros(rows).T, strict=True):
        message = (
            f"it is 0 beside {other}, and is counted as 0. Leave it blank if it is unknown, or "
            "set survey.false_zeros to blank."
        )
        yield from tables.at("survey_catch", rows[zeros], column, message, warning=True)


def _totals_beside_sexes(tables: Tables) -> Iterator[Problem]:
    rows = tables["survey_catch"]
    if rows["sex"].isna().all():
        return
    catch = rows.groupby(["tow", "species"])
    both = rows[["number", "weight_kg"]]
    half = ((2 * both - catch[["number", "weight_kg"]].transform("sum")).abs() < 1e-6 * both).all(
        axis=1
    )
    unsexed = rows["sex"].isna() | rows["sex"].str.lower().isin(["all", "total", "both"])
    totals = rows[half & unsexed & (catch["sex"].transform("size") > 1)]
    message = (
        "it equals the sum of the sexes, and is added to them. If it is their total, delete it."
    )
    yield from tables.at("survey_catch", totals, "number", message, warning=True)


def _areas(tables: Tables, survey: Survey) -> Iterator[Problem]:
    tows, strata = tables["tows"], tables["strata"]
    swept = tows["swept_area_km2"]
    odd = tows[far_from(swept, swept.median(), _AREA_SLIP)]
    message = f"it is far from the usual {swept.median():.2g}, which looks like a unit mistake."
    yield from tables.at("tows", odd, "swept_area_km2", message, warning=True)
    if swept.notna().any() and survey.tow_area_km2:
        message = "survey.tow_area_km2 has no effect, as these tows have their own swept_area_km2."
        yield tables.about("tows", message, warning=True)
    swept = swept.fillna(survey.tow_area_km2 or 0)
    most = (
        swept.groupby([tows[name] for name in ("stratum", *_SURVEY)]).sum().groupby("stratum").max()
    )
    # Even a dense survey sweeps a tiny part of its area.
    small = strata[strata["stratum"].map(most).astype(float) > 0.02 * strata["area_km2"]]
    if 2 * len(small) > len(strata):
        message = (
            "one survey's tows would sweep over 2% of it, which looks like a unit mistake. "
            "Strata and tows should both be in km²."
        )
        yield from tables.at("strata", small, "area_km2", message, warning=True)


def _missing_catches(tables: Tables, config: Config) -> Iterator[Problem]:
    tows, catch = tables["tows"], tables["survey_catch"]
    towed = tows.groupby(_SURVEY).size()
    caught = catch[["tow", "species"]].drop_duplicates().merge(tows[["tow", *_SURVEY]], on="tow")
    present = caught.groupby([*_SURVEY, "species"]).size().unstack(fill_value=0)
    present = present.reindex(towed.index, fill_value=0)
    usual_tows = present.div(towed, axis=0).groupby("season").transform("median").mul(towed, axis=0)
    remedy = "which counts as none caught. Add the catches, or delete those tows."
    empty = ~present.any(axis=1)
    if empty.any():
        message = f"it has no row for any tow of {surveys(towed[empty].reset_index())}, {remedy}"
        yield tables.about("survey_catch", message, warning=True)
    absent = (present == 0) & (usual_tows >= _SURELY_CAUGHT_TOWS)
    absent = absent[~empty].reindex(
        columns=sorted(species_in_use(config) or present), fill_value=False
    )
    gaps = [
        f"{species} in {surveys(lacks[lacks].reset_index())}"
        for species, lacks in absent.loc[:, absent.any()].items()
    ]
    if gaps:
        message = f"it has no row of the usually common {some(gaps)}, {remedy}"
        yield tables.about("survey_catch", message, warning=True)


def species_in_use(config: Config) -> set[str]:
    """The species whose swept-area estimates some method takes."""
    used = set(config.consumption.predators if config.consumption else ())
    if config.msvpa:
        used |= {one.species for one in config.msvpa.biomass_predators.values()}
        used |= {one.species or "others" for one in config.msvpa.other_prey.values()} - {"others"}
    for part in config.pelagic_biomass.components.values() if config.pelagic_biomass else ():
        used |= set(part.species)
    return used


def _temperatures(tables: Tables) -> Iterator[Problem]:
    tows = tables["tows"]
    degrees = tows["bottom_temp_c"]
    if degrees.isna().all():
        return
    measured = degrees.notna().groupby([tows[name] for name in _SURVEY]).transform("any")
    if not measured.all():
        message = (
            f"no tow of {surveys(tows[~measured])} has a bottom temperature, so the season's mean "
            "over the years sets how fast predators digest then."
        )
        yield tables.about("tows", message, warning=True)
    others = degrees[degrees != 0].groupby(tows["season"]).quantile(0.01)
    zeros = tows[(degrees == 0) & (tows["season"].map(others).astype(float) > 2)]
    message = (
        f"it is exactly 0 in {found(zeros, 'season')}, whose other tows are all much warmer. "
        "Leave it blank if it was not measured."
    )
    if len(zeros) > len(tows) / 1000:
        yield from tables.at("tows", zeros, "bottom_temp_c", message, warning=True)
