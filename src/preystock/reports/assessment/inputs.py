"""The data behind the fits: series, consumption, and the tows that consumption hangs on."""

import numpy as np
import pandas as pd

from preystock.catch_at_age import Fleet, Index, Model
from preystock.config.models import CONVENTIONAL
from preystock.reports.assessment.case import Case
from preystock.reports.by_size import show_by_size
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, GREY, LINES, legend_above, new_figure
from preystock.spans import spans
from preystock.words import describe_series, label, listed, number, percent

_LEADING_BLOCKS = 5
_TOW_HEADERS = {
    "predator": "Predator",
    "season": "Season",
    "years": "Years",
    "stomachs": "Stomachs",
    "prey_tows": "Tows with prey",
    "consumption_t": "Eaten (t)",
    "top_tow": "Top tow",
    "top_tow_share": "Its share",
    "top_tow_t": "From it (t)",
}


def show_data(case: Case) -> None:
    """List the series, and show what the fishery and the predators removed."""
    report, model = case.report, case.stock.fits[case.stock.fullest].model
    source = case.settings.asap_file
    report.text(
        f"The assessment covers {model.years[0]}–{model.years[-1]} and ages {model.ages[0]} to "
        f"{model.ages[-1]}+."
        + (f" The conventional model is the ASAP3 file {source}, unchanged." if source else "")
    )
    report.show(_series_table(model), _removals_plot(case))
    if case.eaten:
        report.text(_missing_years(case))
    diet = case.settings.diet
    if diet and diet.needs_lengths:
        show_by_size(case)
    if diet and diet.method == "pooled":
        report.heading("The most influential tows", 3)
        _show_leading_tows(case)


def _series_table(model: Model) -> Table:
    years = np.array(model.years)

    def row(series: Fleet | Index) -> dict[str, str]:
        aged = (model.proportions(series, series.ages).sum(axis=1) > 0) & (series.sample_size > 0)
        seen, (first, last) = np.isfinite(series.observed), series.ages or (None, None)
        fleet = "catch" if isinstance(series, Fleet) and series.directed else "consumption"
        return {
            "series": label(series.name),
            "kind": fleet if isinstance(series, Fleet) else f"index of {series.unit}",
            "ages": "all" if first is None else f"{first}" if first == last else f"{first}–{last}",
            "years": spans(years[seen]) if seen.any() else "none",
            "years_with_ages": spans(years[aged]) if aged.any() else "none",
        }

    rows = pd.DataFrame([row(one) for one in model.fleets] + [row(one) for one in model.indices])
    return Table(
        name="series",
        caption="The series that are fitted.",
        data=rows,
        folded=len(rows) > 12,
        rules=("fit_conventional",),
    )


def _removals_plot(case: Case) -> Plot:
    data = case.stock.trajectory(CONVENTIONAL)[["catch_t"]]
    figure, axes = new_figure(height=3.1)
    lines = {"catch_t": ("Catch", LINES["fishery"])}
    caption = f"Removals of {case.stock.label}."
    if case.eaten:
        data = data.join(case.supply.set_index("year").drop(columns="in_advice"))
        lines |= {
            "consumption_t": ("Consumption", LINES["predators"] | {"marker": "."}),
            "supply_t": ("Supply", {"color": BLACK, "lw": 1}),
            "natural_deaths_t": ("Natural deaths", {"color": GREY, "lw": 1, "ls": "-."}),
        }
        caption += (
            " Consumption is of the model's ages. Supply is all the fish that the fishery left in "
            "the conventional fit, and natural deaths are that fit's too, both at the weights of "
            "prey. The scale is logarithmic."
        )
    for column, (name, style) in lines.items():
        axes.plot(data[column] / 1e3, label=name, **style)
    if case.eaten:
        axes.set_yscale("log", nonpositive="mask")
        axes.yaxis.set_major_formatter("{x:,g}")
        axes.tick_params(axis="y", which="minor", labelleft=False)
        if len(over := data["consumption_t"][data["exceeds"]]):
            axes.plot(over / 1e3, "o", color=BLACK, mfc="none", ms=7, label="Exceeds supply")
    else:
        axes.set_ylim(bottom=0)
    axes.set(xlabel="Year", ylabel="Thousand t")
    axes.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
    legend_above(figure, columns=5)
    return Plot(
        name="removals",
        caption=caption,
        figure=figure,
        alt=" ".join(
            describe_series(name, data.index, data[column] / 1e3, "thousand t")
            for column, (name, _) in lines.items()
        ),
        data=data.reset_index(),
        rules=(*["consumption"] * case.sampled, "advice") if case.eaten else ("fit_conventional",),
    )


def _missing_years(case: Case) -> str:
    fleet = case.stock.table("predator_fleet")
    sentences = []
    if len(hindcast := fleet["year"][fleet["source"] == "hindcast"]):
        sentences.append(f"Consumption in {spans(hindcast)} is hindcast from predator biomass.")
    missing = fleet[fleet["source"] == "missing"].fillna({"note": "no estimate"})
    if len(missing):
        causes = (f"{spans(y)} ({why})" for why, y in missing.groupby("note", sort=False)["year"])
        sentences.append(
            f"Consumption is missing, not zero, in {listed(causes)}. "
            "There, a normal penalty with standard deviation "
            f"{case.settings.predation.gap_sd:g} holds log M2 near its mean in the other years."
        )
    return " ".join(sentences)


def _show_leading_tows(case: Case) -> None:
    blocks = case.blocks
    if blocks.empty:
        case.report.text("No block's diet comes from single stomachs, so no tow can be named.")
        return
    leading = blocks.nlargest(_LEADING_BLOCKS, "top_tow_t")
    top = leading.iloc[0]
    case.report.text(
        "A block is one predator's diet in one season, pooled over several years. In "
        f"{(blocks['top_tow_share'] > 0.5).sum()} of the {len(blocks)} blocks with this prey, one "
        f"tow holds more than half of it. The weightiest tow, {top.top_tow}, gives "
        f"{percent(top.top_tow_share)} of its block, or {number(top.top_tow_t)} t a year. The "
        "appendix lists every block."
    )
    caption = "The blocks in which one tow accounts for the most prey."
    case.report.show(_tows_table(leading, "leading_tows", caption))


def show_appendix(case: Case) -> None:
    """List every block's most influential tow."""
    diet = case.settings.diet
    if diet and diet.method == "pooled" and len(case.blocks):
        case.report.heading("Appendix: diet blocks")
        caption = "The most influential tow of every block with this prey."
        case.report.show(_tows_table(case.blocks, "top_tows", caption))


def _tows_table(blocks: pd.DataFrame, name: str, caption: str) -> Table:
    periods = zip(blocks["first_year"], blocks["last_year"], strict=True)
    data = blocks.assign(
        predator=blocks["predator"].map(label),
        years=[spans(np.arange(first, last + 1)) for first, last in periods],
        top_tow_share=blocks["top_tow_share"].map(percent),
    )
    return Table(
        name=name,
        caption=f"{caption} Weights are yearly, and of all ages.",
        data=data[[*_TOW_HEADERS]],
        headers=_TOW_HEADERS,
        folded=len(data) > _LEADING_BLOCKS,
        rules=("consumption",),
    )
