"""Write one stock's consumption by predator size, and the evidence for its diet model."""

from preystock.consumption import estimate_consumption
from preystock.consumption.by_size import predator_data
from preystock.consumption.by_size.results import result_tables
from preystock.files import write_csv
from preystock.workflow.consumption import consumption_inputs, kept_estimate
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    estimate = kept_estimate(job)
    if estimate.recipe.diet.method != "by_size":
        tables, recipe = consumption_inputs(job)
        estimate = estimate_consumption(tables, recipe.with_diet(method="by_size"))
    for name, frame in result_tables(estimate).items():
        write_csv(frame, job.output[f"{name}_csv"])
    predator_data(estimate).save(job.output.predator_data)


run(main, globals())
