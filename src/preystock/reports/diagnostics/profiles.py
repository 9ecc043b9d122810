"""The section on likelihood profiles."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from preystock.diagnostics.checks.profiles import objective_rise
from preystock.diagnostics.profiling import INTERVAL_RISE
from preystock.reports.diagnostics.section import Section, Tables, judged, plain_values, succeeded
from preystock.reports.exhibits import Plot
from preystock.reports.style import BLACK, COLOURS, GREY, legend_above, new_figure, plot_label
from preystock.words import number

_HIGHEST_SHOWN = 15.0
_AXES = {
    "scale": "Scale",
    "process_error": "SD of process error",
    "consumption_scale": "Consumption's multiplier",
    "steepness": "Steepness",
    "natural_mortality": "Mean residual M",
}


def profiles_section(tables: Tables) -> Section:
    """Profiles by component."""
    section, points = judged("profiles", tables), succeeded(tables["profiles"])
    return section.showing(_plot(points, section.verdict)) if len(points) else section


def _plot(points: pd.DataFrame, alt: str) -> Plot:
    points = points.assign(component=(points.source.fillna("") + " " + points.term).str.strip())
    by_component = points.groupby(["profile", "component"]).contribution
    points["rise"] = points.contribution - by_component.transform("min")
    # Each profile's own scale, so that a steep one does not choose all the components shown.
    share = points.rise / points.groupby("profile").rise.transform("max").clip(lower=INTERVAL_RISE)
    shown = list(share.groupby(points.component).max().nlargest(6).loc[lambda s: s > 0.01].index)
    groups = points.groupby("profile", sort=False)
    figure, axes = new_figure(
        2, len(groups), height=4.9, squeeze=False, sharex="col", height_ratios=(2, 1)
    )
    for (top, bottom), (name, rows) in zip(axes.T, groups, strict=True):
        _components(top, rows, shown)
        bottom.plot(rows.groupby("value").ssb_t.first(), color=BLACK, marker="o", markersize=2)
        bottom.set(xlabel=_AXES[name], ylim=(0, 1.1 * rows.ssb_t.max()))
        plain_values(bottom.yaxis)
        if name.endswith("scale"):
            low, high = rows.value.min(), rows.value.max()
            bottom.set_xscale("log")
            bottom.minorticks_off()
            bottom.set_xticks([low, high], [number(low), number(high)])
    axes[0, 0].set_ylabel("Rise in objective")
    axes[1, 0].set_ylabel("Last SSB (t)")
    legend_above(figure, 3)
    return Plot(
        name="profiles",
        caption="The objective and its components, each above its own minimum. The dotted line "
        f"is at {INTERVAL_RISE}.",
        data=points.drop(columns=["failure", "component"]),
        figure=figure,
        alt=alt,
    )


def _components(panel: Axes, rows: pd.DataFrame, shown: list[str]) -> None:
    total = objective_rise(rows)
    panel.plot(total, color=BLACK, linewidth=2, label="Total", zorder=3)
    for place, component in enumerate(shown):
        own = rows[rows.component == component]
        dashes = ("-", "--", "-.")[place % 3]
        panel.plot(
            own.value,
            own.rise,
            dashes,
            color=COLOURS[place],
            linewidth=1.1,
            label=plot_label(component),
        )
    rest = rows[~rows.component.isin(shown)].groupby("value").contribution.sum()
    panel.plot(rest - rest.min(), color=GREY, linewidth=0.8, label="Other components")
    panel.axhline(INTERVAL_RISE, color=GREY, linestyle=":", linewidth=1)
    panel.set_ylim(0, 1.1 * np.clip(total.max(), 2 * INTERVAL_RISE, _HIGHEST_SHOWN))
