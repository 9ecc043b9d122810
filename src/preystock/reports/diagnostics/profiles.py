"""The section on likelihood profiles."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from preystock.diagnostics.profiling import INTERVAL_RISE
from preystock.reports.diagnostics.section import Section, Tables, failures, plain_values, succeeded
from preystock.reports.exhibits import Plot
from preystock.reports.style import BLACK, COLOURS, GREY, legend_above, new_figure, plot_label
from preystock.words import number

_HIGHEST_SHOWN = 15.0
_NAMES = {
    "scale": "The stock's scale",
    "process_error": "The process error's SD",
    "consumption_scale": "True over estimated consumption",
    "steepness": "Steepness",
    "natural_mortality": "Residual M",
}
_AXES = {
    "scale": "Scale",
    "process_error": "SD of process error",
    "consumption_scale": "Consumption's multiplier",
    "steepness": "Steepness",
    "natural_mortality": "Mean residual M",
}


def profiles_section(tables: Tables) -> Section:
    """Profiles by component."""
    title, table = "Likelihood profiles", tables["profiles"]
    warnings = failures(table, "The refit with {profile} at {value:.3g}")
    points = succeeded(table)
    totals = {name: _total(rows) for name, rows in points.groupby("profile", sort=False)}
    verdict = " ".join(_described(_NAMES[name], total) for name, total in totals.items())
    if warnings:
        verdict += f" {len(warnings)} refits failed."
    if not totals:
        return Section(title, verdict.strip(), False, warnings=warnings)
    # A state-space model whose recruits are free parameters has no one scale.
    scale = _interval(totals["scale"]) if "scale" in totals else ()
    return Section(
        title,
        verdict,
        bool(np.isfinite(scale).all()) and not warnings,
        "One quantity is held at a range of values while the rest are refitted. Components whose "
        "minima lie apart disagree about it. The scale is unfished size (R0 or SSB0), or in a "
        "state-space model the level of recruitment. It trades off with other parameters, so see "
        "how far the last year's SSB moves with it. The interval is where the objective is within "
        f"{INTERVAL_RISE} of its lowest: 95% if the weights are right. The check fails if a "
        "refit does, or if stock size is not bounded on both sides.",
        (_plot(points, verdict),),
        warnings,
    )


def _total(rows: pd.DataFrame) -> pd.Series:
    total = rows.groupby("value").objective.first()
    return total - total.min()


def _interval(rise: pd.Series) -> tuple[float, float]:
    """Where the profile crosses the threshold on each side of its lowest point, or NaN."""
    rise = _with_vertex(rise)
    best = rise.idxmin()
    ends = []
    for side in (rise.loc[:best].iloc[::-1], rise.loc[best:]):
        # The root of a parabola is a straight line, so it interpolates well.
        root = np.sqrt(side.cummax())
        crossed = root.iloc[-1] >= np.sqrt(INTERVAL_RISE)
        ends.append(
            float(np.interp(np.sqrt(INTERVAL_RISE), root, side.index)) if crossed else np.nan
        )
    return ends[0], ends[1]


def _with_vertex(rise: pd.Series) -> pd.Series:
    """Add the lowest point of a parabola, since a steep profile has its minimum between points."""
    best = int(rise.argmin())
    if 0 < best < len(rise) - 1:
        near = rise.iloc[best - 1 : best + 2]
        parabola = np.polynomial.Polynomial.fit(near.index, near, 2)
        for vertex in parabola.deriv().roots():
            rise = pd.Series(rise.to_dict() | {vertex: parabola(vertex)}).sort_index()
    return rise - rise.min()


def _described(name: str, rise: pd.Series) -> str:
    low, high = _interval(rise)
    first, last = number(rise.index[0]), number(rise.index[-1])
    if np.isnan(low) and np.isnan(high):
        return f"{name} is not determined between {first} and {last}."
    if np.isnan(high):
        return f"{name} lies above {number(low)}, with no upper limit up to {last}."
    if np.isnan(low):
        return f"{name} lies below {number(high)}, with no lower limit down to {first}."
    return f"{name} lies between {number(low)} and {number(high)}."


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
    total = _total(rows)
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
