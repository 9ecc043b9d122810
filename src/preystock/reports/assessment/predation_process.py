"""The model `state_space_predation`: its predators, their mortality, and its two assumptions."""

from typing import Any

import numpy as np
import pandas as pd

from preystock.assessment.predator_groups import TOTAL
from preystock.config.models import CONVENTIONAL, STATE_SPACE_PREDATION
from preystock.files import read_csv
from preystock.reports.assessment.case import Case
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import (
    BLACK,
    COLOURS,
    GREY,
    LINES,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.spans import spans
from preystock.words import describe_series, label, listed, number

_FITTED = {"color": LINES[STATE_SPACE_PREDATION]["color"]}
_FIT, _REFITS = ("fit_state_space_predation",), ("predation_assumptions",)
_RESIDUAL_HEADERS = {
    "mean_m1": "M1",
    "mean_m2": "Mean M2",
    "mean_m": "Mean M",
    "scale": "Scale",
    "ssb_t": "Last SSB (t)",
    "ssb_ratio": "SSB over its limit",
    "threshold_catch_t": "Catch at threshold F (t)",
    "rise": "Rise in objective",
}


def show_predation_process(case: Case) -> None:
    """Show the process, how it fits the predators' data, and what the scale and M1 decide."""
    if STATE_SPACE_PREDATION not in case.stock.fits:
        return
    report, predators = case.report, _table(case, "predators")
    report.heading("Predation as a process", 3)
    report.text(_groups_text(_table(case, "groups"), predators))
    report.show(_m2_plot(_table(case, "m2")), _predator_plot(predators))
    if len(ages := _table(case, "prey_ages")):
        report.show(_age_plot(ages))
    report.heading("The scale of consumption, and M1", 3)
    scale = _table(case, "scale").set_index("kind")
    report.text(_scale_text(scale))
    report.show(_scale_plot(scale, _table(case, "scale_profile")), _residual_table(case))


def _table(case: Case, name: str) -> pd.DataFrame:
    return read_csv(
        case.stock.folder / STATE_SPACE_PREDATION / f"{name}.csv", text=["group", "left_out"]
    )


def _groups_text(groups: pd.DataFrame, predators: pd.DataFrame) -> str:
    named = (
        label(name) + ("" if [*members] == [name] else f" ({listed(map(label, members))})")
        for name, members in groups.groupby("group", sort=False)["predator"]
    )
    text = f"Each predator group has its own M2 and size preference: {listed(named)}."
    for row in groups.dropna(subset="left_out").itertuples():
        text += (
            f" {label(row.predator)} is left out, as {row.left_out}; what it eats is part of M1."
        )
    seen = predators["source"].eq("observed").groupby(predators["year"]).any()
    if not seen.all():
        text += f" No consumption is observed in {spans(seen.index[~seen])}, so M2 is predicted."
    return text


def _band(axes: Any, rows: pd.DataFrame, name: str, unit: float = 1.0) -> None:
    low, middle, high = (rows[name.format(side)] / unit for side in ("_lower", "", "_upper"))
    axes.fill_between(rows["year"], low, high, alpha=0.2, lw=0, **_FITTED)
    axes.plot(rows["year"], middle, label="Fitted, with 90% interval", **_FITTED)
    axes.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10], nbins=6)


def _m2_plot(m2: pd.DataFrame) -> Plot:
    by_age = m2.groupby(["group", "age"], sort=False)["m2"].mean()
    age = by_age[TOTAL].idxmax()
    rows = m2[m2["age"] == age]
    total = rows[rows["group"] == TOTAL]
    figure, (left, right) = new_figure(1, 2, height=3.1, width_ratios=[2, 1])
    _band(left, total, "m2{}")
    right.plot(by_age[TOTAL], **_FITTED)
    colours = [colour for colour in COLOURS if colour != _FITTED["color"]]
    for g, (name, own) in enumerate(rows[rows["group"] != TOTAL].groupby("group", sort=False)):
        style = {"color": colours[g % len(colours)], "ls": ("--", "-.", ":")[g % 3], "lw": 1}
        left.plot(own["year"], own["m2"], label=plot_label(name), **style)
        right.plot(by_age[name], **style)
    left.set(xlabel="Year", ylabel=f"M2 at age {age}", ylim=(0, None))
    right.set(xlabel="Age", ylabel="Mean M2", ylim=(0, None))
    right.locator_params(axis="x", integer=True)
    legend_above(figure)
    return Plot(
        name="process_m2",
        caption="Predation mortality in all and by group: at the age most eaten, and by age.",
        figure=figure,
        alt=describe_series(f"M2 at age {age}", total["year"], total["m2"]),
        data=m2,
        rules=_FIT,
    )


def _predator_plot(predators: pd.DataFrame) -> Plot:
    groups = predators.groupby("group", sort=False)
    columns = 1 + predators["abundance"].notna().any()
    figure, panels = new_figure(
        len(groups), columns, height=0.8 + 1.6 * len(groups), sharex=True, squeeze=False
    )
    points = {"color": BLACK, "ls": "none", "marker": "o", "ms": 2.5, "label": "Observed"}
    for (name, rows), (eaten, *counted) in zip(groups, panels, strict=True):
        _band(eaten, rows, "consumption{}_t", 1e3)
        expected = rows["expected_t"].where(rows["source"] == "observed")
        eaten.plot(
            rows["year"], expected / 1e3, ".-", color=GREY, lw=1, ms=2, label="Expected sample"
        )
        eaten.plot(rows["year"], rows["sample_t"] / 1e3, clip_on=False, **points)
        eaten.set(title=plot_label(name), ylabel="Eaten (thousand t)", ylim=(0, None))
        for axes in counted:
            axes.set_visible(rows["abundance"].notna().any())
            _band(axes, rows, "abundance{}")
            axes.plot(rows["year"], rows["survey_abundance"], **points)
            axes.set(ylabel="Relative abundance", ylim=(0, None))
    figure.supxlabel("Year")
    legend_above(figure)
    return Plot(
        name="process_predators",
        caption="What each group eats, beside each year's own sample. The fit expects a sample to "
        "differ from true consumption by the scale and by that year's survey error. Abundance, "
        "where surveyed, is weighted by how much of the prey each size eats.",
        figure=figure,
        alt=" ".join(
            describe_series(f"Consumption by {label(name)}", r["year"], r["consumption_t"], "t")
            for name, r in groups
        ),
        data=predators,
        rules=_FIT,
    )


def _age_plot(ages: pd.DataFrame) -> Plot:
    groups = ages.groupby("group", sort=False)
    figure, panels = new_figure(1, len(groups), height=2.6, squeeze=False)
    described = []
    for (name, rows), axes in zip(groups, panels[0], strict=True):
        sums = rows.groupby("age")[["observed", "expected"]].sum()
        axes.bar(sums.index, sums["observed"], color="0.8", label="Measured")
        axes.plot(sums["expected"], marker="o", label="Fitted", **_FITTED)
        axes.set(title=plot_label(name), xlabel="Age")
        axes.locator_params(axis="x", integer=True)
        described.append(f"The commonest prey of {label(name)} is age {sums['observed'].idxmax()}.")
    panels[0, 0].set_ylabel("Independent samples")
    legend_above(figure)
    return Plot(
        name="process_prey_ages",
        caption="The ages of the measured prey, each fitted once in its own year, and here summed.",
        figure=figure,
        alt=" ".join(described),
        data=ages,
        rules=_FIT,
    )


def _scale_text(scale: pd.DataFrame) -> str:
    prior, found = (
        f"{number(row.scale, 2)} (90% interval {number(row.lower, 2)}–{number(row.upper, 2)})"
        for row in scale.itertuples()
    )
    text = "The scale is true consumption over its estimate. "
    if not scale["log_sd"]["prior"]:
        return text + f"It is fixed at {number(scale['scale']['prior'], 2)}, so no interval has it."
    text += (
        f"Stomachs cannot inform it, and its prior is {prior}. The catch and indices would move it "
        f"to {found}, but they see it only through total mortality, so that estimate takes up any "
        "error in M1, recruitment, the catch or selectivity. "
    )
    if scale["used"]["estimate"]:
        return text + (
            "This fit uses the estimate, and every interval includes its error. In simulations it "
            "was too high, and with it M2, SSB and the catch, so compare the refit at the prior's "
            "median."
        )
    return text + (
        "This fit therefore keeps the prior's median. Every interval and all the advice mix refits "
        "across the whole prior."
    )


def _scale_plot(scale: pd.DataFrame, profile: pd.DataFrame) -> Plot:
    rows, (median, sd) = profile[profile["converged"]], scale.loc["prior", ["scale", "log_sd"]]
    figure, panels = new_figure(1, 3, height=2.8, sharex=True)
    both, data = (rows[rise] - rows[rise].min() for rise in ("rise", "data_rise"))
    panels[0].plot(rows["scale"], both, marker="o", label="Data and prior", **_FITTED)
    panels[0].plot(rows["scale"], data, color=BLACK, ls="--", lw=1, label="Data")
    if sd:
        grid = np.geomspace(rows["scale"].min(), rows["scale"].max())
        panels[0].plot(grid, (np.log(grid / median) / sd) ** 2 / 2, ":", color=GREY, label="Prior")
    panels[1].plot(rows["scale"], rows["ssb_ratio"], marker="o", **_FITTED)
    panels[2].plot(rows["scale"], rows["threshold_catch_t"] / 1e3, marker="o", **_FITTED)
    (used,) = scale[scale["used"]].itertuples()
    titles = ("Rise in objective", "SSB over its limit", "Catch (thousand t)")
    for axes, title in zip(panels, titles, strict=True):
        axes.axvspan(used.lower, used.upper, color=GREY, alpha=0.15, lw=0, label="Range in advice")
        axes.axvline(scale["scale"]["estimate"], color=GREY, lw=0.8, label="Estimate")
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set(xlabel="Scale", ylabel=title, ylim=(0, None))
    legend_above(figure, columns=5)
    first, last = rows.iloc[0], rows.iloc[-1]
    return Plot(
        name="process_scale",
        caption="Refits with the scale held. A rise under 1.92 is within the 95% interval, and the "
        "shading holds 90% of the scales behind the advice. The catch is next year's at the "
        "threshold F, with recent M2 and median recruitment.",
        figure=figure,
        alt=f"As the scale goes from {number(first.scale)} to {number(last.scale)}, SSB goes from "
        f"{number(first.ssb_ratio)} to {number(last.ssb_ratio)} times its limit.",
        data=profile,
        rules=_REFITS,
    )


def _residual_table(case: Case) -> Table:
    whole = case.stock.fits[CONVENTIONAL].state.natural_mortality.mean()
    table = _table(case, "residual_mortality")[[*_RESIDUAL_HEADERS]]
    return Table(
        name="process_residual_mortality",
        caption="Refits with other residual mortality (M1); a blank row did not converge. Means "
        f"are over years and ages. Without predators, M is {number(whole, 2)}.",
        data=table if table["scale"].nunique() > 1 else table.drop(columns="scale"),
        headers=_RESIDUAL_HEADERS,
        rules=_REFITS,
    )
