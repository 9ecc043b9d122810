"""The operating model that samples by length class, and the errors of an estimate from it."""

from dataclasses import replace

import numpy as np
import pytest
import yaml
from pytest import approx

from preystock.config.load import load_config
from preystock.consumption import Recipe, estimate_consumption
from preystock.consumption.by_size.evidence import leading_tows
from preystock.consumption.by_size.skill import held_out_skill
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.consumption.calculation import eaten
from preystock.datasets.simulated import simulate
from preystock.resources import packaged

PREDATORS = ("spiny_dogfish", "silver_hake")
TABLES = (
    *("strata", "tows", "survey_catch", "survey_lengths", "conversions", "stomachs"),
    *("prey_lengths", "age_length", "length_weight"),
)


@pytest.fixture(scope="module")
def study():
    changes = yaml.safe_load(packaged("config/size_structured.yaml").read_text(encoding="utf-8"))
    config = load_config(packaged("config.yaml"), **changes)
    dataset = simulate(config.simulation, seed=2)
    tables = {name: dataset.table(name) for name in TABLES}
    recipe = Recipe.of(config, "herring").with_consumption(predators=PREDATORS)
    return dataset, tables, estimate_consumption(tables, recipe)


def test_the_lengths_add_up_to_each_catch_and_the_stomachs_are_among_them(study):
    _, tables, _ = study
    lengths = tables["survey_lengths"].query("species == 'spiny_dogfish'")
    totals = lengths.assign(kg=lengths["number"] * np.exp(-12.7) * lengths["length_cm"] ** 3.06)
    totals = totals.groupby("tow")[["number", "kg"]].sum()
    catch = tables["survey_catch"].query("species == 'spiny_dogfish'").set_index("tow")
    assert totals["number"].tolist() == catch.loc[totals.index, "number"].tolist()
    assert totals["kg"].to_numpy() == approx(catch.loc[totals.index, "weight_kg"], rel=0.06)

    opened = tables["stomachs"].query("predator == 'spiny_dogfish'").drop_duplicates("stomach")
    assert opened.groupby(["tow", opened["predator_length_cm"] // 20]).size().max() == 3
    own = opened.merge(
        lengths, left_on=["tow", "predator_length_cm"], right_on=["tow", "length_cm"]
    )
    assert len(own) > 1000 and (own["number_at_length"] == own["number"]).all()


def test_by_size_recovers_what_pooled_overstates(study):
    dataset, _, estimate = study
    truth = dataset.truth("consumption").query("stock == 'herring' and year >= 1977")
    true = truth[truth["predator"].isin(PREDATORS)]["consumption_t"].sum()
    years, pooled = np.array(estimate.recipe.span) >= 1977, estimate.samples.pooled
    assert estimate.samples.eaten.tonnes[:, years].sum() == approx(true, rel=0.15)
    assert eaten(pooled, pooled.observed()).tonnes[:, years].sum() > 1.25 * true


@pytest.mark.parametrize("source", ["stomachs", "abundance", "temperature", "predator_lengths"])
def test_the_covariance_is_that_of_the_replicates(study, source):
    samples, inputs = study[2].samples, study[2].inputs
    draws = [eaten(samples, samples.drawn(inputs, n, [source])).tonnes for n in range(300)]
    drawn = np.cov(np.log(np.sum(draws, axis=(1, 3))[:, -28:]), rowvar=False)
    stated = samples.errors.covariance(samples.errors.by_year(each=False), (source,))[-28:, -28:]
    assert np.trace(drawn) == approx(np.trace(stated), rel=0.2)
    assert drawn.sum() == approx(stated.sum(), rel=0.35)


def test_the_leading_tow_carries_about_what_a_fit_without_it_loses(study):
    _, tables, estimate = study
    top = leading_tows(estimate.samples.errors).nlargest(1, "stomach_tow_share").iloc[0]
    rows = tables["stomachs"]
    rows = rows[(rows["tow"] != top["stomach_tow"]) | (rows["predator"] != top["stomach_predator"])]
    year = estimate.recipe.span.index(top["year"])
    without = SizeConsumption.of(tables | {"stomachs": rows}, estimate.recipe).tonnes[:, year].sum()
    lost = 1 - without / estimate.samples.eaten.tonnes[:, year].sum()
    assert top["stomach_tow_share"] == approx(lost, rel=0.4)


def test_the_model_beats_block_means_on_held_out_tows(study):
    skill = held_out_skill(study[2].samples.eaten)
    assert set(skill["predator"]) == set(PREDATORS)
    assert skill["deviance_ratio"].between(0.3, 0.9).all()
    assert skill["predicted_over_seen"].to_numpy() == approx(1, abs=0.15)


def test_without_a_hindcast_a_replicate_needs_no_draw_of_the_predators_biomass(study):
    assert study[2].inputs.sized.has_hindcast
    estimate = study[2].of(study[2].samples.under(study[2].recipe.with_diet(hindcast="none")))
    assert not estimate.inputs.sized.has_hindcast
    whole = replace(estimate.inputs, sized=replace(estimate.inputs.sized, has_hindcast=True))
    drawn = [one._drawn(3, estimate.sources) for one in (estimate, replace(estimate, inputs=whole))]
    assert np.array_equal(*drawn, equal_nan=True)
