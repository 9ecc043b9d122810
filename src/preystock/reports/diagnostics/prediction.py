"""Sections on what the model can predict: next year's indices, and its own simulated truth."""

import numpy as np
import pandas as pd

from preystock.diagnostics.statistics import interval_holds
from preystock.reports.diagnostics.section import (
    Section,
    Tables,
    failures,
    panels,
    quantities,
    succeeded,
)
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import (
    BLACK,
    BLUE,
    GREY,
    VERMILION,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.words import number, percent

_BIASED = 0.1


def hindcast_section(tables: Tables) -> Section:
    """One-year forecasts of each index, against its previous value."""
    title, forecasts, skill = "Hindcast skill", tables["hindcast"], tables["mase"]
    warnings = failures(forecasts, "The forecast of {year}")
    skill = skill.dropna(subset="mase")
    if skill.empty:
        verdict = "No forecast of an index could be scored in the last years."
        return Section(title, verdict, False if warnings else None, warnings=warnings)
    skilled = int((skill.mase < 1).sum())
    verdict = (
        f"The model forecasts {skilled} of {len(skill)} indices better than their previous value "
        f"does (median MASE {number(skill.mase.median(), 2)})."
        + (f" {len(warnings)} refits failed." if warnings else "")
    )
    table = Table(
        name="mase",
        caption="Mean absolute scaled error of the log forecasts.",
        data=skill,
        headers={"mase": "MASE"},
        digits=2,
        folded=True,
    )
    return Section(
        title,
        verdict,
        2 * skilled >= len(skill) and not warnings,
        "Each of the last years is forecast by a fit that ends in that year and has its catch but "
        "none of its indices. MASE below 1 beats repeating the previous observation. The check "
        "fails if a refit does, or if fewer than half of the indices have skill.",
        (_hindcast_plot(succeeded(forecasts), skill, verdict), table),
        warnings,
    )


def _hindcast_plot(forecasts: pd.DataFrame, skill: pd.DataFrame, alt: str) -> Plot:
    figure, panel = new_figure(height=1.3 + 0.25 * len(skill))
    scored = forecasts[forecasts.series.isin(skill.series)]
    row = scored.series.map({name: place for place, name in enumerate(skill.series)})
    for column, shift, style in (
        ("predicted", -0.15, {"color": VERMILION, "marker": "o", "label": "Model"}),
        ("previous", 0.15, {"color": BLUE, "marker": "x", "label": "Previous observation"}),
    ):
        panel.plot(np.log(scored[column] / scored.observed), row + shift, linestyle="none", **style)
    names = [f"{plot_label(s.series)} (MASE {number(s.mase, 2)})" for s in skill.itertuples()]
    panel.set_yticks(range(len(skill)), names)
    panel.set(xlabel="Log of forecast over observed", ylim=(len(skill) - 0.4, -0.6))
    panel.axvline(0, color=GREY, linewidth=0.8)
    legend_above(figure)
    return Plot(
        name="hindcast",
        caption="Errors of one-year forecasts; each mark is a year.",
        data=forecasts.drop(columns="failure"),
        figure=figure,
        alt=alt,
    )


def self_test_section(tables: Tables) -> Section:
    """Refits to data simulated from the fit."""
    title, runs = "Simulation self-test", tables["self_test"]
    warnings = failures(runs, "Simulation {run}")
    fitted = succeeded(runs)
    truth = fitted[fitted.run == 0].set_index("year")
    estimates = fitted[fitted.run > 0].set_index("year")
    if estimates.empty:
        verdict = "No refit to simulated data converged." if warnings else "No simulation was run."
        return Section(title, verdict, False if warnings else None, warnings=warnings)
    titles = quantities(truth)
    # Tables of the first release have one truth, in run 0.
    own = [f"true_{column}" for column in titles]
    true = estimates[own] if own[0] in estimates else truth.loc[estimates.index, list(titles)]
    errors = estimates[list(titles)] / true.to_numpy() - 1
    last = errors.ssb_t.loc[[truth.index[-1]]]
    overall = errors.ssb_t.groupby(estimates.run.to_numpy()).mean()
    low, high = (percent(error, signed=True) for error in last.quantile([0.05, 0.95]))
    verdict = (
        f"In {len(last)} refits to data simulated from the fit, the median error of SSB is "
        f"{percent(overall.median(), signed=True)} over all years and "
        f"{percent(last.median(), signed=True)} in the last, where 90% lie between "
        f"{low} and {high}.{_coverage(estimates)}"
        + (f" {len(warnings)} more failed." if warnings else "")
    )
    # A median's standard error is about 1.25 times a mean's.
    noise = 2 * 1.25 * np.nan_to_num(overall.sem())
    return Section(
        title,
        verdict,
        bool(abs(overall.median()) <= max(_BIASED, noise) and len(warnings) <= len(last) / 9),
        "The fit is taken as the truth, any random effects and then new data are drawn with the "
        "errors that it assumes, and it is refitted. The check fails if more than a tenth of the "
        "refits do, or if the median "
        f"error of SSB over all years is beyond both {percent(_BIASED)} and twice its SE.",
        (_self_test_plot(errors, titles, verdict),),
        warnings,
    )


def _coverage(estimates: pd.DataFrame) -> str:
    if "ssb_se_t" not in estimates or (rows := estimates.dropna(subset="ssb_se_t")).empty:
        return ""
    held = interval_holds(*(rows[name].to_numpy() for name in ("ssb_t", "ssb_se_t", "true_ssb_t")))
    return f" The 90% intervals hold the true SSB in {percent(held.mean())} of all years."


def _self_test_plot(errors: pd.DataFrame, titles: dict[str, str], alt: str) -> Plot:
    figure, axes = panels(len(titles))
    bands = errors.groupby("year").quantile([0.05, 0.5, 0.95]).rename_axis(["year", "quantile"])
    for panel, (column, title) in zip(axes, titles.items(), strict=True):
        band = 100 * bands[column].unstack()
        panel.fill_between(
            band.index,
            band[0.05],
            band[0.95],
            color=BLUE,
            alpha=0.25,
            linewidth=0,
            label="90% of refits",
        )
        panel.plot(band[0.5], color=BLUE, label="Median")
        panel.axhline(0, color=BLACK, linewidth=0.8)
        panel.set_title(title.partition(" (")[0])
    figure.supylabel("Error (%)")
    legend_above(figure)
    return Plot(
        name="self_test",
        caption="Relative errors of refits to data simulated from the fit.",
        data=bands.add_suffix("_relative_error").reset_index(),
        figure=figure,
        alt=alt,
    )
