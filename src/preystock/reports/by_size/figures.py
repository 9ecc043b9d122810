"""Diet by length, the two methods over time, and the prey's sizes."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from preystock.reports.assessment.case import Case
from preystock.reports.exhibits import Plot
from preystock.reports.style import BLACK, BLUE, COLOURS, GREY, VERMILION, legend_above, new_figure
from preystock.words import describe_series, label

RULES = ("consumption_by_size",)
_SHOWN_PREDATORS = 3
# A mean of fewer stomachs says little, and would set the scale of its panel.
_FEWEST_STOMACHS = 20


def leading_predators(case: Case) -> list[str]:
    """Those with single stomachs that eat the most, the largest first."""
    eaten = case.stock.table("consumption_by_size").groupby("predator")["consumption_t"].sum()
    sized = eaten[eaten.index.isin(case.stock.table("diet_by_length")["predator"])]
    return list(sized.nlargest(_SHOWN_PREDATORS).index)


def diet_plot(case: Case) -> Plot:
    """Prey in a stomach by length, above the lengths of the stomachs and of the fish in the sea."""
    table, names = case.stock.table("diet_by_length"), leading_predators(case)
    figure, axes = new_figure(2, len(names), height=4.4, sharex="col", squeeze=False)
    said = []
    for name, top, bottom in zip(names, *axes, strict=True):
        rows = table[table["predator"] == name]
        rows = rows[(rows["number_share"] > 1e-4) | (rows["stomachs"] > 0)]
        rows = rows.set_index((rows["length_from_cm"] + rows["length_to_cm"]) / 2)
        enough = rows[rows["stomachs"] >= min(_FEWEST_STOMACHS, rows["stomachs"].max())]
        means = (enough.index, enough["prey_g"], enough["prey_se_g"])
        top.errorbar(*means, fmt="o", color=BLACK, ms=3, lw=0.8, label="Mean stomach")
        top.plot(enough["fitted_g"], color=BLUE, label="Diet model")
        top.set(title=label(name), ylim=(0, None))
        opened = rows["stomachs"] / rows["stomachs"].sum()
        bottom.fill_between(
            rows.index, 100 * rows["number_share"], color=GREY, alpha=0.4, lw=0, label="Fish at sea"
        )
        bottom.plot(100 * opened, color=VERMILION, ls="--", label="Stomachs")
        bottom.plot(100 * rows["consumption_share"], color=BLUE, ls=":", label="Consumption")
        bottom.set(xlabel="Predator's length (cm)", ylim=(0, None))
        peaks = (one.idxmax() for one in (rows["number_share"], opened, rows["consumption_share"]))
        said.append(
            "{}: most fish are about {:g} cm, most stomachs {:g} cm, and most is eaten at {:g} "
            "cm.".format(label(name), *peaks)
        )
    axes[0, 0].set_ylabel("Prey in a stomach (g)")
    axes[1, 0].set_ylabel("Share (%)")
    legend_above(figure, columns=5)
    return Plot(
        name="diet_by_length",
        caption=f"Above: {case.stock.label} in a stomach, with one standard error between tows, "
        f"and the model's mean for the same stomachs; classes of under {_FEWEST_STOMACHS} stomachs "
        "are left out. Below: how fish, stomachs and consumption divide among the length classes.",
        figure=figure,
        alt=" ".join(said),
        data=table,
        rules=RULES,
    )


def methods_plot(case: Case) -> Plot:
    """Both methods' yearly consumption by the surveyed predators."""
    sized = case.stock.table("consumption_errors").set_index("year")
    rows = case.stock.table("consumption_methods")
    rows = rows[rows["year_used"] & ~rows["source"].str.startswith("other_predators")]
    data = rows.groupby(["year", "method"])["consumption_t"].sum().unstack().add_suffix("_t")
    data = data.reindex(
        index=pd.RangeIndex(data.index.min(), data.index.max() + 1, name="year"),
        columns=["pooled_t", "by_size_t"],
    )
    spread = np.exp(ndtri(0.95) * sized["log_sd"])
    data = data.assign(
        lower_t=data["by_size_t"] / spread,
        upper_t=data["by_size_t"] * spread,
        source=sized["source"],
    )
    figure, axes = new_figure(height=3.3)
    band = (data.index, data["lower_t"] / 1e3, data["upper_t"] / 1e3)
    axes.fill_between(*band, color=BLUE, alpha=0.2, lw=0)
    axes.plot(data["pooled_t"] / 1e3, color=VERMILION, ls="--", marker=".", label="Pooled")
    axes.plot(data["by_size_t"] / 1e3, color=BLUE, marker=".", label="By size")
    if len(predicted := data["by_size_t"][data["source"] == "predicted"]):
        axes.plot(predicted / 1e3, "o", color=BLUE, mfc="white", ms=4, label="Diet predicted")
    if (truth := case.report.truth("consumption")) is not None:
        known = rows.dropna(subset="consumption_t")["predator"]
        truth = truth[(truth["stock"] == case.key) & truth["predator"].isin(known)]
        data["true_t"] = truth.groupby("year")["consumption_t"].sum()
        axes.plot(data["true_t"] / 1e3, color=BLACK, ls=":", label="Truth")
    axes.set(xlabel="Year", ylabel="Thousand t", yscale="log")
    axes.yaxis.set_major_formatter("{x:,g}")
    axes.yaxis.set_minor_formatter(lambda x, _: f"{x:,g}" if f"{x:e}"[0] in "25" else "")
    axes.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
    legend_above(figure)
    return Plot(
        name="consumption_methods",
        caption=f"{case.stock.label} of all ages eaten by the surveyed predators, by both methods. "
        "The band is a 90% interval at the assumed evacuation rate and catchability. The scale is "
        "logarithmic.",
        figure=figure,
        alt=" ".join(
            describe_series(name, data.index, data[column] / 1e3, "thousand t")
            for name, column in (("Pooled", "pooled_t"), ("By size", "by_size_t"))
        ),
        data=data.reset_index(),
        rules=RULES,
    )


def prey_plot(case: Case) -> Plot:
    """The lengths of the prey in each leading predator."""
    table, said = case.stock.table("prey_sizes"), []
    figure, axes = new_figure(height=2.8)
    for name, colour, style in zip(
        leading_predators(case), COLOURS, ("-", "--", ":"), strict=False
    ):
        rows = table[table["predator"] == name].set_index("prey_length_cm")
        below = 100 * rows["weight_share"].cumsum()
        text = f"{label(name)} ({rows['measured'].sum():,} measured)"
        axes.step(below.index, below, where="post", color=colour, ls=style, label=text)
        said.append(f"{text}: half of the weight is of prey up to {(below >= 50).idxmax()} cm.")
    axes.set(xlabel="Prey's length (cm)", ylabel="Weight eaten up to it (%)", ylim=(0, 102))
    legend_above(figure, columns=3)
    return Plot(
        name="prey_sizes",
        caption="The lengths of the prey. A predator with few or none measured takes those found "
        "in other predators of its length.",
        figure=figure,
        alt=" ".join(said),
        data=table,
        rules=RULES,
    )
