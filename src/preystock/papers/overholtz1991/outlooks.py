"""Figures 7 to 11: the two models' outlooks."""

import pandas as pd
from matplotlib.ticker import LogLocator, NullFormatter

from preystock.papers.overholtz1991.model import RULES
from preystock.papers.overholtz1991.study import MODELS, QUANTITIES, STYLES, Study
from preystock.reports.exhibits import Plot
from preystock.reports.style import BLACK, legend_above, new_figure
from preystock.words import describe_series, number, percent


def short_term(study: Study, name: str, f: float) -> Plot:
    """Figures 7 and 8: how often each annual catch and SSB occurs."""
    bins = study.read("distributions")
    bins = bins[(bins.f - f).abs() < 1e-9]
    figure, axes = new_figure(1, 2, height=3.0)
    sentences = []
    for panel, (quantity, title) in zip(axes, QUANTITIES.items(), strict=True):
        for model, text in MODELS.items():
            own = bins[(bins.quantity == quantity) & (bins.model == model)]
            edges = [own.from_t.iloc[0] / 1000, *own.to_t / 1000]
            style = STYLES[model]
            panel.stairs(100 * own.share, edges, fill=True, alpha=0.15, color=style["color"])
            panel.stairs(100 * own.share, edges, **style, linewidth=1.3, label=text)
            mean = study.short_term_mean(model, f, quantity) / 1000
            panel.plot(mean, 0, "^", color=style["color"], markersize=8, clip_on=False, zorder=5)
            sentences.append(f"{title} averages {number(mean)} kt in the {text.lower()} model.")
        panel.set(title=title, xlabel="kt (log scale)", ylabel="% of years", xscale="log")
        ticks = (1, 1.5, 2, 3, 5, 7) if edges[-1] < 10 * edges[0] else (1, 3)
        panel.xaxis.set_major_locator(LogLocator(subs=ticks))
        panel.xaxis.set_major_formatter("{x:,g}")
        panel.xaxis.set_minor_formatter(NullFormatter())
    legend_above(figure)
    return Plot(
        name=name,
        caption=f"Annual catch and SSB in {study.settings.start_year}–{study.last_short_year} at "
        f"F = {f:g}, over {study.settings.runs:,} runs. Triangles mark the means. The first years "
        "differ little among runs, hence the spikes; the end bars include the values beyond them.",
        figure=figure,
        data=bins,
        alt=" ".join(sentences),
        rules=RULES,
    )


def long_term(study: Study, name: str, f: float) -> Plot:
    """Figures 9 and 10: catch and SSB by year."""
    outlooks = {model: study.outlook(model, f) for model in MODELS}
    figure, axes = new_figure(1, 2, height=3.0)
    sentences = []
    for panel, (quantity, title) in zip(axes, QUANTITIES.items(), strict=True):
        for model, rows in outlooks.items():
            low, high = (rows[quantity.replace("_t", f"_{end}_t")] / 1000 for end in ("p10", "p90"))
            mean, style = rows[quantity] / 1000, STYLES[model]
            panel.fill_between(rows.index, low, high, color=style["color"], alpha=0.15, lw=0)
            panel.plot(rows.index, mean, **style, label=MODELS[model])
            sentences.append(describe_series(f"{title} ({MODELS[model]})", rows.index, mean, "kt"))
        panel.set(title=title, xlabel="Year", ylabel="kt", ylim=(0, None))
        panel.locator_params(axis="x", integer=True, nbins=6)
    threshold = study.settings.ssb_threshold_t / 1000
    axes[1].axhline(threshold, color=BLACK, lw=0.8, label="SSB threshold")
    legend_above(figure)
    return Plot(
        name=name,
        caption=f"Mean catch and SSB at F = {f:g}. Bands hold 80% of the runs.",
        figure=figure,
        data=pd.concat(outlooks.values()).reset_index(),
        alt=" ".join(sentences),
        rules=RULES,
    )


def fig11(study: Study) -> Plot:
    """Mean catch, its CV and risk against F."""
    threshold = f"{study.settings.ssb_threshold_t / 1000:,g} kt"
    panels = {
        "catch_t": ("A  Mean catch", "kt", 1e-3),
        "catch_cv": ("B  CV of catch", "%", 100),
        "risk": (f"C  SSB below {threshold}", "% of runs", 100),
    }
    grids = {model: study.by_f(model) for model in MODELS}
    figure, axes = new_figure(1, 3, height=2.9)
    for panel, (column, (title, unit, factor)) in zip(axes, panels.items(), strict=True):
        for model, rows in grids.items():
            values = factor * rows[column]
            panel.plot(values, **STYLES[model], marker="o", label=MODELS[model], clip_on=False)
        panel.set(title=title, xlabel="F (per year)", ylabel=unit)
        panel.set_ylim(0, 1.05 * panel.get_ylim()[1])
    axes[2].set_ylim(0, 100)
    legend_above(figure)
    return Plot(
        name="fig11",
        caption=f"Mean catch, its CV and the risk of SSB below {threshold} in year "
        f"{study.settings.summary_year}, over {study.settings.runs:,} runs.",
        figure=figure,
        data=pd.concat(grids.values()).reset_index(),
        alt=" ".join(
            f"{MODELS[model]} model: catch is highest, {number(rows.catch_t.max() / 1000)} kt, at "
            f"F = {rows.catch_t.idxmax():g}, and risk runs from {percent(rows.risk.iloc[0])} to "
            f"{percent(rows.risk.iloc[-1])}."
            for model, rows in grids.items()
        ),
        rules=RULES,
    )
