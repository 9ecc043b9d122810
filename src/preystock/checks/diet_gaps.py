"""Rows that the diet tables must be missing, or that nothing will use."""

from collections.abc import Iterator

import pandas as pd

from preystock.checks.outliers import some, surveys
from preystock.checks.tables import Tables, found
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.spans import spans
from preystock.tables.problems import Problem, listed, suggestion

# Among this many stomachs of a wild fish, some are empty.
_SURELY_SOME_EMPTY = 100
_ENOUGH_ROWS = 10
_FISH_OF_A_KEY = 50
_MISSPELT = 0.88
_SAMPLE = ["predator", "year", "season"]


def diet_gap_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Gaps that a method would bridge in silence, repeated rows, and names that nearly match."""
    predators = config.consumption.predators if config.consumption else ()
    if tables.has("stomachs"):
        yield from _no_empty_stomachs(tables, predators)
        yield from _repeated_rows(tables)
    if tables.has("stomachs", "tows", "survey_catch"):
        yield from _opened_but_not_caught(tables, predators)
    if tables.has("survey_lengths", "tows", "survey_catch"):
        yield from _unmeasured_surveys(tables, predators)
    known = tables.names("stomachs", "predator") | tables.names("survey_catch", "species")
    for table in ("prey_lengths", "diet_means"):
        yield from _misspelt(tables, table, "predator", set(predators), known)
    for name, stock in config.stocks.items():
        if stock.diet and config.consumption:
            yield from _unsampled_years(tables, config, stock.diet.years)
            yield from _ageing_gaps(tables, name, stock, predators)
            for table in ("stomachs", "prey_lengths", "diet_means"):
                yield from _misspelt(tables, table, "prey", set(stock.diet.prey), set())
            known = tables.names("length_weight", "species")
            yield from _misspelt(tables, "age_length", "species", {stock.species}, known)


def _no_empty_stomachs(tables: Tables, predators: tuple[str, ...]) -> Iterator[Problem]:
    rows = tables["stomachs"]
    contents = rows.groupby(["predator", "stomach"])["prey_weight_g"].sum()
    for name, grams in contents.groupby("predator"):
        if name in predators and len(grams) >= _SURELY_SOME_EMPTY and grams.all():
            message = (
                f"none of the {len(grams):,} stomachs of {name} is empty. If the empty ones were "
                "left out, consumption is too high: add each as EMPTY, with 0 g."
            )
            yield tables.about("stomachs", message, warning=True)


def _repeated_rows(tables: Tables) -> Iterator[Problem]:
    """Two like prey in one stomach are common, but not in every stomach of a survey."""
    rows = tables["stomachs"]
    rows = rows[rows["prey_weight_g"] > 0]
    twice = rows.duplicated(["stomach", "prey", "prey_weight_g"], keep=False)
    by_sample = twice.groupby([rows[name] for name in _SAMPLE])
    pasted = (by_sample.transform("mean") > 0.9) & (by_sample.transform("size") >= _ENOUGH_ROWS)
    message = (
        f"nearly every row of {surveys(rows[pasted])} is there twice, and both are added to the "
        "stomach. If they were pasted or joined twice, delete the copies."
    )
    yield from tables.at("stomachs", rows[pasted], "", message, warning=True)


def _opened_but_not_caught(tables: Tables, predators: tuple[str, ...]) -> Iterator[Problem]:
    rows, catch = tables["stomachs"], tables["survey_catch"]
    surveyed = set(predators) & tables.names("survey_catch", "species")
    rows = rows[rows["predator"].isin(surveyed) & rows["tow"].isin(tables["tows"]["tow"])]
    catch = catch[
        catch["species"].isin(surveyed) & ~(catch[["number", "weight_kg"]] == 0).all(axis=1)
    ]
    caught = pd.MultiIndex.from_frame(catch[["tow", "species"]])
    rows = rows[~pd.MultiIndex.from_frame(rows[["tow", "predator"]]).isin(caught)]
    message = (
        f"{found(rows, 'predator')} has stomachs from tow {found(rows, 'tow')}, but no catch there "
        f"in {tables.files['survey_catch']}. A fish that was opened was caught: add the catch."
    )
    yield from tables.at("stomachs", rows, "tow", message, warning=True)


def _unmeasured_surveys(tables: Tables, predators: tuple[str, ...]) -> Iterator[Problem]:
    def sampled(table: str) -> pd.DataFrame:
        rows = tables[table]
        rows = rows.loc[rows["species"].isin(predators) & (rows["number"] > 0), ["tow", "species"]]
        rows = rows.drop_duplicates().merge(tables["tows"][["tow", "year", "season"]])
        return rows.drop(columns="tow").drop_duplicates()

    measured = sampled("survey_lengths")
    both = sampled("survey_catch").merge(measured, "left", indicator=True)
    lacking = both[(both["_merge"] == "left_only") & both["species"].isin(measured["species"])]
    if gaps := [f"{name} in {surveys(rows)}" for name, rows in lacking.groupby("species")]:
        message = (
            f"it has no lengths of {some(gaps)}, though it was caught, so its sizes then are "
            "borrowed. Add them if it was measured."
        )
        yield tables.about("survey_lengths", message, warning=True)


def _misspelt(
    tables: Tables, table: str, column: str, wanted: set[str], known: set[str]
) -> Iterator[Problem]:
    for name in sorted(tables.names(table, column) - wanted - known):
        if hint := suggestion(name, wanted, _MISSPELT):
            rows = tables[table][tables[table][column] == name]
            message = f"found {name!r}, which is taken for another {column}.{hint}"
            yield from tables.at(table, rows, column, message, warning=True)


def _unsampled_years(tables: Tables, config: Config, years: tuple[int, int]) -> Iterator[Problem]:
    """A predator that is sampled in most surveys, and lacks some."""
    assert config.consumption
    towed = tables["tows"][["year", "season"]].drop_duplicates()
    towed = towed[
        towed["year"].between(*years) & towed["season"].isin(config.consumption.season_days)
    ]
    sampled = pd.concat([tables[name][_SAMPLE] for name in ("stomachs", "diet_means")])
    sampled, gaps = sampled.drop_duplicates(), []
    for name in config.consumption.predators:
        own = towed.merge(sampled[sampled["predator"] == name], "left")
        if 0 < own["predator"].isna().mean() <= 0.5:
            gaps.append(f"{name} in {surveys(own[own['predator'].isna()])}")
    if gaps and tables.has("stomachs"):
        message = (
            f"it has no stomachs of {some(gaps)}. "
            "The diet then rests on other years. Add them if they were sampled."
        )
        yield tables.about("stomachs", message, warning=True)


def _ageing_gaps(
    tables: Tables, name: str, stock: Stock, predators: tuple[str, ...]
) -> Iterator[Problem]:
    assert stock.diet
    years, prey = stock.diet.years, stock.diet.prey
    aged, measured = tables["age_length"], tables["prey_lengths"]
    aged = aged[(aged["species"] == stock.species) & (aged["fish"] > 0)]
    ages = set(aged["age"].clip(upper=stock.ages[1]))
    if aged["fish"].sum() >= _FISH_OF_A_KEY and (unaged := set(range(stock.ages[1] + 1)) - ages):
        message = (
            f"it has no {stock.species} of age {spans(unaged)}, so no prey of {name} is given that "
            "age. Add such fish if predators eat them."
        )
        yield tables.about("age_length", message, warning=True)
    measured = measured[measured["prey"].isin(prey)]
    eaten = tables["stomachs"]
    eaten = eaten[eaten["prey"].isin(prey) & eaten["year"].between(*years)]
    for table, rows in (("age_length", aged), ("prey_lengths", measured)):
        # A year is missed only where so many are measured each year that none is no accident.
        if rows.groupby("year").size().median() >= _ENOUGH_ROWS / 2 and (
            gaps := set(eaten["year"]) - set(rows["year"])
        ):
            message = (
                f"it has no {stock.species} in {spans(gaps)}, so the prey's ages rest on the other "
                "years. Add them if there were any."
            )
            yield tables.about(table, message, warning=True)
    meals = eaten.loc[eaten["predator"].isin(predators), "predator"].value_counts()
    unmeasured = sorted(set(meals.index[meals >= _ENOUGH_ROWS]) - set(measured["predator"]))
    if unmeasured and len(measured):
        message = (
            f"it has no {stock.species} from {listed(unmeasured)}, whose prey are given the ages "
            "of other predators' prey. Add any that were measured."
        )
        yield tables.about("prey_lengths", message, warning=True)
