"""Each rule's peak memory and CPU time in a finished run, as `set-resources` of a Slurm profile.

python benchmarks/resources.py logs/nefsc
"""

import math
import re
import sys
from collections import defaultdict
from pathlib import Path

USAGE = re.compile(r"^(\w+): .* ([\d.]+) s CPU, (\d+) MB peak memory$", re.MULTILINE)
# On a node, two Snakemake processes stand between Slurm and the script.
SNAKEMAKE_MB = 400
# These hold the survey's tables in memory, at up to 30 MB for each MB of CSV.
READERS = ("survey", "consumption", "bootstrap_batch", "compensation_ration", "msvpa_inputs")


def main(*folders):
    seconds, megabytes = defaultdict(float), defaultdict(int)
    for log in (log for folder in folders for log in Path(folder).rglob("*.log")):
        for rule, cpu, memory in USAGE.findall(log.read_text(encoding="utf-8")):
            seconds[rule] = max(seconds[rule], float(cpu))
            megabytes[rule] = max(megabytes[rule], int(memory))
    print("set-resources:")
    for rule in sorted(seconds):
        memory = 100 * math.ceil((SNAKEMAKE_MB + 2 * megabytes[rule]) / 100)
        if rule.startswith(READERS):
            memory = f"max({memory}, 40 * input.size_mb)"
        minutes = 2 + math.ceil(4 * seconds[rule] / 60)
        measured = f"{megabytes[rule]} MB, {seconds[rule]:.0f} s"
        # A batch's time follows its size, so its rule sets it.
        runtime = "" if rule.endswith("_batch") else f', runtime: "{minutes} * attempt**2"'
        print(f'  {rule}: {{ mem_mb: "{memory} * attempt"{runtime} }} # {measured}')


if __name__ == "__main__":
    main(*sys.argv[1:])
