"""CPU time and memory of `preystock import datras` on a survey, and on ten times its hauls.

Usage: python benchmarks/importing.py EXCHANGE.zip
"""

import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

COPIES = (1, 10)


def enlarge(archive, target, copies):
    """Repeat every record, with each copy in a year of its own."""
    with zipfile.ZipFile(archive) as files:
        name = next(name for name in files.namelist() if name.endswith(".csv"))
        lines = files.read(name).decode("latin-1").splitlines()
    with target.open("w", encoding="utf-8") as out:
        for line in lines:
            cells = line.split(",")
            if cells[0] == "RecordType":
                at = cells.index("Year")
                print(line, file=out)
                continue
            for copy in range(copies):
                print(
                    ",".join([*cells[:at], str(int(cells[at]) + copy), *cells[at + 1 :]]), file=out
                )


def measure(*arguments):
    """CPU seconds and peak megabytes of one command."""
    command = [sys.executable, "-m", "preystock", "import", "datras", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("the import failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(archive):
    print("| File | Hauls | CPU time | Peak memory |\n|---|---|---|---|")
    costs = []
    with tempfile.TemporaryDirectory() as scratch:
        for copies in COPIES:
            file, out = Path(scratch, "exchange.csv"), Path(scratch, str(copies))
            enlarge(archive, file, copies)
            costs.append(measure(file, "--out", out))
            hauls = (out / "tows.csv").read_text(encoding="utf-8").count("\n") - 1
            seconds, megabytes = costs[-1]
            size = file.stat().st_size / 1e6
            print(f"| {size:.0f} MB | {hauls:,} | {seconds:.1f} s | {megabytes:,.0f} MB |")
    time, memory = (large / small for small, large in zip(*costs, strict=True))
    print(
        f"\nTen times the hauls take {time:.1f} times the time and {memory:.1f} times the memory."
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
