"""The picture that opens a report: SSB against its limit, and a Kobe plot with its uncertainty."""

from typing import Any

import pandas as pd
from matplotlib.patches import Rectangle

from preystock.advice.decision import LEVEL
from preystock.catch_at_age.uncertainty import series_interval
from preystock.config.models import MODELS
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.wording import chance
from preystock.reports.diagnostics.section import log_values
from preystock.reports.exhibits import Plot
from preystock.reports.stock.abundance import band_source
from preystock.reports.style import BLACK, GREY, LINES, legend_above, new_figure
from preystock.words import describe_series, in_words, label, number, percent

_RATIOS = ["ssb_ratio", "f_ratio"]
_MARKERS: dict[str, str] = dict(zip(MODELS, "osD^", strict=True))
# By whether SSB is below its limit, and F above its threshold.
_QUADRANTS = {
    (False, False): ("#e3f1e6", "neither limit is passed"),
    (False, True): ("#fdf3d8", "only F is too high"),
    (True, False): ("#fdf3d8", "only SSB is too low"),
    (True, True): ("#f9e0da", "both limits are passed"),
}
_TRACK_YEARS = 15
_DOTS = 300
_MARGIN = 1.25


def kobe_plot(case: Case) -> Plot:
    """Plot every model's SSB, and its status where its limits exist."""
    status = case.status[(case.status[_RATIOS] > 0).all(axis=1)]
    figure, axes = new_figure(1, 2 if len(status) else 1, height=3.6, squeeze=False)
    ssb = _ssb_panel(axes[0, 0], case)
    source = band_source([case.stock.fits[case.lead]])
    caption = (
        f"SSB of {case.stock.label}. The {in_words(case.lead)} model has its {percent(LEVEL)} "
        f"interval from {source}, and its limit as a thin line."
    )
    alt = describe_series(f"SSB in the {in_words(case.lead)} model", ssb.index, ssb, "thousand t")
    data = case.draws[["model", "draw", *_RATIOS]]
    if len(status):
        _kobe_panel(axes[0, 1], case, status, data)
        caption += (
            f" Right: status in {status['year'].iloc[0]} on logarithmic scales, each model by its "
            f"own limits, with {percent(LEVEL)} intervals and a sample of its draws as dots."
        )
        if case.lead in status.index:
            caption += (
                f" The grey track is the {in_words(case.lead)} model's past against today's "
                f"limits. {_quadrant_chances(data[data['model'] == case.lead])}"
            )
        alt += "".join(
            f" In the {in_words(model)} model, SSB is {number(row.ssb_ratio, 2)} times its limit "
            f"and F {number(row.f_ratio, 2)} times its threshold."
            for model, row in status.iterrows()
        )
    legend_above(figure, columns=3 if len(case.stock.fits) > 2 else 4)
    return Plot(name="kobe", caption=caption, figure=figure, alt=alt, data=data, rules=("advice",))


def _ssb_panel(panel: Any, case: Case) -> pd.Series:
    for model in case.stock.fits:
        style = LINES[model] | {"lw": 1.8 if model == case.lead else 1.0}
        ssb = case.stock.trajectory(model)["ssb_t"] / 1e3
        panel.plot(ssb, label=f"{label(model)}{case.mark(model)}", **style)
    if (truth := case.stock.true("ssb_t")) is not None:
        panel.plot(truth / 1e3, label="Truth", **LINES["truth"])
    ssb, colour = case.stock.trajectory(case.lead)["ssb_t"] / 1e3, LINES[case.lead]["color"]
    lower, upper = series_interval(case.stock.fits[case.lead], "ssb", 1.645)
    panel.fill_between(ssb.index, lower / 1e3, upper / 1e3, color=colour, alpha=0.18, lw=0)
    panel.axhline(case.status["limit_ssb_t"][case.lead] / 1e3, color=colour, lw=0.6)
    panel.set(title="SSB (thousand t), logarithmic scale", yscale="log")
    panel.locator_params(axis="x", nbins=5, integer=True, steps=[1, 2, 5, 10])
    log_values(panel.yaxis, *panel.get_ylim())
    return ssb


def _kobe_panel(panel: Any, case: Case, status: pd.DataFrame, draws: pd.DataFrame) -> None:
    for model, row in status.iterrows():
        own = draws[(draws["model"] == model) & (draws[_RATIOS] > 0).all(axis=1)].head(_DOTS)
        colour = LINES[str(model)]["color"]
        panel.plot(own["ssb_ratio"], own["f_ratio"], ".", color=colour, ms=2.5, mew=0, alpha=0.4)
        bars = {"color": colour, "lw": 1.4, "zorder": 4}
        panel.plot([row.ssb_ratio_lower, row.ssb_ratio_upper], [row.f_ratio] * 2, **bars)
        panel.plot([row.ssb_ratio] * 2, [row.f_ratio_lower, row.f_ratio_upper], **bars)
        panel.plot(row.ssb_ratio, row.f_ratio, _MARKERS[str(model)], ms=6, mec=BLACK, **bars)
    if case.lead in status.index:
        row, past = status.loc[case.lead], case.stock.trajectory(case.lead).tail(_TRACK_YEARS)
        past = past[past["f"] > 0.01 * row.f]
        x, y = past["ssb_t"] / row.limit_ssb_t, past["f"] / row.threshold_f
        panel.plot(x, y, ".-", color=GREY, lw=0.7, ms=3, zorder=3)
        start = (x.iloc[0], y.iloc[0])
        panel.annotate(
            past.index[0], start, (0, 3), textcoords="offset points", size=7, ha="center"
        )
    panel.axvline(1, color=BLACK, lw=0.6)
    panel.axhline(1, color=BLACK, lw=0.6)
    panel.set(xscale="log", yscale="log", title="Kobe plot")
    panel.set(xlabel="SSB over its limit", ylabel="F over its threshold")
    across, up = (
        (min(low / _MARGIN, 0.5), max(high * _MARGIN, 2.0))
        for low, high in (panel.get_xlim(), panel.get_ylim())
    )
    for (low_ssb, high_f), (colour, _) in _QUADRANTS.items():
        width, height = across[not low_ssb] - 1, up[high_f] - 1
        panel.add_patch(Rectangle((1, 1), width, height, color=colour, lw=0, zorder=0))
    panel.set(xlim=across, ylim=up)
    log_values(panel.xaxis, *across)
    log_values(panel.yaxis, *up)


def _quadrant_chances(draws: pd.DataFrame) -> str:
    known = draws.dropna(subset=_RATIOS)
    low_ssb, high_f = known["ssb_ratio"] < 1, known["f_ratio"] > 1
    chances = (
        f"{meaning}, {chance(((low_ssb == low) & (high_f == high)).mean())}"
        for (low, high), (_, meaning) in _QUADRANTS.items()
    )
    return f"Its chances are: {'; '.join(chances)}."
