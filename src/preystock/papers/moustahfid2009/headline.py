"""Which step, input or weight gives the paper's ratio of SSBs, and its collapse in the 1970s?"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from preystock.assessment.walk import STEPS
from preystock.config.models import CONVENTIONAL, PLAIN_MODELS, PREDATION
from preystock.papers.marks import marked
from preystock.papers.moustahfid2009.claims import COLLAPSE, COLLAPSE_YEARS
from preystock.papers.moustahfid2009.items import published_marks
from preystock.papers.moustahfid2009.study import Study
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import (
    BLACK,
    COLOURS,
    GREEN,
    LINES,
    ORANGE,
    PURPLE,
    legend_above,
    new_figure,
)
from preystock.words import describe_series, label, listed, number, percent

_RULES = ("walk",)
_RATIOS = (2, 3)
_RUNS = {"as_published": "As published", "default": "Best practice"}
_HEADERS = {
    "ratio": "Median ratio",
    "fall": "1976 over 1972",
    "gives_ratio": "Ratio of 2 to 3",
    "gives_collapse": "Falls by a third",
    "plus_group_share": "SSB in plus group",
    "oldest_selectivity": "Its selectivity",
    "final_ssb_kt": "Final SSB (kt)",
}
_LOOKS: dict[str, dict[str, Any]] = {
    CONVENTIONAL: LINES[CONVENTIONAL] | {"label": "Conventional"},
    "same_recruits": {"color": GREEN, "linestyle": "-.", "label": "Residual M, same recruits"},
    "control": {"color": PURPLE, "linestyle": ":", "label": "Residual M, refitted"},
    "predators_added": {"color": ORANGE, "linewidth": 0.8, "label": "Predators added to M"},
    PREDATION: LINES[PREDATION] | {"label": "Predation"},
}


def _summary(rows: pd.DataFrame, conventional: pd.DataFrame) -> dict[str, object]:
    ssb, base = (table.set_index("year")["ssb_t"] for table in (rows, conventional))
    ratio = (ssb / base).median()
    before, after = ssb.reindex(COLLAPSE_YEARS)
    return {
        "final_ssb_kt": ssb.iloc[-1] / 1e3,
        "ratio": ratio,
        "gives_ratio": _RATIOS[0] <= ratio <= _RATIOS[1],
        "fall": after / before,
        "gives_collapse": after / before <= COLLAPSE,
    }


def _steps(study: Study) -> pd.DataFrame:
    rows = {}
    for run, table in study.stock.table("runs", "walk_steps").groupby("run", sort=False):
        for step, own in table.groupby("step", sort=False):
            held = own[["plus_group_share", "oldest_selectivity"]].iloc[0].to_dict()
            rows[run, step] = _summary(own, table.query(f"step == {CONVENTIONAL!r}")) | held
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["run", "step"])


def _choices(study: Study) -> pd.DataFrame:
    rows = {}
    for choice, own in study.stock.table("runs", "walk_choices").groupby("choice", sort=False):
        flawed = own.dropna(subset="problem").fillna({"model": CONVENTIONAL})
        problems = flawed.groupby("model")["problem"].first()
        problem = " ".join(f"{label(model)}: {text}" for model, text in problems.items())
        conventional, predation = (own[own["model"] == m] for m in PLAIN_MODELS)
        found = _summary(predation, conventional) if len(predation) else {}
        rows[choice] = {"gives_ratio": False, "gives_collapse": False, **found, "problem": problem}
    columns = ["final_ssb_kt", "ratio", "gives_ratio", "fall", "gives_collapse", "problem"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("choice")


def explanation(study: Study) -> Iterator[str]:
    """Say what the walk shows."""
    steps = _steps(study).loc["as_published"]
    ratio, fall = (
        steps["ratio"].map(number),
        (steps["fall"] - 1).map(lambda x: percent(x, signed=True)),
    )
    paper = {m: study.printed("Figure 10", f"mean recruitment, {m}") for m in study.stock.fits}
    yield (
        "The predation model makes two changes: it adds predators, and it lowers the natural "
        "mortality of the adults, which predators hardly eat. The lower M alone, on the "
        f"conventional fit's recruits and catches, gives {ratio['same_recruits']} times the SSB, "
        f"with a change of {fall['same_recruits']} from 1972 to 1976. The paper's two fits also "
        f"have similar recruitment ({paper[PREDATION]:g} and {paper[CONVENTIONAL]:g} billion a "
        f"year), so this step {'can' if steps.at['same_recruits', 'gives_ratio'] else 'cannot'} "
        "account for its ratio without any predator."
    )
    yield (
        f"That replay is not a fit. Refitted to the public data, the same control gives "
        f"{ratio['control']} times the SSB (change {fall['control']}); predators alone give "
        f"{ratio['predators_added']}, and both together {ratio[PREDATION]} (change "
        f"{fall[PREDATION]})."
    )
    if len(choices := _choices(study)):
        yield _over_choices(choices)
    if len(profile := study.stock.table("runs", "scale_profile")):
        top = profile.iloc[-1]
        terms = top[["indices", "catch_ages", "prey_ages", "other_terms"]]
        yield (
            f"Forcing the predation model's final SSB up to {number(top.final_ssb_t / 1e3)} "
            f"thousand t gives a median ratio of {number(top.median_ratio)}. It raises the "
            f"objective by {number(top.objective, 2)}; the {label(terms.idxmax()).lower()} rise by "
            f"{number(terms.max(), 2)}."
        )


def _over_choices(choices: pd.DataFrame) -> str:
    def which(chosen: pd.Series) -> str:
        return listed(f"“{name}”" for name in choices.index[chosen]) or "none"

    ratios, collapse = choices["ratio"].dropna(), choices["gives_collapse"].astype(bool)
    if ratios.empty:
        return f"None of {len(choices)} other choices gave a fit."
    return (
        f"Over {len(choices)} other weights, inputs and priors, the ratio runs from "
        f"{number(ratios.min())} to {number(ratios.max())} (“{ratios.idxmax()}”). Those that give "
        f"2 to 3: {which(choices['gives_ratio'].astype(bool))}. Those that lose the collapse: "
        f"{which(~collapse & choices['fall'].notna())}."
    )


def steps_plot(study: Study) -> Plot:
    """SSB at each step, under both sets of weights."""
    data = study.stock.table("runs", "walk_steps")[["run", "step", "year", "ssb_t"]]
    figure, axes = new_figure(1, 2, height=3.8, sharey=True)
    sentences = []
    for panel, (run, title) in zip(axes, _RUNS.items(), strict=True):
        for step, look in _LOOKS.items():
            ssb = data[(data["run"] == run) & (data["step"] == step)].set_index("year")["ssb_t"]
            panel.plot(ssb / 1e3, **look)
            if run == "as_published":
                sentences.append(describe_series(look["label"], ssb.index, ssb / 1e3, "thousand t"))
        panel.set(title=title, xlabel="Year")
    axes[0].set(ylabel="Spawning biomass (thousand t)", ylim=(0, None))
    legend_above(figure, columns=3)
    caption = "From the conventional to the predation model, one change at a time."
    plot = Plot(
        name="walk",
        caption=caption,
        figure=figure,
        alt=" ".join(sentences),
        data=data,
        rules=_RULES,
    )
    marks = published_marks(study.printed, "" if study.report.simulated else "fig09")
    return marked(plot, [mark._replace(panel=panel) for mark in marks for panel in (0, 1)])


def steps_table(study: Study) -> Table:
    """The same steps in numbers."""
    data = _steps(study).rename(index=_RUNS, level="run").rename(index=STEPS, level="step")
    caption = (
        "Each step against the conventional model of its run. A lower M leaves more old fish than "
        "the catch shows, and a fit can hide them in a plus group that the fishery hardly selects."
    )
    return Table(
        name="walk_steps",
        caption=caption,
        data=data.reset_index(),
        headers=_HEADERS,
        digits=2,
        rules=_RULES,
    )


def choices_table(study: Study) -> Table | None:
    """The predation model against the conventional one, under each other choice."""
    if (data := _choices(study)).empty:
        return None
    caption = (
        "The as-published predation model with one choice changed, against the conventional model "
        "under the same choice. No run takes its settings from this table."
    )
    return Table(
        name="walk_choices",
        caption=caption,
        data=data.reset_index(),
        headers=_HEADERS,
        digits=2,
        rules=_RULES,
    )


def profile_plot(study: Study) -> Plot | None:
    """What resists a larger stock."""
    if (data := study.stock.table("runs", "scale_profile")).empty:
        return None
    figure, (rises, ratios) = new_figure(1, 2, height=3.2)
    ssb = data["final_ssb_t"] / 1e3
    rises.plot(ssb, data["objective"], "o-", color=BLACK, label="Whole objective")
    terms = ("indices", "catch_ages", "prey_ages", "other_terms")
    for term, colour, dashes in zip(terms, COLOURS, ("--", "-.", ":", "-"), strict=False):
        rises.plot(ssb, data[term], color=colour, ls=dashes, lw=1, label=label(term))
    ratios.plot(ssb, data["median_ratio"], "o-", color=BLACK)
    ratios.axhspan(*_RATIOS, color="0.9", label="Published ratio")
    rises.set(xlabel="Final SSB (thousand t)", ylabel="Rise in the objective")
    ratios.set(xlabel="Final SSB (thousand t)", ylabel="Median ratio of SSBs", ylim=(0, None))
    legend_above(figure, columns=3)
    return Plot(
        name="scale_profile",
        caption="The as-published predation model with its final SSB held at several values. The "
        "paper's weights overstate the indices' precision, so the rises are no confidence limits.",
        figure=figure,
        alt=f"From {number(ssb.iloc[0])} to {number(ssb.iloc[-1])} thousand t, the ratio goes from "
        f"{number(data['median_ratio'].iloc[0])} to {number(data['median_ratio'].iloc[-1])}.",
        data=data,
        rules=_RULES,
    )
