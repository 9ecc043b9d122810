"""A consumption estimate as tables, and what its user should be warned of."""

from collections.abc import Iterator
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from preystock.consumption.by_size import summaries as by_size
from preystock.consumption.by_size.samples import SizeSamples
from preystock.consumption.calculation import eaten
from preystock.consumption.cautions import sample_warnings
from preystock.consumption.estimate import ConsumptionEstimate
from preystock.consumption.hindcast import regress, season_ratios
from preystock.spans import spans
from preystock.survey.design import Tables
from preystock.survey.estimates import long_table


def by_predator(estimate: ConsumptionEstimate) -> pd.DataFrame:
    """Every predator in every half-year with stomachs, of all prey ages; blank if unknown."""
    rows = pd.concat([_surveyed(estimate), _others(estimate)], ignore_index=True)
    predicted = np.array(estimate.recipe.span)[estimate.years.estimated]
    shown = rows["year"].between(*estimate.recipe.diet.years) | rows["year"].isin(predicted)
    return rows[shown].reset_index(drop=True)


def _axes(estimate: ConsumptionEstimate, predators: tuple[str, ...]) -> dict[str, np.ndarray]:
    return {
        "predator": np.array(predators, str)[:, None, None],
        "year": np.array(estimate.recipe.span)[:, None],
        "season": np.array(estimate.recipe.seasons),
    }


def _surveyed(estimate: ConsumptionEstimate) -> pd.DataFrame:
    samples, inputs, block = estimate.samples, estimate.inputs, estimate.samples.diets.grid
    if isinstance(samples, SizeSamples):
        return by_size.by_predator(samples, estimate.years.estimated)
    result, share = eaten(samples, inputs), inputs.diet.diet_share[block]
    source = np.array([one.source for one in samples.diets.blocks])[block]
    source = np.where(source == "none", "no stomachs", source)
    source = np.where(samples.uncaught, "no catch", source)
    unless_uncaught = np.where(samples.uncaught, np.nan, 1.0)
    return long_table(
        _axes(estimate, estimate.recipe.consumption.predators)
        | {
            "consumption_t": result.tonnes,
            "source": np.where(samples.survey.area_share > 0, source, "no survey"),
            "year_used": (estimate.years.source == "stomachs")[:, None],
            "abundance_millions": unless_uncaught * inputs.number / 1e6,
            "biomass_t": unless_uncaught * inputs.biomass_kg / 1e3,
            "bottom_temp_c": inputs.temperature_c,
            "stomach_weight_g": inputs.diet.contents_g[block],
            "diet_share": share,
            "daily_ration_g": result.ration_g,
            "per_capita_g": result.ration_g * estimate.recipe.season_days * share,
        }
    )


def _others(estimate: ConsumptionEstimate) -> pd.DataFrame:
    others = estimate.samples.others
    source = np.where(others.given, "other_predators", "other_predators, filled")
    used = estimate.years.estimated[:, None]
    columns = {"consumption_t": others.tonnes, "source": source[..., None], "year_used": used}
    return long_table(_axes(estimate, others.names) | columns)


def _sample_shares(estimate: ConsumptionEstimate) -> pd.DataFrame:
    """The tows that held the prey, each with its share of its block's prey."""
    samples = estimate.samples.diets.samples
    held = samples[(samples["prey_g"] > 0) & samples["tow"].notna()]
    return held.assign(
        block_share=held["prey_g"] / held.groupby("block")["prey_g"].transform("sum")
    )


def by_block(estimate: ConsumptionEstimate) -> pd.DataFrame:
    """Each block's diet and mean yearly consumption, and the tow on which most of that rests."""
    diets, means = estimate.samples.diets, estimate.inputs.diet
    blocks = pd.DataFrame(map(asdict, diets.blocks))
    pooled = replace(estimate.inputs, sized=None)
    tonnes = pd.Series(eaten(estimate.samples, pooled).tonnes.ravel())
    top = _sample_shares(estimate).sort_values("block_share", kind="stable").groupby("block").last()
    blocks = blocks.assign(
        tows=diets.samples.groupby("block")["tow"].count().reindex(blocks.index, fill_value=0),
        stomach_weight_g=means.contents_g[:-1],
        diet_share=means.diet_share[:-1],
        consumption_t=tonnes.groupby(diets.grid.ravel()).mean(),
        top_tow=top["tow"],
        top_tow_year=top["year"].astype("Int64"),
        top_tow_share=top["block_share"],
    )
    return blocks.assign(top_tow_t=blocks["top_tow_share"] * blocks["consumption_t"])


def prey_tows(estimate: ConsumptionEstimate, tables: Tables) -> pd.DataFrame:
    """Each predator and tow with the prey in a stomach; a tow not in `tows` has no position."""
    rows = _sample_shares(estimate).rename(columns={"with_prey": "stomachs_with_prey"})
    kept = ["tow", "year", "season", "predator", "stomachs", "stomachs_with_prey", "block_share"]
    return rows[kept].merge(tables["tows"][["tow", "latitude", "longitude"]], "left", "tow")


def prey_lengths(estimate: ConsumptionEstimate) -> pd.DataFrame:
    """The prey measured in each season, by centimetre."""
    seasons = zip(estimate.recipe.seasons, estimate.samples.ages, strict=True)
    rows = pd.concat(
        pd.DataFrame({"season": season, "length_cm": np.floor(prey.length_cm + 0.5)})
        for season, prey in seasons
    )
    return rows.groupby(["season", "length_cm"]).size().reset_index(name="prey")


def prey_ages(estimate: ConsumptionEstimate) -> pd.DataFrame:
    """Each season's age composition of the prey, before any pooling of the young."""
    tonnes, thousands = estimate.inputs.per_tonne.swapaxes(0, 1)
    return long_table(
        {
            "season": np.array(estimate.recipe.seasons)[:, None],
            "age": np.arange(tonnes.shape[1]),
            "number_share": thousands / thousands.sum(axis=1, keepdims=True),
            "weight_share": tonnes,
        }
    )


def hindcast(estimate: ConsumptionEstimate) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every year's point with both lines, and both regressions. They hold surveyed fish only."""
    annual, years, recipe = estimate.annual, estimate.years, estimate.recipe
    observed = years.source == "stomachs"
    fits = {
        form: regress(annual.biomass_t[observed], annual.fish_t[observed], form)
        for form in ("origin", "intercept")
    }
    points = {
        "year": recipe.span,
        "source": years.source,
        "predator_biomass_t": annual.biomass_t,
        "consumption_t": annual.fish_t,
        **{f"{form}_t": fit.predict(annual.biomass_t) for form, fit in fits.items()},
        "area_share": estimate.samples.survey.area_share.max(axis=1),
        "note": years.note,
    }
    ratios = season_ratios(estimate.inputs.biomass_kg.sum(axis=0), years.surveyed)
    seasons = {f"{name}_ratio": ratio for name, ratio in zip(recipe.seasons, ratios, strict=True)}
    return pd.DataFrame(points), pd.DataFrame(
        {"form": form, "used": form == recipe.diet.hindcast, **asdict(fit), **seasons}
        for form, fit in fits.items()
    )


def warnings(estimate: ConsumptionEstimate, tables: Tables) -> Iterator[str]:
    """What the estimate leaves out, or had to borrow."""
    recipe, samples = estimate.recipe, estimate.samples
    yield from sample_warnings(samples, tables)
    yield from by_size.warnings(samples) if isinstance(samples, SizeSamples) else _gaps(estimate)
    fleet = estimate.fleet_with(np.nan)
    for year, source, note in zip(fleet.years, fleet.source, fleet.note, strict=True):
        if source == "missing" and recipe.diet.years[0] <= year <= recipe.diet.years[1]:
            yield f"consumption is missing in {year}: {note}."


def _gaps(estimate: ConsumptionEstimate) -> Iterator[str]:
    recipe, blocks = estimate.recipe, by_block(estimate)
    for predator, own in blocks.groupby("predator", sort=False):
        gaps = own[own["source"] == "none"]
        if len(gaps) == len(own):
            yield f"{predator} has no stomachs, so what it eats is left out."
        elif len(gaps):
            periods = (
                f"{gap.season} {spans(range(gap.first_year, gap.last_year + 1))}"
                for gap in gaps.itertuples()
            )
            yield f"{predator} has no stomachs, and is left out, in {', '.join(periods)}."
    if recipe.consumption.scaling == "biomass":
        unweighed = np.isnan(estimate.inputs.diet.body_g[:-1]) & (blocks["source"] != "none")
        for predator in blocks.loc[unweighed, "predator"].unique():
            yield f"{predator} is scaled by numbers in the blocks that have no body weights."
