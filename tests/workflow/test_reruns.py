"""A finished run is redone exactly as far as a change reaches."""

import re

import pytest


@pytest.fixture
def rules_to_run(snakemake, simulated_results, tmp_path):
    def dry_run(changes):
        (tmp_path / "changes.yaml").write_text(changes)
        arguments = ["--dry-run", "--nolock", "--configfile", tmp_path / "changes.yaml"]
        run = snakemake(simulated_results.parents[1], *arguments)
        assert run.returncode == 0, run.stdout + run.stderr
        return set(re.findall(r"^ *(?:local)?rule (\w+):$", run.stdout, flags=re.MULTILINE))

    return dry_run


def test_a_second_run_does_nothing(rules_to_run):
    assert rules_to_run("{}") == set()


def test_the_evacuation_rate_reruns_consumption_and_what_follows_but_not_the_survey(rules_to_run):
    rules = rules_to_run("consumption: {evacuation: {alpha: 0.005}}")
    assert {"consumption", "fit_predation", "moustahfid2009", "index"} <= rules
    assert not {"simulate", "survey", "estimate_conventional", "fit_conventional"} & rules


def test_a_misspelt_key_stops_the_run_with_one_line(snakemake, tmp_path):
    run = snakemake(tmp_path, "--config", "sed=1")
    (message,) = [line for line in (run.stdout + run.stderr).splitlines() if "sed" in line]
    assert run.returncode == 1 and "unknown key. Did you mean seed?" in message
    assert "Traceback" not in run.stderr and not (tmp_path / "results").exists()


def test_every_later_job_finds_the_estimate_of_consumption(simulated_results):
    logs = simulated_results.parents[1] / "logs" / "simulated"
    later = [*logs.glob("*/bootstrap_batch_*.log"), *logs.glob("*/consumption_by_size.log")]
    assert len(later) > 2
    assert [log.name for log in later if "made again" in log.read_text(encoding="utf-8")] == []
