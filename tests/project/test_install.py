"""The installed package, as a user without a checkout has it."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest

from preystock.files import read_csv

ROOT = Path(__file__).parents[2]
PIP = "python -m pip --quiet --disable-pip-version-check"
OFFLINE = "--no-deps --no-index --no-build-isolation"


@pytest.fixture
def shell(tmp_path):
    """Run Bash in an empty folder, with a new environment that borrows only the dependencies."""
    folder = tmp_path / "données 2025"
    environment = folder / "my env"
    venv.create(environment, symlinks=True)
    packages = next(environment.glob("lib/*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    variables = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    variables["PATH"] = f"{environment / 'bin'}{os.pathsep}{variables['PATH']}"

    def run(script):
        done = subprocess.run(
            ["bash", "-ec", script], cwd=folder, env=variables, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr[-3000:]
        return done.stdout

    build = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    bundled = build["targets"]["wheel"]["force-include"]
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "src", *bundled):
        (tmp_path / "source" / name).parent.mkdir(parents=True, exist_ok=True)
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copyfile
        copy(ROOT / name, tmp_path / "source" / name)
    run.folder = folder
    return run


@pytest.mark.skipif(sys.platform == "win32", reason="the tutorial is written for Bash")
def test_the_tutorial_runs_from_a_wheel(shell):
    shell(f"{PIP} wheel {OFFLINE} ../source; {PIP} install {OFFLINE} --ignore-installed *.whl")
    tutorial = (ROOT / "docs" / "tutorial.md").read_text()
    output = shell("".join(re.findall(r"```bash\n(.*?)```", tutorial, flags=re.DOTALL)))

    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    (shell.folder / "example.py").write_text(example)
    assert len(example.splitlines()) < 10 and "Mohn's rho over 3" in shell("python example.py")
    assert (shell.folder / "stock.png").stat().st_size > 10_000

    project = shell.folder / "sprat"
    for name in re.findall(r"`((?:survey|sprat)/[\w./]+)`", tutorial):
        assert (project / "results" / "example" / name).exists()
    assert "Sprat" in (project / "results/example/reports/assessment_sprat.html").read_text()
    assert re.search(r"consumption\.catchability\.whiting +\(absent\) +0\.5", output)
    assert re.search(r"Advice: \d+ changed", output)
    assert "rule last_years" in output
    assert re.search(r"input: .*(?<!/)notebooks/assessment\.ipynb", output)
    before, after = (
        read_csv(project / results / "sprat/predation/trajectory.csv")["m2"].mean()
        for results in ("before", "results/example")
    )
    assert after > 1.2 * before


def test_a_git_url_installs_the_workflow_too(shell):
    output = shell(
        f"""
        git -C ../source init -q
        git -C ../source add .
        git -C ../source -c user.name=test -c user.email=test@localhost commit -qm source
        {PIP} install {OFFLINE} --ignore-installed "git+file://$(cd ../source; pwd)"
        rm -rf ../source
        preystock init .
        python -m snakemake --cores all --dry-run
        """
    )
    assert "preystock/bundle/notebooks/assessment.ipynb" in output
    assert "my env" in output
