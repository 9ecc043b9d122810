"""How the rows of `conversions` match the tows and their catches, both ways."""

from collections.abc import Iterator

from preystock.checks.outliers import far_from
from preystock.checks.tables import Tables, found
from preystock.survey.conversions import TWO_FACTORS, matches, overlaps, same_factors
from preystock.tables.problems import Problem, suggestion

# No change of gear alters a catch this much, but a percentage would seem to.
_LARGEST_FACTOR = 20


def conversion_problems(tables: Tables) -> Iterator[Problem]:
    """Rows that match a tow twice or none at all, and tows that no row can be matched to."""
    if not tables.has("conversions"):
        return
    rows = tables["conversions"]
    reversed_years = rows.query("first_year > last_year")
    message = "it is after last_year. Swap them."
    yield from tables.at("conversions", reversed_years, "first_year", message)
    for column in ("number_factor", "weight_factor"):
        odd = rows[far_from(rows[column], 1.0, _LARGEST_FACTOR)]
        message = "this looks like a unit mistake. It should be a multiplier, not a percentage."
        yield from tables.at("conversions", odd, column, message, warning=True)
    if tables.has("tows", "survey_catch"):
        yield from _converted_twice(tables)
        yield from _matches(tables, list(reversed_years.index))


def _matches(tables: Tables, faulty: list[int]) -> Iterator[Problem]:
    rows, tows = tables["conversions"].drop(faulty), tables["tows"]
    unconverted = ~tows["converted"].to_numpy(bool)
    matched = list(matches(rows, tows))
    live = [(row, applies & unconverted) for row, applies in matched]
    for one, other, said in overlaps(live, tows):
        same, both = same_factors(one, other), rows.loc[[one.Index, other.Index]]
        ending = "so they are converted once. Make their conditions distinct." if same else ""
        yield from tables.at(
            "conversions", both, "", f"{said}, {ending or TWO_FACTORS}", warning=same
        )

    idle = rows.loc[[row.Index for row, applies in matched if not applies.any()]]
    vessels = tables.names("tows", "vessel")
    hint = "".join(
        suggestion(name, vessels, 0.5) for name in set(idle["vessel"].dropna()) - vessels
    )
    message = f"no tow has these years, season and vessel, so nothing is converted.{hint}"
    yield from tables.at("conversions", idle, "", message, warning=True)

    surveyed = tables.names("survey_catch", "species")
    unknown = tables.outside("conversions", "species", surveyed)
    hint = "".join(suggestion(name, surveyed) for name in unknown["species"].unique()[:1])
    message = (
        f"found {found(unknown, 'species')}, not in {tables.files['survey_catch']}, so nothing is "
        f"converted.{hint}"
    )
    yield from tables.at("conversions", unknown, "species", message, warning=True)

    by_vessel = rows[rows["vessel"].notna()].assign(vessel=None)
    nameless = tows[unconverted & tows["vessel"].isna().to_numpy()]
    reached = [applies for _, applies in matches(by_vessel.drop_duplicates(_WHEN), nameless)]
    message = "it is blank, so these tows miss the conversions that go by vessel. Fill it in."
    if reached:
        yield from tables.at("tows", nameless[sum(reached) > 0], "vessel", message, warning=True)


_WHEN = ["first_year", "last_year", "season"]


def _converted_twice(tables: Tables) -> Iterator[Problem]:
    """An export's catches say that they are converted, but the user's own tows do not."""
    if tables["survey_catch"].attrs.get("converted") and not tables["tows"]["converted"].any():
        yield tables.about(
            "tows",
            f"the catches in {tables.files['survey_catch']} are already converted, and would be "
            "converted again. Add a column `converted` with yes, or remove the conversions table.",
        )
