"""Write out one model's estimates: as tables, and as a fit that carries its settings."""

from preystock.answer.evidence import Evidence
from preystock.answer.storage import save_with_settings
from preystock.assessment.predation_tables import PROCESS_TABLES
from preystock.config.assessment import Settings
from preystock.config.models import STATE_SPACE_PREDATION
from preystock.files import write_csv
from preystock.tables.folder import DatasetInfo, read_dataset_info
from preystock.workflow.fits import saved_fits, write_fit_tables
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    model, fits = job.params.model, saved_fits(job)
    write_fit_tables(job, fits[model], model)
    info = job.input.get("dataset")
    data = (read_dataset_info(info) if info else DatasetInfo()).basis
    stock = Evidence(fits, Settings(**job.params.carried | {"data": data}))
    save_with_settings(stock, model, job.output.fit, bootstrapped=job.params.bootstrapped)
    for name, table in PROCESS_TABLES.items() if model == STATE_SPACE_PREDATION else ():
        write_csv(table(fits[model])[: None if fits[model].converged else 0], job.output[name])


run(main, globals())
