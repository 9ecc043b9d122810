"""Checks of the diet tables against the survey's, and against the config."""

from collections.abc import Iterator

from preystock.checks.tables import Tables, found
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.spans import spans
from preystock.tables.problems import Problem, suggestion

# How alike two names must be for one to pass for a slip of the other.
_MISSPELT = 0.88


def diet_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Unknown predators and prey, and stomachs at odds with their tows."""
    predators = config.consumption.predators if config.consumption else ()
    for table in ("stomachs", "all_size_stomachs"):
        yield from _mixed_stomachs(tables, table)
    if tables.has("stomachs", "tows"):
        yield from _stomachs_and_tows(tables)
    if tables.has("survey_catch"):
        yield from _unknown_species(tables, set(predators))
    for name, stock in config.stocks.items():
        yield from _prey_of(tables, config, name, stock)
    rows = tables["stomachs"]
    rows = rows[(rows["prey"] == "EMPTY") & (rows["prey_weight_g"] > 0)]
    message = "an EMPTY stomach has a weight. Make it 0, or name the prey."
    yield from tables.at("stomachs", rows, "prey_weight_g", message)
    rows = tables["size_composition"].query("min_length_cm >= max_length_cm")
    message = "it must be below max_length_cm. Correct one."
    yield from tables.at("size_composition", rows, "min_length_cm", message)


def _mixed_stomachs(tables: Tables, table: str) -> Iterator[Problem]:
    facts = ["stomach", "tow", "predator", "year", "season"]
    rows = tables[table][facts].dropna().drop_duplicates()
    rows = rows[rows["stomach"].duplicated(keep=False)].sort_values("stomach", kind="stable")
    message = (
        f"{found(rows, 'stomach')} stands for fish of different tows, species, years or seasons. "
        "Correct the row, or give each fish its own identifier."
    )
    yield from tables.at(table, rows, "stomach", message)
    sizes = tables[table][["stomach", "predator_length_cm"]].dropna().drop_duplicates()
    sizes = sizes[sizes["stomach"].duplicated(keep=False) & ~sizes["stomach"].isin(rows["stomach"])]
    message = (
        f"{found(sizes, 'stomach')} has several predator lengths, but counts as one fish with all "
        "of that food. If these are different fish, give each its own identifier."
    )
    yield from tables.at(table, sizes, "stomach", message, warning=True)


def _stomachs_and_tows(tables: Tables) -> Iterator[Problem]:
    tows = tables["tows"].dropna(subset="tow").drop_duplicates("tow").set_index("tow")
    rows = tables.outside("stomachs", "tow", tows.index)
    message = (
        f"found {found(rows, 'tow')}, not in {tables.files['tows']}. These stomachs count in "
        "the diet, but belong to no stratum. If that is a slip, correct the tow."
    )
    yield from tables.at("stomachs", rows, "tow", message, warning=True)
    stomachs = tables["stomachs"]
    for column in ("year", "season"):
        both = stomachs[["tow", column]].join(tows[column].rename("of_tow"), on="tow").dropna()
        rows = both[both[column] != both["of_tow"]]
        message = f"it is not the {column} of its tow in {tables.files['tows']}. Correct one."
        yield from tables.at("stomachs", rows, column, message)


def _unknown_species(tables: Tables, predators: set[str]) -> Iterator[Problem]:
    surveyed = tables.names("survey_catch", "species")
    rows = tables.outside("stomachs", "predator", surveyed | predators)
    hint = "".join(suggestion(name, surveyed) for name in rows["predator"].unique()[:1])
    message = (
        f"found {found(rows, 'predator')}, neither in {tables.files['survey_catch']} nor in "
        f"consumption.predators, so these stomachs are not used.{hint} Correct or add the species."
    )
    yield from tables.at("stomachs", rows, "predator", message, warning=True)
    catch = tables["survey_catch"]
    for name in sorted(surveyed - predators):
        if hint := suggestion(name, predators, _MISSPELT):
            message = f"found {name!r}, which is counted as a species of its own.{hint}"
            rows = catch[catch["species"] == name]
            yield from tables.at("survey_catch", rows, "species", message, warning=True)


def _prey_of(tables: Tables, config: Config, name: str, stock: Stock) -> Iterator[Problem]:
    if stock.diet is None:
        return
    setting, prey = f"stocks.{name}.diet", stock.diet.prey
    eaten = tables.names("stomachs", "prey") | tables.names("diet_means", "prey")
    if eaten.isdisjoint(prey):
        yield from tables.lacking("stomachs", "prey", prey, setting)
    if tables.names("prey_lengths", "prey").isdisjoint(prey):
        yield from tables.lacking("prey_lengths", "prey", prey[:1], setting)
    for table in ("age_length", "length_weight"):
        yield from tables.lacking(table, "species", [stock.species], setting)
    first, last = stock.diet.years
    for season in config.consumption.season_days if config.consumption else ():
        sampled = tables["tows"].loc[tables["tows"]["season"] == season, "year"]
        if tables.has("tows") and (gaps := set(range(first, last + 1)) - set(sampled)):
            message = (
                f"it has no {season} tows in {spans(list(gaps))}, so {name} has no "
                "consumption then. Add them if there was a survey."
            )
            yield tables.about("tows", message, warning=True)
