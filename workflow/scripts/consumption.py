"""Write one stock's consumption, the steps that lead to it, and its sensitivity variants."""

from preystock.consumption import sensitivity, summaries
from preystock.files import write_csv
from preystock.workflow.consumption import new_estimate
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    tables, estimate = new_estimate(job)
    variants = sensitivity.variants(tables, estimate)
    points, fits = summaries.hindcast(estimate)
    variant_fleets, variants_at_age = sensitivity.stacked(variants)
    results = {
        "consumption": summaries.by_predator(estimate),
        "predator_fleet": estimate.fleet.by_year(),
        "consumption_at_age": estimate.fleet.by_age(),
        "diet_blocks": summaries.by_block(estimate),
        "prey_tows": summaries.prey_tows(estimate, tables),
        "prey_lengths": summaries.prey_lengths(estimate),
        "prey_ages": summaries.prey_ages(estimate),
        "hindcast": points,
        "hindcast_fits": fits,
        "consumption_sensitivity": sensitivity.summary(variants),
        "variant_fleets": variant_fleets,
        "variants_at_age": variants_at_age,
    }
    for name, frame in results.items():
        write_csv(frame, job.output[f"{name}_csv"])
    for warning in summaries.warnings(estimate, tables):
        job.warn(f"{job.wildcards.stock}: {warning}")


run(main, globals())
