"""The workflow never replaces a table that it did not write."""

import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest

from preystock.cli.main import main
from preystock.datasets.generated import generating, is_generated
from preystock.errors import InputError
from preystock.project.provenance import checksum, files_under
from preystock.tables import DatasetInfo, read_dataset_info

RAW = Path("data/raw/nefsc")


def contents(folder):
    return {file: checksum(file) for file in files_under(folder)}


def generate(folder, text="1\n"):
    with generating(folder, DatasetInfo("public data")) as scratch:
        for name in ("age_length.csv", "catch.csv"):
            (scratch / name).write_text(text)


def generate_as_released(folder):
    """dataset.json had no checksums, but the job's stamp did."""
    folder.mkdir(parents=True)
    (folder / "dataset.json").write_text('{"format_version": 1, "basis": "public data"}')
    for name in ("age_length.csv", "catch.csv"):
        (folder / name).write_text("1\n")
    name = hashlib.sha256(os.fsencode(f"{RAW.as_posix()}/age_length.csv")).hexdigest()[:32]
    stamp = Path(".snakemake/preystock", name)
    stamp.parent.mkdir(parents=True)
    outputs = {file.as_posix(): found for file, found in contents(folder).items()}
    stamp.write_text(json.dumps({"outputs": outputs}))


@pytest.mark.parametrize("dataset", ["nefsc", "simulated"])
def test_own_tables_under_a_built_in_name_are_checked_and_used(fitted, preystock, dataset, capsys):
    raw = (fitted / "data/raw/example").rename(fitted / "data/raw" / dataset)
    (raw / "dataset.json").unlink()
    (raw / "catch.csv").rename(raw / "Catch.txt")
    before = contents(raw)
    fit = f"results/{dataset}/sprat/conventional/fit.json"
    options = ["--forceall", "--config", f"dataset={dataset}", "mirror=absent"]
    run = preystock(fitted, "run", fit, *options)
    assert run.returncode == 0, run.stderr
    assert "keeps these tables as they are" in run.stderr
    assert contents(raw) == before

    (raw / "indices.csv").unlink()
    assert main(["check", str(fitted), "--dataset", dataset]) == 1
    assert "indices" in capsys.readouterr().out


@pytest.mark.parametrize("make", [generate, generate_as_released])
@pytest.mark.parametrize("name", ["catch.csv", "Catch.xlsx", "survdat.RData"])
def test_changed_public_data_are_kept_and_become_own_data(tmp_path, monkeypatch, make, name):
    monkeypatch.chdir(tmp_path)
    make(RAW)
    (RAW / "notes.txt").write_text("Not a table.")
    assert is_generated(RAW) and read_dataset_info(RAW).basis == "public data"

    (RAW / name).write_text("1\n2\n")
    info, before = read_dataset_info(RAW), contents(RAW)
    assert (info.basis, info.changed) == ("own data", (name,))
    assert not is_generated(RAW)
    with pytest.raises(InputError, match=f"did not write {name}"):
        generate(RAW, "3\n")
    assert contents(RAW) == before


@pytest.mark.parametrize("make", [generate, generate_as_released])
def test_untouched_tables_are_generated_again(tmp_path, monkeypatch, make):
    monkeypatch.chdir(tmp_path)
    make(RAW)
    (RAW / "age_length.csv").unlink()
    generate(RAW, "3\n")
    assert (RAW / "catch.csv").read_text() == "3\n" and is_generated(RAW)

    info = RAW / "dataset.json"
    info.write_text(info.read_text().replace("[]", '[{"name": "A note of my own"}]'))
    assert not is_generated(RAW)


def test_a_table_put_there_during_the_run_is_kept(tmp_path, preystock):
    from preystock.resources import packaged

    shutil.copy(packaged("Snakefile"), tmp_path)
    shutil.copy(packaged("src/preystock/project/template/example.yaml"), tmp_path / "config.yaml")
    mine = "data/raw/simulated/catch.csv"
    with (tmp_path / "Snakefile").open("a") as snakefile:
        snakefile.write(f'onstart:\n shell("mkdir -p data/raw/simulated; echo mine > {mine}")\n')
    run = preystock(tmp_path, "run", "simulate")
    assert "did not write catch.csv" in run.stderr
    assert (tmp_path / mine).read_text() == "mine\n"
