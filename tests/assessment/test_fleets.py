from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import preystock.project
from preystock.assessment import StockData, conventional_model, with_predators
from preystock.catch_at_age import fit
from preystock.checks.needs import STOCK_TABLES
from preystock.config.catch_at_age import CatchAtAge
from preystock.config.load import load_config
from preystock.consumption import Recipe, estimate_consumption
from preystock.datasets.simulated import simulate
from preystock.errors import InputError
from preystock.tables import TABLES, read_table
from preystock.tables.removals import dead_at_age, dead_catch

TEMPLATE = Path(preystock.project.__file__).with_name("template")
# Fish of 1 and 2 kg. The trawl throws back 3 of its 4 young fish, and half of them die.
CATCH = """stock,year,fleet,catch_category,catch_t,discard_mortality
cod,2001,net,,20,
cod,2002,net,,20,
cod,2001,trawl,landings,9,
cod,2002,trawl,landings,9,
cod,2001,trawl,discards,3,0.5
cod,2002,trawl,discards,3,0.5
"""
AT_AGE = """stock,year,fleet,catch_category,1,2
cod,2001,net,,0,10
cod,2002,net,,0,10
cod,2001,trawl,landings,1,4
cod,2002,trawl,landings,1,4
cod,2001,trawl,discards,3,0
cod,2002,trawl,discards,3,0
"""


@pytest.fixture
def cod(tmp_path):
    def read(catch=CATCH, at_age=AT_AGE):
        tables = {}
        for name, text in (("catch", catch), ("catch_at_age", at_age)):
            (tmp_path / "table.csv").write_text(text)
            tables[name] = read_table(tmp_path / "table.csv", name)
        cells = pd.DataFrame({"year": [2001, 2001, 2002, 2002], "age": [1, 2, 1, 2]})
        biology = cells.assign(catch_weight_kg=cells["age"], stock_weight_kg=1.0, maturity=1.0)
        indices = cells.assign(index="trawl", value=1.0, cv=0.3, month=1.0)
        return StockData("cod", **tables, biology=biology, indices=indices)

    return read


def build(data, said=None, **settings):
    chosen = CatchAtAge(natural_mortality=0.2, **settings)
    warn = [].append if said is None else said.append
    return conventional_model(data, chosen, years=(2001, 2002), ages=(1, 2), warn=warn)


def test_each_fleet_has_its_landings_and_its_dead_discards(cod):
    net, trawl = build(cod()).fleets
    assert (net.name, net.observed.tolist(), net.discards) == ("net", [20, 20], None)
    assert trawl.observed.tolist() == [9, 9]
    assert (trawl.discards.observed.tolist(), trawl.discards.mortality) == ([1.5, 1.5], 0.5)
    assert trawl.discards.released.tolist() == [[0.75, 0]] * 2


def test_other_methods_get_the_dead_fish_of_all_fleets(cod):
    data = cod()
    assert dead_catch(data.catch)["catch_t"].tolist() == [30.5, 30.5]
    assert dead_at_age(data.catch, data.catch_at_age)["catch_thousands"].tolist() == [2.5, 14] * 2
    partly = cod(at_age=AT_AGE.replace("cod,2002,net,,0,10\n", ""))
    assert set(dead_at_age(partly.catch, partly.catch_at_age)["year"]) == {2001}


def test_a_fleet_changes_only_the_settings_that_it_names_even_after_a_round_trip(cod):
    own = {"trawl": {"cv": 0.2, "discards": {"mortality": 1}}}
    settings = CatchAtAge(fishery={"sample_size": 7}, fleets=own).model_dump(
        exclude={"natural_mortality"}
    )
    net, trawl = build(cod(), **settings).fleets
    assert (net.cv[0], trawl.cv[0], trawl.sample_size[0]) == (0.05, 0.2, 7)
    assert trawl.discards.observed.tolist() == [3, 3]


def test_a_year_without_discard_rows_is_unknown_and_not_zero(cod):
    catch, at_age = (text[: text.rindex("cod,2002")] for text in (CATCH, AT_AGE))
    discards = build(cod(catch, at_age), said := []).fleets[1].discards
    assert np.isnan(discards.observed[1]) and discards.released[1].tolist() == [0.75, 0]
    assert "no row of cod (trawl, discards) for 2002" in said[0]


def test_selectivity_can_change_in_given_years(cod):
    model = build(cod(), fleets={"trawl": {"new_selectivity_years": [2002]}})
    assert (len(model.blocks), model.fleets[1].selectivity.tolist()) == (2, [0, 1])


@pytest.mark.parametrize(
    ("catch", "at_age", "settings", "message"),
    [
        (CATCH.replace("cod,2002,net,,20,\n", ""), AT_AGE, {}, r"cod \(net, landings\) for 2002"),
        (CATCH, AT_AGE.replace("net", "nets"), {}, "by nets, but catch has no total"),
        (CATCH, AT_AGE.replace("net", ""), {}, "catch_at_age, column fleet: it is blank"),
        (CATCH[:-4] + "0.9\n", AT_AGE, {}, "values from 0.5 to 0.9"),
        (CATCH, AT_AGE, {"fleets": {"trawls": {}}}, "Did you mean 'trawl'"),
    ],
)
def test_fleets_that_do_not_match_are_refused(cod, catch, at_age, settings, message):
    with pytest.raises(InputError, match=message):
        build(cod(catch, at_age), **settings)


def test_a_stock_with_four_seasons_two_fleets_and_discards_recovers_its_truth():
    degrees = {"q1": 5, "q2": 8, "q3": 13, "q4": 10}
    seasons = {name: {"days": 91.25} for name in degrees}
    trawl = {"f": {1998: 0.5, 2022: 0.2}, "selectivity": [0.3, 0.4], "retention": [1.5, 0.3]}
    sea = {
        "survey": {"first_year": dict.fromkeys(seasons, 1998), "temperature_c": degrees},
        "stocks": {"sprat": {"fleets": {"trawl": trawl | {"discard_mortality": 0.6}}}},
    }
    world = load_config(TEMPLATE / "example.yaml", seasons=seasons, simulation=sea)
    config = load_config(TEMPLATE / "config.yaml", seasons=seasons)
    dataset, stock = simulate(world.simulation, seed=2100), config.stocks["sprat"]
    tables = {name: dataset.table(name) for name in TABLES}
    eaten = estimate_consumption(tables, Recipe.of(config, "sprat")).fleet_with(0.2)
    truth = dataset.truth("trajectory")
    young_f = dataset.truth("at_age").query("age == 1")["f"].to_numpy()

    def errors(data):
        model = conventional_model(data, stock.model, years=stock.years, ages=stock.ages)
        state = fit(with_predators(model, eaten, stock.predation), errors=False).state
        ratios = [state.ssb / truth["ssb_t"], state.f / truth["f"], state.f_at_age[:, 1] / young_f]
        return np.median(ratios, axis=1) - 1

    data = StockData.select("sprat", **{name: tables[name] for name in STOCK_TABLES})
    assert errors(data) == pytest.approx([0, 0, 0], abs=0.1)
    landed = {t: tables[t].query("catch_category != 'discards'") for t in ("catch", "catch_at_age")}
    assert errors(replace(data, **landed))[2] < -0.15
