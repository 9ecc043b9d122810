"""Changing a key changes a result, or is refused or warned of, unless it affects only the cost.

Every key of the config is found by itself. To run a new section, add a line to STAGES; until then
its keys must at least be read somewhere. If a key needs a particular value, give it in VALUES.
"""

import re
import types
import zlib
from functools import reduce
from pathlib import Path
from typing import Annotated, Literal, Union, get_args, get_origin

import numpy as np
import pandas as pd
import pytest
from pydantic import BaseModel, ValidationError

from preystock.advice import advise
from preystock.assessment import StockData, conventional_model, with_predators
from preystock.assessment.indices import surveys_to_reweight
from preystock.catch_at_age import fit, with_state_space
from preystock.checks.needs import STOCK_TABLES
from preystock.checks.settings import setting_problems
from preystock.config.root import Config
from preystock.consumption import Recipe, estimate_consumption
from preystock.errors import InputError
from preystock.reference_points import recent_conditions
from preystock.survey import swept_area

SEED = 1
ROOT = Path(__file__).parents[2]
ONLY_COST = re.compile(r"does not affect the results|affects only (the )?cost")


class Stages:
    """The nearest result of each part of the config, with whatever was said on the way."""

    def __init__(self, sea):
        self.tables = tables = dict(sea.tables)
        self.data = StockData.select("sprat", **{name: tables[name] for name in STOCK_TABLES})
        base = sea.config()
        self.eaten = estimate_consumption(tables, Recipe.of(base, "sprat")).fleet
        self.conventional = self.model(base)[0]
        with_them = with_predators(self.conventional, self.eaten, base.stocks["sprat"].predation)
        self.fit = fit(with_them, errors=False)
        # Flaws for the policies to act on: a stratum with one tow or none, a blank, a false zero,
        # and a predator without stomachs.
        tows, catch = tables["tows"], tables["survey_catch"].copy()
        catch.loc[[0, 1], "weight_kg"] = np.nan, 0
        thinned = tows.query("(year == 2020 and stratum == 'bank') or stratum == 'trench'")
        tows = tows.drop(thinned.index[1:])
        self.flawed = tables | {
            "tows": tows,
            "survey_catch": catch[catch["tow"].isin(tows["tow"])],
            "stomachs": tables["stomachs"].query("predator == 'whiting' or year < 2020"),
        }

    def survey(self, config):
        return swept_area(self.flawed, config.survey)

    def consumption(self, config):
        fleet = estimate_consumption(self.flawed, Recipe.of(config, "sprat")).fleet
        return fleet.by_year(), fleet.by_age()

    def model(self, config):
        stock, said = config.stocks["sprat"], []
        spans = {"years": stock.years, "ages": stock.ages}
        model = conventional_model(self.data, stock.model, **spans, warn=said.append)
        return model, surveys_to_reweight(model, stock.model), said

    def predation(self, config):
        return with_predators(self.conventional, self.eaten, config.stocks["sprat"].predation)

    def state_space(self, config):
        return with_state_space(self.conventional, config.stocks["sprat"].state_space)

    def reference_points(self, config):
        basis = config.stocks["sprat"].reference_points.model_dump()
        return recent_conditions(self.fit.model, self.fit.state, **basis)

    def advice(self, config):
        stock, rng = config.stocks["sprat"], np.random.default_rng(SEED)
        own = {"policy": stock.advice, "basis": stock.reference_points}
        outlook = advise(self.fit, [self.fit.state], rng, settings=config.advice, **own)
        return outlook.status, outlook.decisions, outlook.projections


def of_sprat(**keys):
    return {"stocks": {"sprat": keys}}


BY_AGE = {"shape": "by_age", "full_age": 2}
EXACT = {"weight": 100, "selectivity": BY_AGE}
ACOUSTIC = {"ages_as": "separate", "weight": 5}
ADVICE = {"advice": {"draws": 10, "years": 2}}
HINDCAST = of_sprat(ages=[1, 4], diet={"years": [2014, 2022]})
# The keys under a prefix, the stage that they act on, and the settings that they are changed from.
# A second set of settings is for the keys that the first leaves idle, or that it overrides.
STAGES = [
    ("survey", "survey", {}),
    ("consumption", "consumption", {}),
    ("stocks.sprat.diet", "consumption", HINDCAST),
    ("stocks.sprat.model", "model", of_sprat(model={"indices": {"acoustic": {}}})),
    (
        "stocks.sprat.model",
        "model",
        of_sprat(model={"objective": "asap1", "fishery": EXACT, "indices": {"acoustic": ACOUSTIC}}),
    ),
    ("stocks.sprat.predation", "predation", {}),
    ("stocks.sprat.state_space", "state_space", of_sprat(state_space={})),
    ("stocks.sprat.reference_points", "reference_points", {}),
    ("advice", "advice", ADVICE),
    ("stocks.sprat.advice", "advice", ADVICE),
    (
        "stocks.sprat.advice",
        "advice",
        ADVICE | of_sprat(advice={"threshold_f": 0.5, "limit_ssb_t": 2e5}),
    ),
]
# Values for the keys that have no type to go by, or that act only past a threshold.
VALUES = {
    "regions": ["south"],
    "leave_out_strata": ["bank"],
    "consumption.predators": ["whiting"],
    "prey": ["SPRATTUS SPRATTUS", "PISCES"],
    "catchability": {"whiting": 0.5},
    "predator_block_years": {"whiting": 1},
    "min_stomachs": 500,
    "min_prey_tows": 50,
    "min_area_share": 0.8,
    "min_diet_coverage": 1,
    "diet.years": [2015, 2021],
    "acoustic.years": [2015, 2021],
    "recruitment_years": [2015, 2021],
    "ages": [1, 3],
    "fleets": {"trawl": {"sample_size": 9}},
    "new_selectivity_years": [2016],
    "flat_from": 2,
    "full_age": 3,
    "month": 3,
    "selectivity": {"shape": "logistic"},
    "catches_t": [1e4],
    "interim_catches_t": [1e4],
}
# These act on a gap or a result that the stages here lack, and have tests of their own.
ELSEWHERE = ("biology_fill_years", "compare_methods", "predator_levels")


def kinds(annotation):
    if get_origin(annotation) in (Union, types.UnionType, Annotated):
        parts = get_args(annotation)
        parts = parts[:1] if get_origin(annotation) is Annotated else parts
        return [kind for part in parts for kind in kinds(part)]
    return [annotation]


def leaves(value, path=(), field=None):
    if isinstance(value, BaseModel):
        for key, part in value:
            yield from leaves(part, (*path, key), type(value).model_fields[key])
    elif (
        isinstance(value, dict) and value and all(isinstance(v, BaseModel) for v in value.values())
    ):
        for key, part in value.items():
            yield from leaves(part, (*path, key))
    else:
        yield path, value, field


def others(path, value, field):
    """Values to try. A blank default stands for one of the choices, so it may take a second."""
    if value is None:
        words = [
            w
            for kind in kinds(field.annotation)
            if get_origin(kind) is Literal
            for w in get_args(kind)
        ]
        if words or bool in kinds(field.annotation):
            return words or [True, False]
    new = another(path, value, field)
    return [] if new is None else [new]


def another(path, value, field):
    """A value of the key's type, drawn from the seed; None if the type gives no clue."""
    rng = np.random.default_rng([SEED, zlib.crc32(".".join(path).encode())])
    own, factor = kinds(field.annotation), rng.uniform(0.7, 0.9)
    words = [w for kind in own if get_origin(kind) is Literal for w in get_args(kind) if w != value]
    for ending, given in VALUES.items():
        if f".{'.'.join(path)}".endswith(f".{ending}"):
            return given
    if bool in own:
        return not value
    if words and not isinstance(value, int):
        return words[rng.integers(len(words))]
    if float in own:
        return factor * (value or 0.5)
    if int in own:
        return (value or 0) + 1
    if isinstance(value, dict) and value:
        return {key: factor * part for key, part in value.items()}
    return [factor * part for part in value] if isinstance(value, tuple) and value else None


def fingerprint(result):
    if isinstance(result, tuple):
        return [fingerprint(part) for part in result]
    if isinstance(result, pd.DataFrame):
        return result.to_csv()
    with np.printoptions(threshold=10**6, precision=14):
        return repr(result)


@pytest.fixture(scope="module")
def stages(sea):
    return Stages(sea)


@pytest.mark.parametrize(("prefix", "stage", "settings"), STAGES, ids=[row[0] for row in STAGES])
def test_no_key_is_ignored_in_silence(sea, stages, prefix, stage, settings):
    def outcome(*changes):
        try:
            config = sea.config(settings, *changes)
            return setting_problems(config), fingerprint(getattr(stages, stage)(config))
        except (ValidationError, InputError):
            return "refused"

    before, ignored = outcome(), {}
    for path, value, field in leaves(sea.config(settings)):
        key = ".".join(path)
        if not key.startswith(f"{prefix}.") or path[-1] in ELSEWHERE:
            continue
        if not ONLY_COST.search(field.description) and (tried := others(path, value, field)):
            changes = (reduce(lambda inner, name: {name: inner}, path[::-1], new) for new in tried)
            ignored[key] = all(outcome(change) == before for change in changes)
    assert before != "refused" and ignored
    assert [key for key in ignored if ignored[key]] == []


def sections(kind, found):
    for inner in (kind, *get_args(kind)):
        if isinstance(inner, type) and issubclass(inner, BaseModel) and inner not in found:
            found.append(inner)
            for field in inner.model_fields.values():
                sections(field.annotation, found)
        elif inner is not kind:
            sections(inner, found)
    return found


def test_every_key_of_every_section_is_read_somewhere():
    read = set()
    for file in [*(ROOT / "src").rglob("*.py"), *(ROOT / "workflow").rglob("*.py")]:
        # Within the config, only an attribute's use counts, and not its declaration.
        pattern = r"(?<=\.)\w+" if file.parent.name == "config" else r"\w+"
        read.update(re.findall(pattern, file.read_text(encoding="utf-8")))
    unread = [
        f"{section.__name__}.{key}"
        for section in sections(Config, [])
        for key in section.model_fields
        if key not in read
    ]
    assert unread == []
