"""Figures 1 and 2: the stock's history, and the fish that predators take from it."""

from typing import Any

import numpy as np
import pandas as pd

from preystock.consumption.ages import PreyAges
from preystock.consumption.stomachs import within_recipe
from preystock.papers.overholtz1991.study import Study
from preystock.reports.exhibits import Plot
from preystock.reports.style import BLUE, COLOURS, LINES, new_figure
from preystock.words import describe_series, number, percent

MATURITY_YEARS = (1981, 1986)
PREY_YEARS = (1982, 1984)
PRINTED_MATURITY = {2: (1981, 1983), 3: (1983, 1984, 1986)}


def _long(panel: str, series: str, x: object, y: object) -> pd.DataFrame:
    return pd.DataFrame({"panel": panel, "series": series, "x": np.asarray(x), "y": np.asarray(y)})


def fig01(study: Study) -> Plot:
    """Landings, biomass, recruitment, weight against year-class size, and maturity."""
    history = study.history.loc[: study.settings.start_year]
    figure, unused = new_figure(height=5.2)
    unused.remove()
    axes = figure.subplot_mosaic("AABBCC;DDDEEE", height_ratios=[1, 1.1])
    series = {
        "A": ("Landings", "kt", study.catch_t.reindex(history.index) / 1000),
        "B": ("Biomass", "kt", history.biomass_t / 1000),
        "C": ("Recruits", "millions", history.recruits_millions),
    }
    frames = []
    for panel, (name, unit, values) in series.items():
        axes[panel].plot(values.index, values, color=BLUE)
        axes[panel].set(title=f"{panel}  {name}", xlabel="Year", ylabel=unit, ylim=(0, None))
        frames.append(_long(panel, f"{name} ({unit}) by year", values.index, values))

    first_age = study.stock.ages[0]
    for age, colour, marker in zip(range(first_age, first_age + 3), COLOURS, "os^", strict=False):
        rows = study.biology[study.biology.age == age].set_index("year")
        rows = rows.loc[rows.index.intersection(history.index)]
        size = history.recruits_millions.reindex(rows.index - (age - first_age))
        grams = 1000 * rows.catch_weight_kg
        axes["D"].plot(size, grams, marker, color=colour, label=f"Age {age}")
        frames.append(_long("D", f"Age {age} weight (g) by year class (millions)", size, grams))
    axes["D"].set(title="D  Weight in the catch", xlabel="Year class (millions)", ylabel="g")
    axes["D"].set(xlim=(0, None), ylim=(0, 1.2 * axes["D"].get_ylim()[1]))
    axes["D"].legend(ncols=3, loc="upper center")

    for (age, years), colour in zip(PRINTED_MATURITY.items(), COLOURS[1:], strict=False):
        rows = study.biology[
            (study.biology.age == age) & study.biology.year.between(*MATURITY_YEARS)
        ]
        axes["E"].plot(rows.year, 100 * rows.maturity, color=colour, label=f"Age {age}")
        printed = [study.printed("Figure 1", f"mature at age {age} in {year}") for year in years]
        style: dict[str, Any] = LINES["published"] | {"color": colour}
        axes["E"].plot(years, printed, **style, label=f"Age {age}, paper")
        frames.append(_long("E", f"Age {age} mature (%) by year", rows.year, 100 * rows.maturity))
    axes["E"].set(title="E  Maturity", xlabel="Year", ylabel="% mature", ylim=(0, 135))
    axes["E"].set_yticks(range(0, 101, 25))
    axes["E"].legend(ncols=2, loc="upper center")
    return Plot(
        name="fig01",
        caption="Landings (A); biomass (B) and recruits (C) of the conventional model; weight "
        "against the size of the fish's own year class (D); and maturity (E).",
        figure=figure,
        data=pd.concat(frames),
        alt=" ".join(describe_series(name, v.index, v, unit) for name, unit, v in series.values()),
    )


def prey_lengths(study: Study) -> pd.DataFrame:
    """The prey that the three predators were found to have eaten in 1982–84."""
    rows = within_recipe(study.raw_table("prey_lengths"), study.recipe)
    eaten = rows.prey.isin(study.recipe.diet.prey) & rows.predator.isin(study.ration.predators)
    return rows[eaten & rows.year.between(*PREY_YEARS)]


def _prey_ages(study: Study, lengths: pd.DataFrame) -> "pd.Series[float]":
    """Count the prey by age, through the consumption stage's age-length keys."""
    keys = {name: study.raw_table(name) for name in ("age_length", "length_weight")}
    counts = np.zeros(study.stock.ages[1] + 1)
    for season, prey in lengths.groupby("season"):
        _, numbers = PreyAges.of({**keys, "prey_lengths": prey}, study.recipe, season).per_tonne()
        counts += len(prey) * numbers / numbers.sum()
    return pd.Series(counts)


def fig02(study: Study, lengths: pd.DataFrame) -> Plot:
    """Ages and lengths of the fish eaten, and young fish in the sea."""
    figure, (by_age, by_length, in_sea) = new_figure(1, 3, height=2.7, width_ratios=[1, 1, 1.4])
    ages = _prey_ages(study, lengths)
    counts = (lengths.prey_length_cm // 2.5 * 2.5 + 1.25).value_counts().sort_index()
    by_age.bar(ages.index, ages, color=BLUE)
    by_age.set(title="A  Ages eaten", xlabel="Age", ylabel="Fish", xticks=ages.index)
    by_length.bar(counts.index, counts, width=2.3, color=BLUE)
    by_length.set(title="B  Lengths eaten", xlabel="Length (cm)", ylabel="Fish")
    by_length.locator_params(axis="y", integer=True)
    frames = [
        _long("A", "Fish by age", ages.index, ages),
        _long("B", "Fish by length (cm)", counts.index, counts),
    ]
    years = study.at_age.year.between(study.ration.periods[0][0], PREY_YEARS[1])
    for age, style in zip(study.ration.prey_ages, ("-", "--"), strict=True):
        rows = study.at_age[years & (study.at_age.age == age)]
        in_sea.plot(rows.year, rows.numbers_thousands / 1000, style, label=f"Age {age}")
        name = f"Age {age} (millions) by year"
        frames.append(_long("C", name, rows.year, rows.numbers_thousands / 1000))
    in_sea.set(title="C  Numbers in the sea", xlabel="Year", ylabel="Millions", ylim=(0, None))
    in_sea.locator_params(axis="x", integer=True, nbins=5)
    in_sea.legend()
    young = ages.loc[study.ration.prey_ages[0] : study.ration.prey_ages[1]].sum()
    return Plot(
        name="fig02",
        caption=f"Ages (A) and lengths (B) of the {len(lengths)} fish measured in the predators' "
        "stomachs in 1982–84, aged by each season's age-length key, and numbers at the prey ages "
        "in the conventional model (C).",
        figure=figure,
        data=pd.concat(frames),
        alt=f"The median length eaten is {number(lengths.prey_length_cm.median())} cm, and "
        f"{percent(young / len(lengths))} of the fish are of the prey ages."
        if len(lengths)
        else "No prey were measured in those years.",
    )
