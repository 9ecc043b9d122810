"""Tables 1 to 3 and Figures 3 and 4: from stomachs to predation mortality."""

from typing import Any

import numpy as np
import pandas as pd

from preystock.compensation.mortality import m2_trend
from preystock.compensation.projection import MILLIONS_PER_BILLION, on_curve
from preystock.papers.overholtz1991.arithmetic import (
    AGES,
    OUTLYING_YEAR,
    paper_mortality,
    peak,
    predation_curve,
)
from preystock.papers.overholtz1991.study import Study
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, BLUE, LINES, VERMILION, legend_above, new_figure
from preystock.words import in_words, label, number

_RULES = ("compensation_ration",)
PREDATORS = ("silver_hake", "atlantic_cod", "spiny_dogfish")
PERIODS = {(1973, 1976): "1973-76", (1977, 1980): "1977-80"}


def table1(study: Study) -> Table:
    """Diet shares and stomachs."""
    printed = pd.DataFrame(
        {
            "predator": name,
            "first_year": first,
            "last_year": last,
            "paper_share_percent": study.printed("Table 1", f"{in_words(name)} diet share, {text}"),
            "paper_stomachs": study.printed("Table 1", f"{in_words(name)} stomachs, {text}"),
        }
        for name in PREDATORS
        for (first, last), text in PERIODS.items()
    )
    rows = study.read("diets").merge(printed, how="left")
    rows = rows.assign(predator=rows.predator.map(label), share_percent=100 * rows.diet_share)
    columns = ["share_percent", "paper_share_percent", "stomachs", "paper_stomachs", "share_source"]
    return Table(
        name="table1",
        caption="The stock's share by weight of each predator's diet, and the stomachs examined.",
        data=rows[["predator", "first_year", "last_year", *columns]],
        rules=_RULES,
    )


def ration_terms(study: Study) -> Table:
    """The factors of equation 1."""
    rows = study.read("consumption")
    factors = ["biomass_t", "daily_ration", "diet_share", "residence_days", "consumption_t"]
    return Table(
        name="ration_terms",
        caption="Equation 1: consumption is the product of the four columns before it.",
        data=rows[["predator", "year", *factors]].assign(predator=rows.predator.map(label)),
        rules=_RULES,
        folded=True,
    )


def table2(study: Study) -> Table:
    """Numbers eaten and landed."""
    columns = ["eaten_millions", "landed_millions"]
    printed = paper_mortality(study.printed).set_index(["year", "age"])[columns]
    rows = study.mortality.set_index(["year", "age"])[columns].join(printed.add_prefix("paper_"))
    rows.insert(2, "total_millions", rows[columns].sum(axis=1))
    return Table(
        name="table2",
        caption="Fish eaten and landed, by age, beside the paper's.",
        data=rows.reset_index().sort_values(["age", "year"]),
        rules=_RULES,
    )


def table3(study: Study) -> Table:
    """Mortality rates."""
    printed = paper_mortality(study.printed)[
        ["year", "age", "printed_z", "printed_f", "printed_m2"]
    ]
    rows = study.mortality[["year", "age", "z", "f", "m2", "m1"]].merge(printed, how="left")
    return Table(
        name="table3",
        caption="Mortality rates (per year) from the VPA on landings plus consumption, beside the "
        "paper's.",
        data=rows.sort_values(["age", "year"]),
        headers={"printed_z": "Printed Z"},
        digits=2,
        rules=_RULES,
    )


def table3_redone(study: Study) -> Table:
    """The paper's Table 3 from its Table 2."""
    rows = paper_mortality(study.printed).drop(columns=["eaten_millions", "landed_millions"])
    return Table(
        name="mortality_from_paper",
        caption="The paper's Table 3, redone from its Table 2. F and M2 divide the printed Z less "
        "M1. Z comes from a VPA that starts at each cohort's last printed Z.",
        data=rows.sort_values(["age", "year"]),
        headers={"printed_z": "Printed Z"},
        basis="paper",
        folded=True,
    )


def fig03(study: Study) -> Plot:
    """M2 against year-class size, from the paper's tables and from the dataset."""
    paper = paper_mortality(study.printed)
    sources = {"Paper": paper.assign(m2=paper.printed_m2), "This dataset": study.mortality}
    figure, axes = new_figure(2, 2, height=5.2)
    frames, sentences = [], []
    for panels, letters, (source, table) in zip(axes, ("AB", "CD"), sources.items(), strict=True):
        ages = AGES if source == "Paper" else study.ration.prey_ages
        for panel, letter, age in zip(panels, letters, ages, strict=True):
            rows = table[table.age == age]
            panel.set(title=f"{letter}  {source}, age {age}", xlabel="Year class (billions)")
            _scatter(panel, rows)
            sentences.append(f"{source}, age {age}: {_trend(panel, rows, '-', 'All years')}.")
            if letter in "AC":
                kept = rows[rows.year != OUTLYING_YEAR]
                _trend(panel, kept, "--", f"Without {OUTLYING_YEAR}")
            panel.set(ylabel="M2 (per year)", xlim=(0, None), ylim=(0, 1.45 * rows.m2.max() or 1))
            panel.legend(loc="upper left")
            frames.append(rows[["year", "age", "numbers_millions", "m2"]].assign(source=source))
    return Plot(
        name="fig03",
        caption="Predation mortality against year-class size, labelled by year. In A and B the "
        "sizes are recovered from the paper's Tables 2 and 3 by the catch equation.",
        figure=figure,
        data=pd.concat(frames),
        alt=" ".join(sentences),
        rules=_RULES,
    )


def _scatter(panel: Any, rows: pd.DataFrame) -> None:
    billions = rows.numbers_millions / MILLIONS_PER_BILLION
    panel.plot(billions, rows.m2, "o", color=VERMILION, clip_on=False)
    # Points that nearly coincide share one label.
    labels: dict[tuple[float, float], list[str]] = {}
    near = 0.16 * billions.max(), 0.08 * rows.m2.max()
    for year, x, y in zip(rows.year, billions, rows.m2, strict=True):
        close = (at for at in labels if abs(at[0] - x) <= near[0] and abs(at[1] - y) <= near[1])
        labels.setdefault(next(close, (x, y)), []).append(f"{year % 100:02}")
    for at, years in labels.items():
        panel.annotate(", ".join(years), at, (3, 4), textcoords="offset points", size=7)
    panel.margins(x=0.14)


def _trend(panel: Any, rows: pd.DataFrame, style: str, name: str) -> str:
    trend = m2_trend(rows.numbers_millions, rows.m2)
    ends = rows.numbers_millions.agg(["min", "max"]) / MILLIONS_PER_BILLION
    text = f"R = {number(trend.r, 2)}, P = {number(trend.p, 2)}"
    panel.plot(
        ends, trend.intercept + trend.slope * ends, style, color=BLUE, label=f"{name}: {text}"
    )
    return text


def fig04(study: Study) -> Plot:
    """The predation curves of equation 7."""
    billions = np.linspace(0, 10, 101)
    paper = paper_mortality(study.printed)
    figure, axes = new_figure(1, 2, height=2.9, sharey=True)
    frames, sentences = [], []
    for panel, age in zip(axes, AGES, strict=True):
        curve = predation_curve(study.printed, age)
        m2, rows = on_curve(curve, billions), paper[paper.age == age]
        panel.plot(billions, m2, color=VERMILION, label="Equation 7")
        sizes = rows.numbers_millions / MILLIONS_PER_BILLION
        panel.plot(sizes, rows.printed_m2, **LINES["published"], label="Table 3")
        stated = study.printed("Figure 4", f"peak M2, age {age}")
        panel.axhline(stated, color=BLACK, ls=":", lw=1, label="Peak stated in the text")
        panel.set(title=f"Age {age}", xlabel="Year class (billions)", ylim=(0, 1.08))
        frames.append(pd.DataFrame({"age": age, "year_class_billions": billions, "m2": m2}))
        at, height = peak(curve)
        sentences.append(f"At age {age}, M2 peaks at {height:.2f} with {at:.1f} billion fish.")
    axes[0].set_ylabel("M2 (per year)")
    legend_above(figure)
    return Plot(
        name="fig04",
        caption="Predation mortality as the paper's Table 4 makes it depend on year-class size. "
        "No estimate comes from a year class above 3 billion.",
        figure=figure,
        data=pd.concat(frames),
        alt=" ".join(sentences),
        basis="paper",
    )
