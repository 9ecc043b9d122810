"""The bootstrap's intervals beside those that take consumption as exact, and their sources."""

import numpy as np
import pandas as pd

from preystock.config.models import PREDATION, STATE_SPACE
from preystock.files import read_json
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.wording import between
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, LINES, VERMILION, legend_above, new_figure
from preystock.words import in_words, label, number, percent

_SERIES = {
    "consumption_t": ("Consumption (thousand t)", 1e3),
    "m2": ("M2", 1.0),
    "ssb_t": ("SSB (thousand t)", 1e3),
}
_QUANTITIES = {
    "mean_consumption_t": "Mean consumption (t)",
    "recent_m2": "Recent M2",
    "ssb_t": "Last SSB (t)",
    "f": "Last F",
    "f40_f": "F40%",
    "f40_ssb_t": "SSB at F40% (t)",
    "f40_yield_t": "Yield at F40% (t)",
    "msy_f": "FMSY",
    "msy_yield_t": "MSY (t)",
}
_SOURCES = {
    "abundance": "predator abundance",
    "stomachs": "stomach contents",
    "evacuation": "evacuation rate",
    "calibration": "vessel calibration",
    "estimation": "the fit's other data",
}


def show_uncertainty(case: Case) -> None:
    """Show the bootstrap, or say what the intervals lack without it."""
    report = case.report
    report.text(
        "The conventional model's intervals and probabilities come from the fit's curvature: "
        "parameters are drawn from its normal approximation."
        + " So do a state-space model's, whose draws hold its random effects too."
        * (STATE_SPACE in case.stock.fits)
    )
    if case.eaten and not case.bootstrapped:
        report.warn(
            "The predation model's also come from its curvature, because no bootstrap was run. "
            "They miss errors that "
            "all years of consumption share, and are too narrow."
            + " Add a bootstrap section."
            * case.sampled
        )
    if not case.bootstrapped:
        return
    outcome = read_json(case.stock.folder / "bootstrap" / "summary.json")
    report.text(
        f"The predation model's come from {outcome['replicates']:,} bootstrap replicates, of "
        f"which {outcome['failed']} failed. Each resamples tows with their stomachs, draws the "
        "other inputs of consumption, refits the model and adds the fit's own error."
    )
    report.warn(*outcome["warnings"])
    intervals = case.stock.table("bootstrap", "intervals")
    report.show(_intervals_plot(case, intervals), _intervals_table(case, intervals))
    report.show(_shares_table(case))


def final_ssb_sentence(case: Case) -> str:
    """Give both intervals of the last SSB, and the largest source of its error."""
    row = _headline(case, case.stock.table("bootstrap", "intervals")).loc["ssb_t"]
    text = (
        f"With the error of consumption carried through, the {percent(row.level)} interval of the "
        f"predation model's SSB is {between(row.lower, row.upper)} t; with consumption taken as "
        f"exact it is {between(row.exact_lower, row.exact_upper)} t."
    )
    shares = case.stock.table("bootstrap", "variance_shares").dropna(subset="share")
    shares = shares[(shares["quantity"] == "ssb_t") & (shares["source"] != "estimation")]
    if shares.empty:
        return text
    top = shares.loc[shares["share"].idxmax()]
    return (
        f"{text} Consumption's inputs give {percent(shares['share'].sum())} of the variance, "
        f"led by {_source(top.source)} ({percent(top.share)})."
    )


def _source(name: str) -> str:
    return _SOURCES.get(name, in_words(name))


def _headline(case: Case, intervals: pd.DataFrame) -> pd.DataFrame:
    last = intervals[intervals["year"].isna() | (intervals["year"] == case.settings.years[1])]
    return last.set_index("quantity").reindex([*_QUANTITIES]).dropna(subset="estimate")


def _intervals_table(case: Case, intervals: pd.DataFrame) -> Table:
    rows = _headline(case, intervals)
    exact = rows["exact_lower"].where(rows["exact_upper"] > rows["exact_lower"])
    data = {
        "quantity": rows.index.map(_QUANTITIES),
        "estimate": rows["estimate"],
        "bootstrap": list(map(between, rows["lower"], rows["upper"])),
        "consumption_exact": list(map(between, exact, rows["exact_upper"])),
        "replicates": rows["replicates"],
    }
    return Table(
        name="intervals",
        caption=f"The predation model's {percent(rows['level'].iloc[0])} intervals, from the "
        "bootstrap and with consumption taken as exact, and the replicates that define each.",
        data=pd.DataFrame(data),
        rules=("bootstrap",),
    )


def _intervals_plot(case: Case, intervals: pd.DataFrame) -> Plot:
    figure, axes = new_figure(len(_SERIES), height=5.4, sharex=True)
    sentences = []
    for panel, (quantity, (title, size)) in zip(axes, _SERIES.items(), strict=True):
        rows = intervals[intervals["quantity"] == quantity].set_index("year")
        rows = rows[["estimate", "lower", "upper", "exact_lower", "exact_upper"]] / size
        # Steps keep the band of a year whose neighbours are missing.
        edges = np.append(rows.index - 0.5, rows.index[-1] + 0.5)
        band = {"fill": True, "color": VERMILION, "alpha": 0.25, "lw": 0, "label": "Bootstrap"}
        panel.stairs(rows["upper"].fillna(0), edges, baseline=rows["lower"].fillna(0), **band)
        panel.plot(rows["estimate"], marker=".", ms=3, label="Estimate", **LINES[PREDATION])
        if quantity != "consumption_t":
            panel.plot(rows[["exact_lower", "exact_upper"]], color=BLACK, lw=0.6, ls="--")
            panel.plot([], color=BLACK, lw=0.6, ls="--", label="Consumption taken as exact")
        if (truth := case.stock.true(quantity)) is not None:
            panel.plot(truth / size, label="Truth", **LINES["truth"])
        panel.set(title=title, ylim=(0, None))
        last = rows.dropna(subset="estimate").iloc[-1]
        sentences.append(
            f"{title} in {last.name:.0f} is {number(last.estimate)}, with a bootstrap interval of "
            f"{between(last.lower, last.upper)}."
        )
    axes[-1].locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
    legend_above(figure)
    return Plot(
        name="intervals_by_year",
        caption=f"The predation model, with {percent(intervals['level'].iloc[0])} intervals.",
        figure=figure,
        alt=" ".join(sentences),
        data=intervals[intervals["quantity"].isin([*_SERIES])],
        rules=("bootstrap",),
    )


def _shares_table(case: Case) -> Table | None:
    shares = case.stock.table("bootstrap", "variance_shares").dropna(subset="share")
    if shares.empty:
        return None
    wide = shares.pivot_table("share", "source", "quantity")
    wide = wide[[name for name in _QUANTITIES if name in wide and not name.startswith("msy")]]
    wide = (100 * wide.loc[wide.mean(axis=1).sort_values(ascending=False).index]).round()
    return Table(
        name="variance_shares",
        caption="Each source's share of the variance, in per cent, found by varying it alone. "
        "More tows would shrink those of abundance and temperature, and more stomachs that of "
        "their contents; the evacuation rate needs feeding experiments.",
        data=wide.rename(lambda name: label(_source(name))).reset_index(),
        headers={name: text.removesuffix(" (t)") for name, text in _QUANTITIES.items()},
        rules=("bootstrap",),
    )
