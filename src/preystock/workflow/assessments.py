"""A stock's assessment, from the files that a job's rule names."""

from collections.abc import Iterable
from pathlib import Path

from preystock.answer.assessment import Assessment
from preystock.config.assessment import Settings
from preystock.config.models import MODELS
from preystock.files import write_csv
from preystock.workflow.job import Job


def job_assessment(job: Job, settings: Settings | None = None) -> Assessment:
    """Take the inputs that are named after models as its fits, and the others as its tables."""
    inputs = {name: path for name, path in job.input.items() if path}
    fits = {model: inputs.pop(model) for model in MODELS if model in inputs}
    return Assessment.read(fits, inputs, job.params.get("base_model"), settings)


def write_results(job: Job, stock: Assessment, names: Iterable[str]) -> None:
    """Write these of its tables beside the first output, and warn of failed refits."""
    for name in names:
        table = stock.tables[name]
        write_csv(table, Path(job.output[0]).with_name(f"{name}.csv"))
        for column in {"warning", "failure"} & set(table):
            for model, texts in table.dropna(subset=column).groupby("model", sort=False)[column]:
                counted = [f"{len(texts)} of the runs failed; {name}.csv gives the reasons."]
                for text in texts if column == "warning" else counted:
                    job.warn(f"{job.wildcards.stock}, {model} model: {text}")
