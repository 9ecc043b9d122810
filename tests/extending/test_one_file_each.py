"""A new selectivity shape or harvest rule needs its own file, and an entry in one other."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import preystock

HERE = Path(__file__).parent


def add(package, name, definition, registry):
    shutil.copy(HERE / f"{name}.py", package)
    with (package / "__init__.py").open("r+", encoding="utf-8") as file:
        before, _, after = file.read().partition(f"\n{registry}")
        after = after.replace("= {", f'= {{"{name}": {definition},', 1)
        file.seek(0)
        file.write(f"{before}from .{name} import {definition}\n{registry}{after}")


def test_a_new_shape_and_a_new_rule_work_from_the_config(tmp_path):
    copy = shutil.copytree(Path(preystock.__file__).parent, tmp_path / "preystock")
    add(copy / "shapes", "bell", "BELL", "SHAPES")
    add(copy / "config" / "harvest_rules", "spawners_left", "SpawnersLeft", "RULES")
    done = subprocess.run(
        [sys.executable, HERE / "use_them.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
