"""Table 4 and Figures 5 and 6: the model's inputs, its sensitivity and its validation."""

import numpy as np
import pandas as pd

from preystock.papers.overholtz1991.study import STYLES, Study
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, GREEN, LINES, VERMILION, legend_above, new_figure
from preystock.words import number, percent

RULES = ("compensation",)
ALL_MECHANISMS = "maturity + growth + predation"
_VALIDATED = {"catch_t": "Catch", "biomass_t": "Biomass"}


def parameters(study: Study) -> pd.DataFrame:
    """The configured parameters, laid out as the paper's Table 4."""
    mechanisms, first_age = study.settings.mechanisms, study.stock.ages[0]
    curve = study.settings.recruitment.curve
    rows: list[tuple[str, int, float, float, float]] = [
        ("weight" if age == first_age else "growth", age, line.intercept, line.slope, np.nan)
        for age, line in mechanisms.growth.items()
    ]
    rows.append(("recruitment", first_age, curve.a, curve.b, curve.k))
    rows += [
        ("maturity", age, x.intercept, x.slope, np.nan) for age, x in mechanisms.maturity.items()
    ]
    rows += [("predation", age, x.a, x.b, x.k) for age, x in mechanisms.predation.items()]
    return pd.DataFrame(rows, columns=["process", "age", "a", "b", "K"])


def table4(study: Study) -> Table:
    """The parameters that were used."""
    return Table(
        name="table4",
        caption="The simulation's parameters, as configured; the defaults are the paper's. Slopes "
        "carry their sign and are added. Weight and growth (kg) take millions of fish, predation "
        "takes billions, and recruitment (millions) and maturity take kt of SSB.",
        data=parameters(study),
        headers={"a": "a", "b": "b"},
        digits=4,
        basis="quoted",
    )


def dataset_inputs(study: Study) -> Table:
    """What the paper omits."""
    first, last = study.settings.reference_years
    return Table(
        name="dataset_inputs",
        caption=f"Inputs that the paper omits: the conventional model's numbers on 1 January "
        f"{study.settings.start_year}, its mean selectivity and the mean catch weights in "
        f"{first}–{last}, and the weights of the year before the start, from which fish grow. "
        "Maturity is the standard model's.",
        data=study.read("inputs"),
        rules=RULES,
    )


def sensitivity_cases(study: Study) -> list[tuple[str, str, int]]:
    """The three outcomes of Figure 5: name, column and year."""
    start = study.settings.start_year
    return [
        ("catch", "catch_change", start),
        ("SSB", "ssb_change", start + 1),
        ("SSB", "ssb_change", study.last_short_year),
    ]


def fig05(study: Study) -> Plot:
    """Every combination of mechanisms against the standard model."""
    changes = study.read("sensitivity").set_index(["year", "mechanisms"])
    figure, axes = new_figure(1, 3, height=3.0, sharey=True, sharex=True)
    frames, sentences = [], []
    for panel, (name, column, year) in zip(axes, sensitivity_cases(study), strict=True):
        values = changes[column].xs(year)
        names = [f"{letter}  {text}" for letter, text in zip("ABCDEFG", values.index, strict=True)]
        bars = panel.barh(names, 100 * values, color=VERMILION)
        panel.bar_label(bars, [percent(v, signed=True) for v in values], padding=2, size=7)
        panel.axvline(0, color=BLACK, lw=0.8)
        panel.set(title=f"{name[0].upper()}{name[1:]} in {year}", xlabel="Change (%)", xmargin=0.5)
        panel.use_sticky_edges = False
        frames.append(values.rename("change").reset_index().assign(quantity=name, year=year))
        together = percent(values[ALL_MECHANISMS], signed=True)
        sentences.append(f"Together the mechanisms change {name} in {year} by {together}.")
    axes[0].invert_yaxis()
    return Plot(
        name="fig05",
        caption="The change from the standard model that each combination of mechanisms makes, "
        f"at F = {study.settings.low_f:g}. Predation brings the scaled recruitment with it.",
        figure=figure,
        data=pd.concat(frames),
        alt=" ".join(sentences),
        rules=RULES,
    )


def fig06(study: Study) -> Plot:
    """The past, replayed."""
    rows = study.validation()
    models = {
        "observed": ("Reported catch, assessed biomass", {"color": BLACK, "linestyle": "--"}),
        "density_dependent": ("Density-dependent", STYLES["density_dependent"]),
        "scaled_recruits": ("Scaled recruits only", {"color": GREEN, "linestyle": "-."}),
    }
    figure, axes = new_figure(1, 2, height=3.1)
    for panel, (column, title) in zip(axes, _VALIDATED.items(), strict=True):
        for model, (name, style) in models.items():
            own = rows[rows.model == model]
            panel.plot(own.year, own[column] / 1000, **style, label=name)
        panel.set(title=title, xlabel="Year", ylabel="kt", ylim=(0, None))
        panel.locator_params(axis="x", integer=True, nbins=6)
    if (truth := study.report.truth("trajectory")) is not None:
        truth = truth[(truth.stock == study.settings.stock) & truth.year.isin(rows.year)]
        axes[1].plot(truth.year, truth.biomass_t / 1000, **LINES["truth"], label="Truth")
        rows = pd.concat([rows, truth[["year", "biomass_t"]].assign(model="truth")])
    legend_above(figure)
    return Plot(
        name="fig06",
        caption="Past years replayed with the conventional model's F and its recruits times "
        f"{study.settings.mechanisms.applied_scale:g}, with and without the three mechanisms.",
        figure=figure,
        data=rows,
        alt=" ".join(
            f"{models[model][0]}: {title.lower()} is "
            f"{number(study.validation_ratio(model, column))} times the observed."
            for model in ("density_dependent", "scaled_recruits")
            for column, title in _VALIDATED.items()
        ),
        rules=RULES,
    )
