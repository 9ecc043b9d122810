from pathlib import Path

import pytest

from preystock.config.load import load_config
from preystock.config.selection import select
from preystock.errors import InputError

STOCK = """\
stocks:
  sprat:
    species: sprat
    years: [1990, 2020]
    ages: [0, 4]
"""


@pytest.fixture
def load(tmp_path):
    def write_and_load(text, **overrides):
        (tmp_path / "config.yaml").write_text(text)
        return load_config(tmp_path / "config.yaml", **overrides)

    return write_and_load


@pytest.mark.parametrize("dataset", ["simulated", "nefsc"])
def test_the_packaged_config_is_valid(dataset):
    config = load_config(Path(__file__).parents[2] / "config.yaml", dataset=dataset)
    assert ("mackerel_2023" in config.stocks) == (dataset == "nefsc")


def test_later_layers_win(tmp_path, load):
    (tmp_path / "base.yaml").write_text(STOCK + "seed: 1\nmirror: base\n")
    text = "include: [base.yaml]\nseed: 2\ndatasets:\n  mine: {seed: 3}\n"
    assert (load(text).seed, load(text).mirror) == (2, "base")
    assert load(text, dataset="mine").seed == 3
    assert load(text, dataset="mine", seed=4).seed == 4
    assert load(text, stocks={"sprat": None}).stocks == {}


def test_every_problem_is_listed_with_its_line_and_a_likely_spelling(load):
    with pytest.raises(InputError) as raised:
        load(STOCK + "    model:\n      spawning_tim: 0.5\nseed: -1\n")
    seed, spelling = str(raised.value).splitlines()
    assert "line 8: seed" in seed and "found -1" in seed
    assert "line 7: stocks.sprat.model.spawning_tim" in spelling
    assert "Did you mean spawning_time?" in spelling


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nseed: 2\n", "line 2: seed is set twice"),
        ("stocks:\n\tsprat: 1\n", "line 2: not valid YAML"),
        ("include: [config.yaml]\n", "includes itself"),
        ("include: [absent.yaml]\n", "absent.yaml: cannot be read"),
        ("- seed\n", "expected `key: value`"),
        ("format_version: 2\n", "format_version"),
        ("dataset: ../elsewhere\n", "becomes a folder"),
        (STOCK.replace("sprat:", "a/b:"), "becomes a folder"),
        (STOCK.replace("1990", "2090"), "above the last"),
        (STOCK + "    model: {fishery: {weight: 10}}\n", "needs `objective: asap1`"),
        (STOCK + "    sensitivity: {x: {model: {spawnin: 1}}}\n", "'x': model.spawnin"),
        (STOCK + "    sensitivity: {x: {ages: [0, 3]}}\n", "may change only"),
    ],
)
def test_a_bad_config_gives_its_cause(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_a_rule_sees_only_the_settings_that_it_names(load):
    config = load(STOCK.replace("sprat:", "s.27:"))
    keys = ["stocks.{stock}.ages", "survey.regions"]
    assert select(config, keys, {"stock": "s.27"}) == dict(zip(keys, [[0, 4], None], strict=True))


@pytest.mark.parametrize(
    ("value", "key"), [("-1", "natural_mortality"), ("[0.2, -1]", "natural_mortality.1")]
)
def test_a_key_that_takes_a_number_or_a_list_gets_one_error(load, value, key):
    with pytest.raises(InputError) as raised:
        load(STOCK + f"    model:\n      natural_mortality: {value}\n")
    (line,) = str(raised.value).splitlines()
    assert line.endswith(f"stocks.sprat.model.{key}: Input should be greater than 0 (found -1).")
