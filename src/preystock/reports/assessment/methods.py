"""The stock as each method that ran sees it."""

from collections.abc import Iterator

import pandas as pd

from preystock.config.models import CONVENTIONAL, PREDATION, STATE_SPACE_MODELS
from preystock.reports.assessment.case import Case
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, GREEN, LINES, PURPLE, VERMILION, legend_above, new_figure
from preystock.words import describe_series, number

_COLOURS = {"Catch-at-age": VERMILION, "Delay-difference": GREEN, "VPA": PURPLE}
_RULES = {"Delay-difference": "delay_difference", "VPA": "msvpa"}
_VPA_MODELS = {"single_species": CONVENTIONAL, "multispecies": PREDATION}
_PANELS = {"ssb_t": ("SSB (thousand t)", 1e3), "f": ("F", 1.0), "m2": ("M2", 1.0)}
_NOTES = {
    "Delay-difference": "The delay-difference model has one F and one M2 for all recruited fish.",
    "VPA": "The VPA's F is a mean over its fished ages. With predators it is the multispecies VPA, "
    "which has its own predators, residual mortality and evacuation rates.",
}

Runs = dict[tuple[str, str], pd.DataFrame]


def show_methods(case: Case) -> None:
    """Compare the methods, if more than one ran."""
    runs = {(method, model): rows[[*_PANELS]] for method, model, rows in _runs(case) if len(rows)}
    others = [method for method in _NOTES if any(method == ran for ran, _ in runs)]
    if not others:
        return
    rules = (*case.stock.rules, *(_RULES[method] for method in others))
    case.report.heading("Methods compared")
    case.report.text(
        "The methods share much of their data, so their agreement is not independent evidence. "
        + " ".join(_NOTES[method] for method in others)
    )
    case.report.show(_methods_plot(case, runs, rules), _methods_table(case, runs, rules))


def _runs(case: Case) -> Iterator[tuple[str, str, pd.DataFrame]]:
    models = [model for model in case.stock.fits if model not in STATE_SPACE_MODELS]
    for model in models:
        yield "Catch-at-age", model, case.stock.trajectory(model)
    if case.optional("delay_difference.{stock}"):
        for model in models:
            rows = case.stock.table("delay_difference", model, "trajectory")
            yield "Delay-difference", model, rows.set_index("year")
    if case.optional("msvpa.stocks.{stock}"):
        table = case.report.read("msvpa", "trajectory.csv").set_index("year")
        for name, model in _VPA_MODELS.items():
            yield "VPA", model, table[(table["stock"] == case.key) & (table["model"] == name)]


def _name(method: str, model: str) -> str:
    return f"{method}, {'with' if model == PREDATION else 'no'} predators"


def _methods_plot(case: Case, runs: Runs, rules: tuple[str, ...]) -> Plot:
    columns = [c for c in _PANELS if any(rows[c].max() > 0 for rows in runs.values())]
    figure, axes = new_figure(len(columns), height=0.6 + 1.6 * len(columns), sharex=True)
    for panel, column in zip(axes, columns, strict=True):
        title, size = _PANELS[column]
        for (method, model), rows in runs.items():
            if (model, column) != (CONVENTIONAL, "m2"):
                style = LINES[model] | {"color": _COLOURS[method], "lw": 1.2}
                panel.plot(rows[column] / size, label=_name(method, model), **style)
        if (truth := case.stock.true(column)) is not None:
            panel.plot(truth / size, label="Truth", color=BLACK, linestyle=":")
        panel.set(title=title, ylim=(0, None))
    legend_above(figure, columns=3)
    return Plot(
        name="methods",
        caption=f"{case.stock.label} by each method.",
        figure=figure,
        alt=" ".join(
            describe_series(f"{_name(*key)}: SSB", rows.index, rows["ssb_t"] / 1e3, "thousand t")
            for key, rows in runs.items()
        ),
        data=pd.concat(runs, names=["method", "model", "year"]).reset_index(),
        rules=rules,
    )


def _methods_table(case: Case, runs: Runs, rules: tuple[str, ...]) -> Table | None:
    shared = sorted(set.intersection(*(set(rows.index) for rows in runs.values())))
    if not shared:
        return None
    named = {_name(*key): rows for key, rows in runs.items()}
    if case.stock.truth is not None:
        named["Truth"] = case.stock.truth
    data = pd.DataFrame(
        {"method": name, "last_ssb_t": rows["ssb_t"][shared[-1]]}
        | {f"mean_{column}": rows[column][shared].mean() for column in _PANELS}
        for name, rows in named.items()
    )
    estimates = data["mean_ssb_t"].iloc[: len(runs)]
    return Table(
        name="methods_compared",
        caption=f"The methods over the years that they share, {shared[0]}–{shared[-1]}. The "
        f"largest mean SSB is {number(estimates.max() / estimates.min(), 2)} times the smallest.",
        data=data,
        headers={"last_ssb_t": f"SSB in {shared[-1]} (t)"},
        rules=rules,
    )
