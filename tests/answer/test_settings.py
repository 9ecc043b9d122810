"""The base model in the config, and sensitivity runs that change only the limits."""

import re
from pathlib import Path

import pytest
from pydantic import ValidationError

from preystock.config.load import load_config
from preystock.config.models import MODELS
from preystock.config.stocks import Stock

ROOT = Path(__file__).parents[2]
STOCK = {"species": "sprat", "years": (2000, 2020), "ages": (1, 5)}


def test_a_base_model_is_fitted_and_must_have_its_predators():
    assert Stock(**STOCK, models=["state_space"]).base_model == "conventional"
    assert Stock(**STOCK, base_model="state_space").fitted_models == ("conventional", "state_space")
    with pytest.raises(ValidationError, match="`base_model` is predation, but the stock has no"):
        Stock(**STOCK, base_model="predation")


@pytest.mark.parametrize("name", ["mackerel_2023", "herring_2024"])
def test_the_shipped_stocks_lead_with_a_model_that_their_sensitivity_runs_change(name):
    stock = load_config(ROOT / "config.yaml", dataset="nefsc").stocks[name]
    assert stock.base_model == "conventional"
    assert any("model" in changes for changes in stock.sensitivity.values())


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_run_that_changes_only_the_reference_years_shows_its_own_limit(example):
    def recent(config, stock):
        changes = {"reference_points": {"recruitment_years": [2018, 2022]}}
        stock |= {"diet": None, "models": [], "state_space": None, "sensitivity": {"R": changes}}

    project = example(recent)
    default, changed = project.table("sprat/sensitivity").itertuples()
    fit = project.fit()
    for row, years in ((default, None), (changed, (2018, 2022))):
        points = fit.reference_points(recruitment_years=years).set_index("point")
        assert row.f40_ssb_t == pytest.approx(points["ssb_t"]["f40"])
        assert row.limit_ssb_t == pytest.approx(row.f40_ssb_t / 2)
    assert changed.limit_ssb_t != pytest.approx(default.limit_ssb_t, rel=0.02)


def test_one_file_spells_the_models_names():
    # `predation` and `state_space` are config keys too, and the first is a common word.
    names = re.compile(f"""["']({"|".join(set(MODELS) - {"predation", "state_space"})})["']""")
    files = [*(ROOT / "src").rglob("*.py"), *(ROOT / "workflow/scripts").glob("*.py")]
    assert [path.name for path in files if names.search(path.read_text("utf-8"))] == ["models.py"]
