"""Figure 13.1, the regressions behind the likelihoods, and biomass beside the chapter's."""

import numpy as np
import pandas as pd

from preystock.papers.emax2006.study import RULES, Study
from preystock.reports.exhibits import Plot
from preystock.reports.style import BLUE, LINES, VERMILION, legend_above, new_figure, plot_label
from preystock.words import label, number


def fig13_1(study: Study) -> Plot:
    """Prior and posterior catchability of the calibrated components, or else of the first."""
    summary = study.catchability
    names = list(summary.index[summary.slope.notna()]) or [summary.index[0]]
    curves = study.read("densities")
    curves = curves[curves.component.isin(names)]
    figure, axes = new_figure(1, len(names), height=3.0, squeeze=False)
    for panel, name in zip(axes[0], names, strict=True):
        rows = curves[curves.component == name]
        for column, colour, style in (("prior", BLUE, "--"), ("posterior", VERMILION, "-")):
            density_of_log = np.log(10) * rows.catchability * rows[column]
            panel.plot(rows.catchability, density_of_log, style, color=colour, label=label(column))
        literature = study.settings.components[name].catchability
        panel.plot(literature, 0, **LINES["published"], clip_on=False, zorder=5, label="Literature")
        panel.set(title=plot_label(name), xlabel="Catchability", xscale="log", ylim=(0, None))
    axes[0, 0].set_ylabel("Density of log₁₀ catchability")
    legend_above(figure)
    return Plot(
        name="fig13_1",
        caption="Catchability before and after the regression on assessed biomass.",
        figure=figure,
        data=curves,
        alt=" ".join(
            f"{label(name)}: the median is {number(summary.prior_median[name], 2)} before and "
            f"{number(summary['median'][name], 2)} after."
            for name in names
        ),
        rules=RULES,
    )


def regressions(study: Study) -> Plot | None:
    """Survey against assessed biomass."""
    pairs = study.read("regressions")
    if pairs.empty:
        return None
    slopes = study.catchability.slope.dropna()
    figure, axes = new_figure(1, len(slopes), height=3.0, squeeze=False)
    for panel, (name, slope) in zip(axes[0], slopes.items(), strict=True):
        rows = pairs[pairs.component == name]
        ends = np.array([0, rows.assessed_t.max() / 1000])
        panel.plot(rows.assessed_t / 1000, rows.swept_t / 1000, "o", color=BLUE)
        panel.plot(ends, slope * ends, color=VERMILION)
        panel.set(title=plot_label(name), xlabel="Assessed biomass (kt)", ylabel="Swept area (kt)")
        panel.set(xlim=(0, None), ylim=(0, None))
    return Plot(
        name="regressions",
        caption="Each year's swept-area biomass, averaged over seasons, against assessed biomass. "
        "The slope through the origin estimates catchability.",
        figure=figure,
        data=pairs,
        alt=" ".join(f"{label(name)} has slope {number(x, 2)}." for name, x in slopes.items()),
        rules=RULES,
    )


def group_biomass(study: Study) -> Plot:
    """Each group's biomass over all regions, with its intervals."""
    statistics = ("p2_5", "p25", "median", "p75", "p97_5")
    rows = pd.DataFrame({name: study.density("biomass", f"{name}_t") for name in statistics})
    rows = rows.xs("Total", level="region").query("median > 0")
    rows["printed"] = [study.printed_density("biomass", group, "Total") for group in rows.index]
    figure, panel = new_figure(height=2.8)
    at = np.arange(len(rows))
    panel.hlines(at, rows.p2_5, rows.p97_5, color=BLUE, lw=1, label="95% interval")
    panel.hlines(at, rows.p25, rows.p75, color=BLUE, lw=5, label="Quartiles")
    panel.plot(rows["median"], at, "|", color=VERMILION, ms=12, mew=2, label="Median")
    if not study.report.simulated:
        panel.plot(rows.printed, at + 0.25, **LINES["published"], label="Chapter")
    panel.set(xscale="log", xlabel="Biomass (g/m²)", ylim=(len(rows) - 0.4, -0.5))
    panel.set_yticks(at, map(plot_label, rows.index))
    legend_above(figure)
    return Plot(
        name="group_biomass",
        caption="Biomass by group over all regions.",
        figure=figure,
        data=rows.reset_index(),
        alt=" ".join(f"{label(name)}: {number(x)} g/m²." for name, x in rows["median"].items()),
        rules=RULES,
    )
