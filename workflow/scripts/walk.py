"""Walk from the conventional to the predation model, and refit both under other choices."""

import pandas as pd

from preystock.assessment import walk
from preystock.catch_at_age import load_fit
from preystock.config.models import PLAIN_MODELS
from preystock.config.stocks import Stock
from preystock.consumption.sensitivity import unstacked
from preystock.files import read_csv, write_csv
from preystock.workflow.fits import stock_data
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    runs = {
        name: [load_fit(path) for path in job.input[name]] for name in ("as_published", "default")
    }
    steps = pd.concat({name: walk.steps(*pair) for name, pair in runs.items()}, names=["run"])
    write_csv(steps.reset_index("run"), job.output.steps)
    write_csv(walk.scale_profile(*runs["as_published"]), job.output.profile)

    fleets = unstacked(read_csv(job.input.variant_fleets), read_csv(job.input.variants_at_age))
    described = read_csv(job.input.consumption_sensitivity).set_index("variant")["description"]
    others = {}
    for name in job.setting("reproduction.consumption_variants", tuple[str, ...]):
        if name in fleets:
            others[described[name]] = fleets[name]
        else:
            job.warn(
                f"reproduction.consumption_variants: {name} is left out, as the variants are "
                f"{', '.join(fleets)}."
            )
    stock = job.setting("as_published", Stock)
    fits = dict(zip(PLAIN_MODELS, runs["as_published"], strict=True))
    eaten = next(iter(fleets.values()))
    write_csv(walk.choices(stock, fits, stock_data(job), eaten, others), job.output.choices)


run(main, globals())
