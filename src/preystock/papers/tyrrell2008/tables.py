"""Tables 1 to 4, and the checks that the paper does not make."""

import pandas as pd

from preystock.papers.tyrrell2008.results import RULES, Results
from preystock.reports.exhibits import Table
from preystock.words import label

SCENARIOS = {
    "base": "base run",
    "alpha_change": "α {:+.0%}",
    "alpha": "α = {:g} for all predators",
    "other_prey_factor": "other prey × {:g}",
}
_HEADERS = {"change_percent": "Change in M2 (%)", "young_m2": "M2 of the young"}


def table(name: str, caption: str, data: pd.DataFrame, folded: bool = False) -> Table:
    """Members of the community are shown by their labels."""
    members = ("member", "stock", "predator", "prey", "size_preference_of", "model")
    shown = data.assign(**{key: data[key].map(label) for key in members if key in data})
    return Table(
        name=name, caption=caption, data=shown, rules=RULES, headers=_HEADERS, folded=folded
    )


def mean_biomass(results: Results) -> pd.Series:
    """Aged stocks' biomass on 1 January, and that of the others through the year."""
    aged = results.read("trajectory").query("model == 'multispecies'")
    return pd.Series(
        results.predators["mean_biomass_t"].to_dict()
        | aged.groupby("stock")["biomass_t"].mean().to_dict()
        | dict(results.read("inputs/other_prey").filter(["prey", "mean_biomass_t"]).to_numpy())
    )


def table1(results: Results) -> Table:
    settings, rows = results.settings, []
    for name, stock in settings.stocks.items():
        kind = "Aged prey" if stock.diet is None else "Aged predator"
        rows.append((name, kind, "ages {}–{}+".format(*stock.ages), "VPA"))
    for name, predator in settings.biomass_predators.items():
        edges = ", ".join(map(str, predator.length_edges_cm))
        rows.append((name, "Biomass predator", f"{edges} cm", "Swept area"))
    for name, prey in settings.other_prey.items():
        basis = "Swept area" if prey.species else "Assumed density"
        rows.append((name, "Other prey", "{:g}–{:g} cm".format(*prey.lengths_cm), basis))
    data = pd.DataFrame(rows, columns=["member", "type", "ages_or_size_edges", "biomass_from"])
    ranked = results.read("inputs/ranks").query("rank > 0")["prey"]
    data = data.assign(
        mean_biomass_t=data["member"].map(mean_biomass(results)),
        ranked_as_prey=data["member"].isin(ranked),
    )
    return table("table1", "The species and groups in the model.", data)


def _scenarios(results: Results, *kinds: str) -> pd.DataFrame:
    rows = results.scenarios[results.scenarios["scenario"].isin(["base", *kinds])]
    names = [SCENARIOS[row.scenario].format(row.value) for row in rows.itertuples()]
    rows = rows.assign(run=names).sort_values("stock", kind="stable")
    return rows[["stock", "run", "m2", "change_percent", "young_m2", "eaten_t"]]


def table2(results: Results) -> Table:
    caption = (
        "M2, averaged over the years and over ages up to the last fully recruited one, when the "
        "main predators' α is changed."
    )
    return table("table2", caption, _scenarios(results, "alpha_change"))


def table3(results: Results) -> Table:
    eaten = results.eaten[results.prey].assign(all_prey=results.eaten.sum(axis=1))
    shares = (100 * eaten / eaten.sum()).sort_values("all_prey", ascending=False)
    data = pd.concat([shares, eaten.sum().to_frame("Mean weight eaten a year (t)").T])
    caption = "Each predator's percentage of the weight eaten; the last row is in tonnes."
    return table("table3", caption, data.rename_axis("predator", columns=None).reset_index())


def reference_ratios(results: Results) -> pd.DataFrame:
    """Multispecies over single-species MSY and BMSY, and whether the data bound both."""
    points = results.reference_points
    multi, single = (points.xs(m, level="model") for m in ("multispecies", "single_species"))
    ratios = {f"{key}_ratio": multi[f"{key}_t"] / single[f"{key}_t"] for key in ("msy", "bmsy")}
    bounded = multi["msy_upper_t"].notna() & single["msy_upper_t"].notna()
    return pd.DataFrame(ratios).assign(both_have_upper_limits=bounded).loc[results.prey]


def table4(results: Results) -> Table:
    caption = (
        "Multispecies (fishing and predation) over single-species (fishing only) reference points."
    )
    data = reference_ratios(results).rename(columns={"msy_ratio": "MSY", "bmsy_ratio": "BMSY"})
    return table("table4", caption, data.reset_index())


def fox_points(results: Results) -> Table:
    points = results.reference_points.loc[results.prey].reset_index()
    caption = "The Fox reference points, with 95% limits. A blank limit is one the data do not set."
    return table("fox_points", caption, points.drop(columns=["fmsy_lower", "fmsy_upper", "note"]))


def other_runs(results: Results) -> Table:
    caption = "M2 and the weight eaten with another α, and with more or less other prey."
    return table("other_runs", caption, _scenarios(results, "alpha", "other_prey_factor"))


def implied_rations(results: Results) -> pd.DataFrame:
    """Body weights eaten a year, with a column for each α and a last row for all predators."""
    totals = pd.concat([results.predators, results.predators.sum().to_frame("all predators").T])
    ration = totals["consumption_t"] / totals["mean_biomass_t"]
    base = results.settings.evacuation.alpha
    alphas = [base, *results.settings.sensitivity.alphas]
    return pd.DataFrame({alpha: ration * alpha / base for alpha in alphas})


def rations(results: Results) -> Table:
    data = implied_rations(results).rename(columns="At α = {:g}".format)
    caption = "Body weights eaten a year under each α, with stomachs as full as in the base run."
    return table("rations", caption, data.rename_axis("predator").reset_index())


def eaten_as_in_stomachs(results: Results) -> pd.Series:
    """Tonnes a year of each prey, had the same rations been divided as the stomachs were."""
    classes = results.read("predators").groupby(["predator", "class"])["consumption_t"].mean()
    ranks = results.read("inputs/ranks").join(classes, on=["predator", "class"])
    return (ranks["stomach_share"] * ranks["consumption_t"]).groupby(ranks["prey"]).sum()


def diet_check(results: Results) -> Table:
    total = results.eaten.sum().sum()
    data = pd.DataFrame(
        {
            "in_the_model_percent": 100 * results.eaten.sum() / total,
            "in_stomachs_percent": 100 * eaten_as_in_stomachs(results) / total,
        }
    )
    caption = (
        "Each prey's share of all that is eaten, in the model and in the stomachs, with predator "
        "classes weighted alike in both. Stomachs also hold food that fits no group, and stocks of "
        "one species each show the species' whole share."
    )
    data = data.sort_values("in_the_model_percent", ascending=False).rename_axis("prey")
    return table("diet_check", caption, data.reset_index())


def recovery(results: Results) -> pd.DataFrame | None:
    """Estimated and true means, by stock and quantity; None where there is no truth."""
    rows = results.at_age[results.at_age["stock"].isin(results.prey)]
    if "truth" not in set(rows["model"]):
        return None
    keys = ["stock", "model"]
    means = {
        "mean M2": rows.groupby(keys)["m2"].mean(),
        "M2 of the young": results.young.groupby(keys)["m2"].mean(),
        "fully recruited F": results.fished.groupby(keys)["f"].mean(),
        "fully recruited biomass (t)": results.fished.groupby(keys)["biomass_t"].mean(),
        "weight eaten a year (t)": rows.groupby(keys)["eaten_t"].sum() / results.years,
    }
    wide = pd.concat(means, names=["quantity"]).unstack("model").swaplevel().loc[results.prey]
    error = 100 * (wide["multispecies"] / wide["truth"] - 1)
    return pd.DataFrame(
        {"msvpa": wide["multispecies"], "truth": wide["truth"], "error_percent": error}
    )


def truth_check(results: Results) -> Table | None:
    if (data := recovery(results)) is None:
        return None
    caption = "Means over the years, beside the operating model's."
    return table("truth", caption, data.rename(columns={"msvpa": "MSVPA"}).reset_index())
