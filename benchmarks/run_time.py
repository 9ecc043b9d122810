"""CPU time of a whole run and of a rerun, beside another checkout's, on that one's config.

Usage: python benchmarks/run_time.py OTHER_CHECKOUT [--dataset nefsc] [--mirror FOLDER] [--cores 2]

Make the other with `git worktree add ../other COMMIT && make -C ../other install`.
"""

import argparse
import re
import resource
import shutil
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parents[1]
USAGE = re.compile(r"^(\w+): .* ([\d.]+) s CPU, ", re.MULTILINE)


def timed(command, folder):
    """CPU seconds of a command and all that it starts, and elapsed seconds."""
    before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if run.returncode:
        raise SystemExit(run.stderr[-3000:])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return cpu, time.monotonic() - began


def measure(checkout, settings, arguments):
    """The figures of one checkout, and the names of the files that it wrote."""
    command = [checkout / ".venv/bin/python", "-m", "preystock", "run", *arguments]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(checkout / "Snakefile", folder)
        shutil.copy(settings / "config.yaml", folder)
        shutil.copytree(settings / "config", folder / "config")
        shutil.copytree(checkout / "workflow/profiles", folder / "profiles")
        (cpu, elapsed), (_, again) = timed(command, folder), timed(command, folder)
        rules = Counter()
        for log in folder.glob("logs/**/*.log"):
            for rule, seconds in USAGE.findall(log.read_text(encoding="utf-8")):
                rules[f"Rule `{rule}`, CPU"] += float(seconds)
        files = {path.relative_to(folder) for path in folder.glob("results/**/*.*")}
    whole = {
        "Whole run, CPU": cpu,
        "Of that, the jobs by their logs": rules.total(),
        "Whole run, elapsed": elapsed,
        "Rerun, elapsed": again,
    }
    return Counter(whole | dict(rules.most_common())), files


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("other", type=Path)
    options.add_argument("--dataset", default="simulated", choices=["simulated", "nefsc"])
    options.add_argument("--mirror", type=Path, help="a folder that holds the public files")
    options.add_argument("--cores", default="2")
    args = options.parse_args()
    other = args.other.resolve()
    arguments = ["--cores", args.cores, "--config", f"dataset={args.dataset}"]
    arguments += [f"mirror={args.mirror.resolve()}"] if args.mirror else []
    (theirs, old), (ours, new) = (measure(one, other, arguments) for one in (other, HERE))
    print("| Seconds | Other | This | Ratio |\n|---|---|---|---|")
    for name in theirs | ours:
        ratio = f"{ours[name] / theirs[name]:.2f}" if theirs[name] else "new"
        print(f"| {name} | {theirs[name]:.1f} | {ours[name]:.1f} | {ratio} |")
    print(f"\nResult files: {len(old)} and {len(new)}. No longer written: {sorted(old - new)}.")


if __name__ == "__main__":
    main()
