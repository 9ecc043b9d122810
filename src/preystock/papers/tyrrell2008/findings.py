"""The report's findings and cautions, in words computed from the results."""

from collections.abc import Iterator

from preystock.msvpa.inputs.stomachs import SAMPLES
from preystock.papers.tyrrell2008 import tables
from preystock.papers.tyrrell2008.results import Results
from preystock.words import in_words, label, listed, number, percent

# The model's diet is called unlike the stomachs beyond this factor, either way.
_DIET_FACTOR = 1.5
# With less F than this along a cohort, errors in its survivors never die away.
_LOW_CUMULATIVE_F = 1.0


def findings(results: Results) -> Iterator[str]:
    for stock in results.prey:
        m2 = results.young.loc[(stock, "multispecies"), "m2"]
        m = results.young.loc[(stock, "single_species"), "m"].mean()
        removed, eaters = results.removals.loc[stock], results.eaten[stock]
        largest = eaters.max() / (eaters.sum() or 1)
        yield (
            f"{label(stock)}: M2 at {results.young_ages(stock)} averages {number(m2.mean(), 2)} "
            f"({number(m2.min(), 2)} to {number(m2.max(), 2)}), against a single-species M of "
            f"{number(m, 2)}. Predators eat {number(removed['eaten_t'].mean())} t a year and the "
            f"fishery lands {number(removed['landings_t'].mean())} t; predators take more in "
            f"{(removed['eaten_t'] > removed['landings_t']).sum()} of {results.years} years. "
            f"{label(eaters.idxmax())} eats the most ({percent(largest)})."
        )
    rations = tables.implied_rations(results).iloc[-1]
    each = (f"{number(ration, 2)} at α = {alpha:g}" for alpha, ration in rations.items())
    yield (
        f"The base run has α = {results.settings.evacuation.alpha:g}. Body weights that predators "
        f"eat in a year: {listed(each)}."
    )
    for scenario, words in (("alpha", "α = {:g}"), ("other_prey_factor", "other prey × {:g}")):
        runs = results.scenarios[results.scenarios["scenario"] == scenario]
        for value, rows in runs.dropna(subset="change_percent").groupby("value"):
            changes = (
                f"{percent(row.change_percent / 100, signed=True)} for {in_words(row.stock)}"
                for row in rows.itertuples()
            )
            yield f"With {words.format(value)}, M2 changes by {listed(changes)}."
    if (recovery := tables.recovery(results)) is not None:
        errors = recovery["error_percent"].xs("mean M2", level="quantity").dropna() / 100
        each = (f"{percent(e, signed=True)} for {in_words(stock)}" for stock, e in errors.items())
        yield f"Mean M2 differs from the truth by {listed(each)}."


def convergence(results: Results) -> str:
    first, last = results.settings.years
    return (
        f"The model covers {first}–{last}. It converged in {results.run['passes']} passes under "
        f"the {results.settings.iteration.rule} rule; the last changed no M2 by more than "
        f"{results.run['largest_change']:.1e}."
    )


def main_predators(results: Results) -> str:
    rows = results.predation[results.predation["prey"].isin(results.prey)]
    most = rows.groupby("predator")["m2"].sum().nlargest(len(results.main)).index
    text = f"The main predators are {listed(map(in_words, results.main))}."
    if set(most) == set(results.main):
        return f"{text} They also cause the most M2."
    return f"{text} Those that cause the most M2 here are {listed(map(in_words, most))}."


def cautions(results: Results) -> Iterator[str]:
    """Where these data do not support a claim."""
    yield from _diet_cautions(results)
    ratios = tables.reference_ratios(results)
    if len(loose := ratios.index[~ratios["both_have_upper_limits"]]):
        yield (
            f"For {listed(map(in_words, loose))}, a Fox curve with no maximum fits the "
            f"{results.years} years too, so Table 4's ratios are not determined by the data."
        )
    for stock in results.prey:
        total = results.by_age.loc[(stock, "multispecies"), "f"].iloc[:-1].sum()
        if total < _LOW_CUMULATIVE_F:
            yield (
                f"F sums to only {number(total, 2)} over the life of {in_words(stock)}, so the "
                "catches say little about the stock's scale."
            )
    yield from _unsurveyed(results)
    failed = results.scenarios.dropna(subset="failure").drop_duplicates(["scenario", "value"])
    for row in failed.itertuples():
        run = tables.SCENARIOS[row.scenario].format(row.value)
        yield f"The run with {run} has no result. It stopped at: {row.failure}"
    yield from results.run["warnings"]


def _unsurveyed(results: Results) -> Iterator[str]:
    unseen = [
        f"{in_words(stock)} aged {listed(ages)}"
        for stock in results.prey
        if (ages := results.run["unsurveyed_ages"][stock])
    ]
    if unseen:
        yield (
            f"No index has seen {', or '.join(unseen)}, in {results.settings.years[1]}. Their "
            "numbers, and the weight of them eaten, rest on XSA's shrinkage alone."
        )


def _diet_cautions(results: Results) -> Iterator[str]:
    seen = tables.eaten_as_in_stomachs(results)
    for stock in results.prey:
        ratio = results.eaten[stock].sum() / seen[stock] if seen[stock] else 1
        if not 1 / _DIET_FACTOR < ratio < _DIET_FACTOR:
            yield (
                f"The model's predators eat {number(ratio, 2)} times as much {in_words(stock)} as "
                "their stomachs imply at the same rations. Ranks keep only the order of "
                "preference, so nothing ties the model's diets to those observed."
            )


def sampling(results: Results) -> str:
    classes = results.read("inputs/classes")
    counts = classes["sample"].value_counts().reindex(SAMPLES, fill_value=0)
    return (
        f"Of {len(classes)} predator classes, {counts.iloc[0]} have enough stomachs in the model's "
        f"years, {counts.iloc[1]} need the all-size stomachs of other years, and {counts.iloc[2]} "
        "also borrow from the nearest lengths."
    )
