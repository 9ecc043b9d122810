"""What predators and fisheries take: by ecosystem, by predator and by age."""

import numpy as np
import pandas as pd

from preystock.config.models import CONVENTIONAL
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock import StockResults
from preystock.reports.style import (
    BLACK,
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.words import describe_series, in_words, percent

_BARS = ((VERMILION, ""), (ORANGE, "//"), (GREEN, ".."), (SKY, "\\\\"), (PURPLE, "xx"), ("0.8", ""))


def ecosystem_table(published: pd.DataFrame) -> Table:
    """Lay out the losses that the talk quotes."""
    rows = published[published["item"] == "Table 1"]
    cells = rows["quantity"].str.split(": ", expand=True).set_axis(["ecosystem", "taker"], axis=1)
    data = cells.assign(loss=rows["published"].astype(float)).pivot_table(
        "loss", "ecosystem", "taker", sort=False
    )
    return Table(
        name="table1",
        caption="Yearly loss of fish (t/km²) to predators and to fisheries in six ecosystems. The "
        "talk quotes these from Bax (1991); nothing here computes them.",
        data=data.reset_index(),
        basis="quoted",
    )


def eaten(stock: StockResults) -> pd.DataFrame:
    """Return tonnes of all ages by year and predator, largest first, in the years with stomachs."""
    fleet = stock.table("predator_fleet")
    rows = stock.table("consumption").dropna(subset="consumption_t")
    rows = rows[rows["year"].isin(fleet.loc[fleet["source"] == "stomachs", "year"])]
    table = rows.pivot_table("consumption_t", "year", "predator", aggfunc="sum", fill_value=0.0)
    return table[table.sum().sort_values(ascending=False).index]


def removals(stock: StockResults) -> pd.DataFrame:
    """Return tonnes `eaten` and `caught` in the years with stomachs."""
    consumption = eaten(stock).sum(axis=1)
    catch = stock.trajectory(CONVENTIONAL)["catch_t"][consumption.index]
    return pd.DataFrame({"eaten": consumption, "caught": catch})


def losses_plot(stock: StockResults, name: str) -> Plot:
    """Stack what each predator eats, under the line of the catch."""
    table = eaten(stock)
    named = len(_BARS) - 1
    shown = table.iloc[:, :named]
    if table.shape[1] > named:
        shown = shown.assign(all_others=table.iloc[:, named:].sum(axis=1))
    catch = removals(stock)["caught"]
    figure, axes = new_figure()
    bottom = np.zeros(len(table))
    for (predator, tonnes), (colour, hatch) in zip(shown.items(), _BARS, strict=False):
        style = {"color": colour, "hatch": hatch, "edgecolor": "white", "linewidth": 0}
        axes.bar(table.index, tonnes / 1e3, bottom=bottom, label=plot_label(predator), **style)
        bottom += tonnes.to_numpy() / 1e3
    axes.plot(catch / 1e3, color=BLACK, marker="o", label="Fishery")
    axes.set(xlabel="Year", ylabel="Removals (thousand t)", ylim=(0, None))
    legend_above(figure)
    share = table.iloc[:, 0].sum() / table.to_numpy().sum()
    return Plot(
        name=name,
        caption=f"Yearly losses of {stock.label} of all ages to predators, against the catch, in "
        "the years with stomachs.",
        figure=figure,
        alt=f"{describe_series('Consumption', table.index, bottom, 'thousand t')} "
        f"{describe_series('Catch', table.index, catch / 1e3, 'thousand t')} "
        f"The largest share, {percent(share)}, goes to {in_words(table.columns[0])}.",
        data=table.add_suffix("_t").assign(catch_t=catch).reset_index(),
        rules=("consumption",),
    )


def age_shares(stock: StockResults) -> pd.DataFrame:
    """Return mean shares by number, from age 0, over the years with stomachs."""
    rows = stock.table("consumption_at_age").query("source == 'stomachs'")
    prey = rows.pivot(index="year", columns="age", values="consumption_thousands")
    model = stock.fits[CONVENTIONAL].model
    caught = pd.DataFrame(model.proportions(model.fleets[0], None), model.years, model.ages)
    sources = {"stomachs": prey, "fishery": caught.reindex_like(prey).fillna(0.0)}
    shares = {name: n.div(n.sum(axis=1), axis=0).mean() for name, n in sources.items()}
    return pd.DataFrame(shares)


def ages_plot(stock: StockResults, name: str) -> Plot:
    """Set the ages in stomachs beside those in the catch."""
    shares = age_shares(stock)
    ages = shares.index.to_numpy()
    figure, axes = new_figure(height=3.0, width=6)
    axes.bar(ages - 0.2, 100 * shares["stomachs"], 0.4, color=VERMILION, label="Stomachs")
    hatched = {"facecolor": "white", "edgecolor": BLUE, "hatch": "////"}
    axes.bar(ages + 0.2, 100 * shares["fishery"], 0.4, label="Fishery", **hatched)
    axes.set_xticks(ages, [*map(str, ages[:-1]), f"{ages[-1]}+"])
    axes.set(xlabel="Age", ylabel="Share by number (%)")
    legend_above(figure)
    return Plot(
        name=name,
        caption=f"Ages of {stock.label} in predators' stomachs and in the catch, averaged over the "
        "years with stomachs. Prey are aged from their lengths.",
        figure=figure,
        alt=" ".join(
            f"In the {source}, age {share.idxmax()} is commonest, at {percent(share.max())}."
            for source, share in shares.items()
        ),
        data=shares.add_suffix("_share").reset_index(),
        rules=("consumption",),
    )
