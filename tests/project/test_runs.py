import hashlib
import json
import shutil

import pytest

from preystock.cli.main import main


@pytest.fixture
def copy(finished, tmp_path):
    shutil.copytree(finished.parents[1], tmp_path / "copy")
    return tmp_path / "copy" / "results" / finished.name


def test_a_killed_run_resumes_and_leaves_nothing_partial(finished):
    assert (finished / "own.csv").read_text() == "1\n2\n"
    assert not list(finished.rglob(".partial-*"))


def test_names_stay_text(finished):
    project = finished.parents[1]
    assert not (project / "y").exists()
    assert [path.name for path in (project / "results").iterdir()] == [finished.name]
    assert any(finished.glob("=1+1 &lt*/conventional/trajectory.csv"))


def test_the_record_holds_inputs_settings_and_every_result(finished):
    project, record = finished.parents[1], json.loads((finished / "provenance.json").read_text())
    catch = f"data/raw/{finished.name}/catch.csv"
    assert record["inputs"][catch] == hashlib.sha256((project / catch).read_bytes()).hexdigest()
    assert {"Snakefile", "notes.txt"} < set(record["inputs"])
    files = {p.relative_to(finished).as_posix() for p in finished.rglob("*") if p.is_file()}
    assert set(record["results"]) == files - {"provenance.json"}
    assert record["results"]["own.csv"]["rule"] == "own"
    assert record["seed"] == record["config"]["seed"] == 1
    assert str(project) not in json.dumps(record, ensure_ascii=False)


def test_verify_finds_the_same_bytes_as_the_resumed_run(finished, capsys):
    assert main(["verify", str(finished.parents[1]), "--tolerance", "0"]) == 0
    assert "byte-identical, and 0 more" in capsys.readouterr().out


def test_verify_names_a_changed_input_setting_and_number(copy, capsys):
    project = copy.parents[1]
    (project / "notes.txt").write_text("Changed.")
    with (project / "config.yaml").open("a") as config:
        config.write("seed: 2\n")
    # The record is changed to match, so only recomputing can find this one.
    record = (copy / "provenance.json").read_text()
    digests = (hashlib.sha256(text).hexdigest() for text in (b"1\n2\n", b"1\n2.1\n"))
    (copy / "provenance.json").write_text(record.replace(*digests))
    (copy / "own.csv").write_text("1\n2.1\n")
    (copy / "reports" / "index.html").write_text("Changed.")

    assert main(["verify", str(copy)]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert lines[:3] == [
        "input changed: notes.txt",
        "setting changed: seed was 1, and is 2",
        "result changed: reports/index.html",
    ]
    assert lines[4:-1] == ["value differs: own.csv, row 2, 1: stored 2.1, recomputed 2"]


def test_verify_stops_at_a_missing_input(copy, capsys):
    (copy.parents[1] / "notes.txt").unlink()
    assert main(["verify", str(copy)]) == 1
    assert capsys.readouterr().out == "input missing: notes.txt\n"


@pytest.mark.parametrize("path", ["../notes.txt", "/notes.txt", "C:notes.txt"])
def test_verify_refuses_a_record_that_leads_outside_the_project(copy, capsys, path):
    record = copy / "provenance.json"
    record.write_text(record.read_text().replace('"notes.txt"', f'"{path}"'))
    assert main(["verify", str(copy)]) == 1
    assert "leads outside the project" in capsys.readouterr().err


def test_compare_shows_what_changed_and_nothing_else(finished, copy, tmp_path, capsys):
    page = tmp_path / "page.html"
    record = json.loads((copy / "provenance.json").read_text())
    record["config"]["seed"], record["inputs"]["notes.txt"] = 7, "0" * 64
    (copy / "provenance.json").write_text(json.dumps(record))
    next(copy.glob("*/conventional/reference_points.csv")).write_text("point,f\nf40,0.25\n")
    trajectory = next(copy.glob("*/conventional/trajectory.csv"))
    ssb = float(trajectory.read_text().splitlines()[-1].split(",")[1])
    trajectory.write_text(f"year,ssb_t\n2022,{1.5 * ssb}\n2023,1\n")

    assert main(["compare", str(finished), str(copy), "--out", str(page)]) == 0
    text = " ".join(capsys.readouterr().out.split())
    for expected in ("Inputs: 1 changed", "seed 1 7", "Software: no change", "2022–2023", "+50.0%"):
        assert expected in text
    assert " f40 f " in text
    assert "Result tables: 2 changed" in text
    assert "<img" in page.read_text()
    assert "=1+1 &amp;lt" in page.read_text()
    assert "=1+1 &lt" not in page.read_text()


def test_compare_does_without_a_record(finished, copy, tmp_path, capsys):
    (copy / "provenance.json").unlink()
    assert main(["compare", str(finished), str(copy), "--out", str(tmp_path / "page.html")]) == 0
    text = capsys.readouterr().out
    assert "Settings: not known" in text
    assert "Trajectories: no change" in text


def test_init_replaces_nothing(tmp_path, capsys):
    (tmp_path / "config.yaml").write_text("mine")
    assert main(["init", str(tmp_path)]) == 1
    assert "already holds config.yaml" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("command", "message"),
    [(["run"], "not a project"), (["verify"], "no results"), (["compare", ".", "."], "no results")],
)
def test_commands_outside_a_project_say_so(command, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(command) == 1
    assert message in capsys.readouterr().err


def test_compare_does_not_trust_a_record_that_results_have_left_behind(copy, tmp_path, capsys):
    later = shutil.copytree(copy, tmp_path / "later")
    for folder, year in ((copy, 2019), (later, 2022)):
        (folder / "cod/advice").mkdir(parents=True)
        (folder / "cod/advice/status.csv").write_text(f"model,year\nconventional,{year}\n")
    next(later.glob("*/conventional/trajectory.csv")).write_text("year,ssb_t\n2022,1\n")
    assert main(["compare", str(copy), str(later), "--out", str(tmp_path / "page.html")]) == 0
    text, warnings = capsys.readouterr()
    assert f"{later}: is partly stale" in warnings and "2 of its results" in warnings
    assert "Settings: no change" not in text
    assert "year 2019 2022 –" in " ".join(text.split())
    assert "partly stale" in (tmp_path / "page.html").read_text()
