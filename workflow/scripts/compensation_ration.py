"""Estimate consumption by daily ration, and M2 from a VPA on landings plus consumption."""

import pandas as pd

from preystock.compensation.mortality import predation_vpa
from preystock.compensation.ration import diet_samples, period_diets, ration_consumption
from preystock.config.compensation import Ration
from preystock.config.consumption import Evacuation
from preystock.dynamics.history import stock_history
from preystock.files import read_csv, write_csv
from preystock.tables.removals import dead_at_age
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    stock = job.setting("compensation.stock", str)
    m1 = job.setting("compensation.natural_mortality", float)
    ration = job.setting("compensation.ration", Ration)

    def stock_table(name: str) -> pd.DataFrame:
        table = job.table(name)
        return table[table.stock == stock]

    samples = diet_samples(job.table("diet_means"), job.table("stomachs"), job.params.prey)
    diets = period_diets(samples, ration)
    eaten = ration_consumption(
        diets,
        read_csv(job.input.swept_area),
        read_csv(job.input.temperature),
        ration,
        job.setting("consumption.evacuation", Evacuation),
    )
    history = stock_history(read_csv(job.input.at_age), stock_table("biology"))
    totals = eaten.groupby("year").consumption_t.sum()
    caught = dead_at_age(stock_table("catch"), stock_table("catch_at_age"))
    mortality = predation_vpa(history, caught, totals, m1, ration)
    write_csv(diets, job.output.diets)
    write_csv(eaten, job.output.consumption)
    write_csv(mortality, job.output.mortality)


run(main, globals())
