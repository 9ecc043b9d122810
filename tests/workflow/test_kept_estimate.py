"""The jobs of a stock share one estimate of consumption, but never a stale one."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from preystock.config.load import load_config
from preystock.config.selection import select
from preystock.files import read_csv, write_csv
from preystock.project.create import create_project
from preystock.workflow import consumption
from preystock.workflow.job import Job

TABLES = "strata tows survey_catch stomachs prey_lengths age_length length_weight survey_lengths"
OWN = [f"stocks.{{stock}}.{key}" for key in ("species", "years", "ages", "diet")]


class Files(dict):
    __getattr__ = dict.__getitem__


def job(**overrides):
    config = load_config("config.yaml", **overrides)
    settings = select(config, ["seed", "survey", "consumption", *OWN], {"stock": "sprat"})
    return Job(
        input=Files({name: f"data/raw/example/{name}.csv" for name in TABLES.split()}),
        output=Files(),
        params=SimpleNamespace(settings=settings),
        wildcards=SimpleNamespace(stock="sprat"),
        rule="any",
        threads=1,
        log_path=Path("log.txt"),
    )


def test_the_estimate_is_made_again_only_if_it_is_not_from_these_inputs(tmp_path, monkeypatch):
    create_project(tmp_path)
    monkeypatch.chdir(tmp_path)
    _, made = consumption.new_estimate(job())
    monkeypatch.setattr(consumption, "estimate_consumption", lambda *_: "made again")

    kept = consumption.kept_estimate(job())
    assert "fleet" in vars(kept)
    assert kept.replicate(3).total_t == pytest.approx(made.replicate(3).total_t, rel=1e-14)
    assert consumption.kept_estimate(job(seed=2)) == "made again"

    (file,) = Path(".snakemake").rglob("*.pickle")
    whole = file.read_bytes()
    file.write_bytes(whole[: len(whole) // 2])
    assert consumption.kept_estimate(job()) == "made again"

    file.write_bytes(whole)
    stomachs = read_csv(job().input.stomachs)
    write_csv(stomachs.assign(prey_weight_g=2 * stomachs.prey_weight_g), job().input.stomachs)
    assert consumption.kept_estimate(job()) == "made again"
