"""The `simulated` dataset: every input table, sampled from a known truth."""

from preystock.tables import TABLES

if CONFIG.dataset == "simulated" and GENERATED:
    if not CONFIG.simulation:
        stop("dataset `simulated` needs a `simulation` section in the config.")

    rule simulate:
        """Run the operating model, and sample tows, stomachs, catches and indices from it."""
        output:
            **{name: f"{RAW}/{name}.csv" for name in TABLES},
            truth=expand(
                f"{RAW}/truth/{{name}}.csv",
                name=["trajectory", "at_age", "consumption", "predators", "prey"],
            ),
            info=f"{RAW}/dataset.json",
        params:
            settings=settings("seed", "simulation"),
        log:
            f"{LOGS}/simulate.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=500, runtime=5),
        script:
            "../scripts/simulate.py"
