"""A problem in the settings is blamed on the file that brought it."""

import pytest
import yaml

from preystock.config.load import load_overridden
from preystock.errors import InputError

CONFIG = "dataset: bay\nstocks:\n  sprat: {species: sprat, years: [2001, 2020], ages: [1, 5]}\n"


@pytest.mark.parametrize(
    ("extra", "place"),
    [
        ("seed: 1\nbotstrap: {replicates: 5}", "extra.yaml, line 2: botstrap"),
        ("stocks:\n  cod: {species: cod}", "extra.yaml, line 2: stocks.cod.years"),
        ("stocks:\n  sprat:\n    years: [2020, 2001]", "extra.yaml, line 3: stocks.sprat.years"),
        ("diagnostics: {stocks: [cod]}", "extra.yaml"),
        ("seed: 1\ndatasets: [1]", "extra.yaml, line 2"),
    ],
)
def test_a_fault_of_a_configfile_names_it(tmp_path, monkeypatch, extra, place):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config.yaml").write_text(CONFIG)
    (tmp_path / "extra.yaml").write_text(extra)
    with pytest.raises(InputError) as caught:
        load_overridden(tmp_path / "config.yaml", yaml.safe_load(extra), ["extra.yaml"])
    assert str(caught.value).startswith(place)
    assert "config.yaml" not in str(caught.value)


def test_each_layer_answers_for_its_own_faults(fitted, preystock):
    with (fitted / "config.yaml").open("a") as config:
        config.write("sed: 1\n")
    (fitted / "extra.yaml").write_text("botstrap: {replicates: 5}")
    run = preystock(fitted, "run", "--configfile", "extra.yaml", "--config", "seed=x")
    places = {line.removeprefix("error: ").split(":")[0] for line in run.stderr.splitlines()}
    assert {place.split(",")[0] for place in places} == {
        "config.yaml",
        "extra.yaml",
        "command line",
    }
