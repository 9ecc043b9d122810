"""Judge and project each fit of a stock."""

from collections import defaultdict

import pandas as pd

from preystock.advice import advise, predator_levels, supply_check
from preystock.advice.levels import LEVEL_COLUMNS
from preystock.advice.supply import is_exploratory, supply_warning
from preystock.catch_at_age import Fit, State, draw_states
from preystock.catch_at_age.predation import scale_conflicts
from preystock.config.advice import Advice, StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.models import PREDATOR_MODELS
from preystock.files import write_csv
from preystock.seeds import generator
from preystock.workflow.fits import saved_fits
from preystock.workflow.job import Job, run


def uncertain_states(job: Job, model: str, fit: Fit, draws: int) -> tuple[str, list[State]]:
    if model == "predation" and (path := job.input.get("replicates")):
        from preystock.bootstrap import load_states

        return "bootstrap", load_states(path, fit)
    stream = generator(job.setting("seed", int), f"advice states {job.wildcards.stock} {model}")
    return "curvature", draw_states(fit, stream, draws)


def exploratory_models(
    job: Job, fits: dict[str, Fit], policy: StockAdvice, basis: ReferenceBasis
) -> list[str]:
    """Check the supply of prey, and return the models whose consumption cannot be trusted."""
    conventional = fits["conventional"]
    fleet = fits.get("predation", conventional).model
    checks = {"predation": supply_check(conventional, fleet, policy=policy, basis=basis)}
    write_csv(checks["predation"], job.output.supply)
    process = checks["predation"].iloc[:0]
    if "state_space_predation" in fits:
        without, fitted = fits.get("state_space", conventional), fits["state_space_predation"]
        process = supply_check(without, fitted, policy=policy, basis=basis)
        checks["state_space_predation"] = process
    write_csv(process, job.output.state_space_supply)
    for model, supply in checks.items():
        if warning := supply_warning(supply, model):
            job.warn(f"{job.wildcards.stock}: {warning}")
    return [
        model
        for model, supply in checks.items()
        if is_exploratory(supply) or (model in fits and scale_conflicts(fits[model]))
    ]


def main(job: Job) -> None:
    stock, settings = job.wildcards.stock, job.setting("advice", Advice)
    policy = job.setting("stocks.{stock}.advice", StockAdvice)
    basis = job.setting("stocks.{stock}.reference_points", ReferenceBasis)
    fits = saved_fits(job)
    exploratory = exploratory_models(job, fits, policy, basis)
    tables = defaultdict(list)
    for model, fit in fits.items():
        source, states = uncertain_states(job, model, fit, settings.draws)
        stream = generator(job.setting("seed", int), f"advice futures {stock}")
        outlook = advise(fit, states, stream, settings=settings, policy=policy, basis=basis)
        own = {
            "status": outlook.status.assign(uncertainty=source),
            "decision_table": outlook.decisions,
            "projections": outlook.projections,
            "draws": outlook.draws,
        }
        if model in PREDATOR_MODELS:
            own["predator_levels"] = predator_levels(fit, states, policy=policy, basis=basis)
        for name, table in own.items():
            table.insert(0, "model", model)
            tables[name].append(table.assign(exploratory=model in exploratory))
    no_levels = pd.DataFrame(columns=["model", *LEVEL_COLUMNS, "exploratory"])
    for name, parts in {"predator_levels": [no_levels], **tables}.items():
        write_csv(pd.concat(parts), job.output[name])


run(main, globals())
