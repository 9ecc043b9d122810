"""How far the results move under other choices."""

import numpy as np

from preystock.diagnostics.profiling import INTERVAL_RISE
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock.results import StockResults
from preystock.reports.style import GREY, LINES, legend_above, new_figure
from preystock.words import label, number


def sensitivity_table(stock: StockResults, name: str) -> Table:
    """List the fits under each choice."""
    data = stock.table("sensitivity")
    # A choice about one model leaves the others as they were.
    data = data[~(data.drop(columns=["kind", "choice"]).duplicated() & data["objective"].notna())]
    columns = ["choice", "model", "mean_ssb_t", "final_ssb_t", "final_ssb_cv", "mean_m2"]
    columns += ["steepness", "f40", "limit_ssb_t", "msy_t"]
    columns += ["problem"] * bool(data["problem"].notna().any())
    return Table(
        name=name,
        caption=f"{stock.label} refitted under other choices, one at a time. MSY is the "
        "fishery's. A dash is a result that does not exist.",
        data=data.filter(columns),
        headers={"f40": "F40%", "limit_ssb_t": "SSB limit (t)"},
        digits=2,
        rules=("sensitivity",),
    )


def consumption_sensitivity_table(stock: StockResults, name: str) -> Table:
    """List consumption under each choice."""
    data = stock.table("consumption_sensitivity")
    columns = ["description", "all_ages_t", "ratio_to_base", "consumption_t"]
    return Table(
        name=name,
        caption=f"Mean yearly consumption of {stock.label} under other choices: of all ages in the "
        "years with stomachs, and of the model's ages in all its years.",
        data=data[columns + ["note"] * bool(data["note"].notna().any())],
        headers={"description": "Choice", "consumption_t": "In the model (t)"},
        rules=("consumption",),
    )


def steepness_plot(stock: StockResults, name: str) -> Plot:
    """Plot the fit and MSY against steepness."""
    data = stock.table("steepness_profile")
    figure, (fit, msy) = new_figure(1, 2, height=3.0)
    sentences = []
    for model, rows in data.groupby("model"):
        style = {"marker": "o", **LINES[model]}
        fit.plot(rows["steepness"], rows["objective_rise"], label=f"{label(model)} model", **style)
        msy.plot(rows["steepness"], rows["msy_t"] / 1e3, **style)
        allowed = rows[rows["objective_rise"] < INTERVAL_RISE]
        yields = allowed["msy_t"] / 1e3
        sentences.append(
            f"The {model} model allows steepness from {allowed['steepness'].min():.2f} to "
            f"{allowed['steepness'].max():.2f}, with MSY from {number(yields.min())}"
            f" to {number(yields.max())} thousand t."
        )
    fit.axhline(INTERVAL_RISE, color=GREY, lw=0.8)
    span = (np.floor(10 * data["steepness"].min()) / 10 - 0.03, 1.02)
    fit.set(xlabel="Steepness", ylabel="Rise in the objective", xlim=span, ylim=(0, None))
    msy.set(xlabel="Steepness", ylabel="MSY (thousand t)", xlim=span, ylim=(0, None))
    legend_above(figure)
    return Plot(
        name=name,
        caption="The profile over steepness, without its prior. The data do not reject values "
        "below the grey line. A missing point has no MSY, or did not converge.",
        figure=figure,
        alt=" ".join(sentences),
        data=data[["model", "steepness", "objective_rise", "fmsy", "msy_t", "problem"]],
        rules=("sensitivity",),
    )
