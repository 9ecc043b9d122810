"""Tell `preystock run` what Snakemake is doing, in marked lines among its error output."""

import json
import os
from pathlib import Path
from typing import Any

MARK = "\x1epreystock:"
VARIABLE = "PREYSTOCK_EVENTS"


def report_events(results: str, logs: str) -> None:
    """Announce the plan and each job, if the process that started this one listens."""
    # Taken away, so that the Snakemakes which this one starts stay silent.
    if not os.environ.pop(VARIABLE, None):
        return
    from snakemake.dag import DAG
    from snakemake.jobs import Job

    plan, register, postprocess = DAG.update_needrun, Job.register, Job.postprocess

    def describe(job: Any) -> dict[str, Any]:
        is_report = any(path.startswith(f"{results}/reports/") for path in job.output)
        stage = "reports" if is_report else Path(job.rule.snakefile).stem
        return {
            "name": " ".join([job.name, *job.wildcards_dict.values()]),
            "stage": "own rules" if stage == "Snakefile" else stage.replace("_", " "),
            "logs": [str(path) for path in job.log],
        }

    async def update_needrun(dag: Any, **options: Any) -> None:
        await plan(dag, **options)
        jobs = [job for level in dag.toposorted() for job in level if not job.is_norun]
        _send(
            "plan",
            results=results,
            logs=logs,
            all=[describe(job) for job in jobs],
            due=[describe(job) for job in jobs if dag.needrun(job) and not dag.finished(job)],
            outputs=[str(path) for job in jobs for path in job.output if path.endswith(".html")],
        )

    def start(job: Any, *arguments: Any, **options: Any) -> None:
        register(job, *arguments, **options)
        if not job.is_norun:
            _send("started", **describe(job))

    async def finish(job: Any, *arguments: Any, error: bool = False, **options: Any) -> None:
        await postprocess(job, *arguments, error=error, **options)
        if not job.is_norun:
            _send("failed" if error else "finished", **describe(job))

    DAG.update_needrun, Job.register, Job.postprocess = update_needrun, start, finish


def _send(event: str, **fields: Any) -> None:
    line = f"{MARK}{json.dumps({'event': event, **fields})}\n".encode()
    while line:
        line = line[os.write(2, line) :]
