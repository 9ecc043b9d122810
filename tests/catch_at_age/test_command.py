import csv
import json
import subprocess
import sys
from dataclasses import replace

import pytest

from preystock.cli.main import main
from preystock.formats.asap3 import read_fields, write_dat


def run(dat_path, folder, **changes):
    dat = read_fields(dat_path)
    write_dat(replace(dat, values={**dat.values, **changes}), folder / "edited.dat")
    assert main(["fit", str(folder / "edited.dat"), "--out", str(folder / "out")]) == 0
    record = json.loads((folder / "out" / "fit.json").read_text())
    return record, " ".join(record["warnings"])


def test_tables_and_summary_agree_with_the_record(dat_path, tmp_path, capsys):
    record, _ = run(dat_path, tmp_path)
    with (tmp_path / "out" / "trajectory.csv").open() as table:
        assert [float(r["ssb_t"]) for r in csv.DictReader(table)] == pytest.approx(record["ssb"])
    with (tmp_path / "out" / "components.csv").open() as table:
        total = sum(float(row["contribution"]) for row in csv.DictReader(table))
    assert total == pytest.approx(record["objective"])
    line = f"SSB in 1987: {record['ssb'][-1]:,.0f}"
    assert line in capsys.readouterr().out
    assert line in (tmp_path / "out" / "summary.txt").read_text()


def test_the_copy_has_a_line_for_each_weight_pointer_as_wham_needs(dat_path):
    lines = dat_path.read_text().split("# Weights at Age Pointers\n")[1].split("#")[0].splitlines()
    assert list(map(int, lines)) == read_fields(dat_path)["weight_pointers"].tolist()


def test_predation_inside_reported_f_is_given_apart(dat_path, tmp_path):
    record, warnings = run(dat_path, tmp_path)
    fishing, predation = (sum(fleet[-1]) / 7 for fleet in record["F_landed_at_age"])
    assert record["F_report"][-1] == pytest.approx(fishing + predation)
    assert record["corrected"]["F_report_directed"][-1] == pytest.approx(fishing)
    assert f"the directed fleets cause {fishing:.4g}" in warnings
    right = record["corrected"]["reference_points"]["f40"]["f"]
    assert right > record["reference_points"]["multiplier"]["F40"]
    assert f"it is {right:.4g}" in warnings


def test_a_search_that_ends_at_its_limit_is_flagged(dat_path, tmp_path):
    record, warnings = run(dat_path, tmp_path, natural_mortality=[[1.0] * 7] * 8)
    assert record["reference_points"]["multiplier"]["Fmax"] == pytest.approx(10, abs=1e-4)
    assert record["corrected"]["reference_points"]["fmax"]["f"] is None
    assert "Fmax of 10 is only the end of its search. It is undefined." in warnings


def test_an_unreachable_catch_is_flagged(dat_path, tmp_path):
    record, warnings = run(dat_path, tmp_path, project=1, projection=[[1988, -1, 1, 1e9, 1]])
    assert record["projection"]["Fmult"] == [3.0]
    assert "not the target of 1,000,000,000" in warnings


def test_constants_that_move_the_optimum_are_flagged(dat_path, tmp_path):
    plain, _ = run(dat_path, tmp_path)
    record, warnings = run(dat_path, tmp_path, constants=1)
    assert record["corrected"]["ssb_without_constants"] == pytest.approx(plain["ssb"], rel=1e-5)
    assert record["ssb"] != pytest.approx(plain["ssb"], rel=1e-3)
    assert "constants pull expected recruitment down" in warnings


def test_no_directed_fleet_means_no_reference_points(dat_path, tmp_path):
    record, warnings = run(dat_path, tmp_path, directed=[0, 0])
    assert record["reference_points"] is None and "No directed fleet" in warnings


def test_bad_input_gives_one_line_and_no_folder(dat_path, tmp_path, capsys):
    (tmp_path / "cut.dat").write_text(dat_path.read_text()[:3000])
    assert main(["fit", str(tmp_path / "cut.dat"), "--out", str(tmp_path / "out")]) == 1
    assert capsys.readouterr().err.count("\n") == 1 and not (tmp_path / "out").exists()


def test_the_command_starts_without_the_heavy_libraries(dat_path, tmp_path):
    script = "import sys; from preystock.cli.main import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", script, "fit", dat_path, "--out", tmp_path]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "casadi" in loaded
    assert not loaded & {"pandas", "matplotlib", "snakemake", "scipy", "pydantic", "nutpie"}
