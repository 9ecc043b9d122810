import shutil
import signal

import yaml

# It kills the whole run once the first batch is done, as a lost node would.
KILLER = """
rule killer:
    input:
        expand(f"{RESULTS}/{{stock}}/strategies/batches/0-1.npy", stock=CONFIG.stocks),
    output:
        "killer",
    priority: 9
    shell:
        "kill -KILL 0"
"""


def test_a_killed_evaluation_resumes_without_repeating_a_batch(finished, preystock, tmp_path):
    project = shutil.copytree(finished.parents[1], tmp_path / "copy")
    config = yaml.safe_load((project / "config.yaml").read_text())
    (stock,) = config["stocks"]
    strategies = {"<b>$F$": {}, "=1": {"assessment": "perfect"}}
    config["strategies"] = {
        stock: {"years": 3, "replicates": 3, "batch_size": 2, "strategies": strategies}
    }
    (project / "config.yaml").write_text(yaml.safe_dump(config))
    with (project / "Snakefile").open("a") as snakefile:
        snakefile.write(KILLER)
    folder = project / "results" / finished.name / stock / "strategies"

    killed = preystock(project, "run", "all", "killer", "--cores", "1")
    assert killed.returncode == -signal.SIGKILL and not (folder / "performance.csv").exists()
    made = (folder / "batches" / "0-1.npy").stat().st_ctime_ns
    resumed = preystock(project, "run")
    assert resumed.returncode == 0, resumed.stderr
    assert (folder / "batches" / "0-1.npy").stat().st_ctime_ns == made
    assert (folder / "performance.csv").read_text().splitlines()[1].endswith(",3")
    page = (folder.parents[1] / "reports" / f"strategies_{stock}.html").read_text()
    assert "&lt;b&gt;$F$" in page and "<b>$F$" not in page
