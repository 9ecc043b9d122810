"""What the two methods of consumption give, and what the one by size rests on."""

import pandas as pd

from preystock.files import read_csv
from preystock.reports.assessment.case import Case
from preystock.reports.by_size.figures import (
    RULES,
    diet_plot,
    leading_predators,
    methods_plot,
    prey_plot,
)
from preystock.reports.exhibits import Table
from preystock.spans import spans
from preystock.words import in_words, label, listed, number, percent

_NAMES = {"by_size": "by size", "pooled": "pooled"}
_LEADING_YEARS = 5


def show_by_size(case: Case) -> None:
    """Compare the methods, then show the diet model's evidence."""
    report = case.report
    report.heading("Consumption by predator size", 3)
    report.text(_comparison(case), _against_the_supply(case))
    report.show(methods_plot(case), diet_plot(case), prey_plot(case))
    _show_lengths(case)
    _show_skill(case)
    _show_rations(case)
    report.heading("The tows that carry each year", 3)
    _show_tows(case)


def _comparison(case: Case) -> str:
    assert case.settings.diet
    fleets = case.stock.table("method_fleets")
    tonnes = fleets[fleets["source"] == "stomachs"].groupby(["year", "method"])["all_ages_t"].sum()
    means = tonnes.unstack().reindex(columns=[*_NAMES]).dropna().mean()
    predicted = fleets["year"][fleets["source"] == "predicted"]
    return (
        "Pooled consumption multiplies the mean stomach by predators of all sizes. Consumption by "
        "size multiplies a diet model by the predators at each length. In the years with stomachs "
        f"they average {number(means['pooled'])} t and {number(means['by_size'])} t. The models in "
        f"this report use consumption {_NAMES[case.settings.diet.method]}."
        + (
            f" Diets in {spans(predicted)} are predicted, for want of stomachs."
            * (len(predicted) > 0)
        )
    )


def _against_the_supply(case: Case) -> str:
    fleets = case.stock.table("method_fleets").merge(case.supply[["year", "supply_t"]])
    over = fleets[fleets["consumption_t"] > fleets["supply_t"]]
    years = {method: over["year"][over["method"] == method] for method in _NAMES}
    found = {method: spans(own) if len(own) else "no year" for method, own in years.items()}
    return (
        f"Consumption by size exceeds the supply of the conventional fit in {found['by_size']}; "
        f"pooled, it does in {found['pooled']}."
    )


def _table(name: str, caption: str, rows: pd.DataFrame, headers: dict[str, str]) -> Table:
    """Predators by their labels, and shares as percentages."""
    data = rows[[*headers]].copy()
    for column in headers:
        if column.endswith(("predator", "_share")):
            words = percent if column.endswith("_share") else label
            data[column] = data[column].map(words, na_action="ignore")
    folded = len(data) > 15
    return Table(name=name, caption=caption, data=data, headers=headers, folded=folded, rules=RULES)


def _show_lengths(case: Case) -> None:
    rows = case.stock.table("predator_lengths")
    measured, catches = rows["measured_catches"].sum(), rows["catches"].sum()
    headers = {
        "predator": "Predator",
        "stomach_cm": "Stomachs (cm)",
        "extrapolated_share": "Eaten at other lengths",
    }
    caption = "The lengths of the predators whose stomachs were opened."
    source = f"The predators' lengths were measured in all {catches:,} catches."
    if measured < catches:
        source = (
            f"The predators' lengths were measured in {measured:,} of {catches:,} catches, in at "
            f"most {rows['measured_strata'].max()} of {rows['strata'].max()} strata. For the other "
            "catches they are estimated from the number and weight, and that error is carried."
        )
        caption += (
            " The last two columns are consumption from estimated lengths over that from measured "
            "ones, in measured catches that were left out."
        )
        headers |= {
            "estimated_share": "Eaten in unmeasured catches",
            "years_left_out_ratio": "Years left out",
            "strata_left_out_ratio": "Strata left out",
        }
    case.report.text(source + " Beyond the lengths of its stomachs, a diet is extrapolated.")
    ranges = rows["shortest_stomach_cm"].astype(str) + "–" + rows["longest_stomach_cm"].astype(str)
    case.report.show(_table("predator_lengths", caption, rows.assign(stomach_cm=ranges), headers))


def _show_skill(case: Case) -> None:
    rows = case.stock.table("diet_skill")
    if rows.empty:
        case.report.text("The diet model was not tried on held-out tows.")
        return
    ratios = rows.set_index("predator")["deviance_ratio"]
    leading = [f"{ratios[n]:.2f} for {in_words(n)}" for n in leading_predators(case) if n in ratios]
    case.report.text(
        f"On held-out tows the diet model predicts better than block means for "
        f"{(ratios < 1).sum()} of {len(ratios)} predators."
        + (f" Its deviance over theirs is {listed(leading)}." if leading else "")
    )
    headers = {
        "predator": "Predator",
        "stomachs": "Stomachs",
        "stomachs_with_prey": "With prey",
        "deviance_ratio": "Over blocks",
        "joined_deviance_ratio": "Over joined blocks",
        "predicted_over_seen": "Predicted over seen",
    }
    caption = (
        "The diet model's Tweedie deviance on held-out tows, over that of block means; under 1 is "
        "better. Joined blocks have the sparse ones merged, as configured."
    )
    case.report.show(_table("diet_skill", caption, rows, headers))


def _show_rations(case: Case) -> None:
    rows = case.stock.table("predator_rations")
    sides = [
        f"{side} the published range for {listed(own['predator'].map(in_words))}"
        for side, own in rows.groupby("against_published")
    ]
    case.report.text(
        f"The yearly ration that these stomachs imply is {'; '.join(sides)}. A low ration suggests "
        "too slow an evacuation rate, and so too little consumption; a high one, the reverse."
    )
    headers = {
        "predator": "Predator",
        "yearly_ration": "Ration",
        "published_low": "Published, lowest",
        "published_high": "Published, highest",
        "stock_share": "The stock's share",
    }
    caption = (
        "All food eaten in a year, over body weight. Unless the config gives another, the "
        "published range is that of Link et al. (2006) for fishes of the northeast US shelf."
    )
    case.report.show(_table("predator_rations", caption, rows, headers))


def _show_tows(case: Case) -> None:
    rows = read_csv(case.stock.folder / "diet_tows.csv", text=["catch_tow", "stomach_tow"])
    rows = rows[rows["year"].isin(case.stock.table("consumption_errors")["year"])]
    if rows.empty:
        return
    heaviest = rows[["catch_tow_share", "stomach_tow_share"]].max(axis=1)
    hanging = rows["year"][heaviest > 0.5]
    case.report.text(
        "A tow can carry a year by the predators that it caught, or by the prey in their stomachs. "
        f"The weightiest tow carries {percent(heaviest.median())} of the median year"
        + (f", and more than half in {spans(hanging)}." if len(hanging) else ", and never half.")
    )
    headers = {
        "year": "Year",
        "catch_tow": "Top catch",
        "catch_tow_share": "Its share",
        "prey_tows": "Tows with prey",
        "stomach_tow": "Top stomachs",
        "stomach_predator": "Their predator",
        "stomach_tow_share": "Their share",
    }
    meaning = "The stomachs' share is what the year would lose without them, to first order."
    leading = rows.loc[heaviest.nlargest(_LEADING_YEARS).index]
    case.report.show(
        _table(
            "carrying_tows", f"The years that rest most on one tow. {meaning}", leading, headers
        ),
        _table("yearly_tows", "The weightiest tows of every year.", rows, headers),
    )
