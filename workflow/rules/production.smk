"""Delay-difference models, their surplus production, and the split of its yield."""

DELAY_DIFFERENCE = f"{RESULTS}/{{stock}}/delay_difference/{{model}}"
DELAY_DIFFERENCE_TABLES = (
    "trajectory",
    "index_fits",
    "retrospective",
    "jitter",
    "sensitivity",
    "draws",
)
PRODUCTION = f"{RESULTS}/{{stock}}/production"

for name in CONFIG.delay_difference:
    TARGETS += [f"{RESULTS}/{name}/delay_difference/{model}/fit.json" for model in models(name)]
TARGETS += [f"{RESULTS}/{name}/production/reference_points.csv" for name in CONFIG.production]


def of_each_model(file):
    """An input function for one file of each of a stock's delay-difference models."""
    return lambda wildcards: [
        f"{RESULTS}/{wildcards.stock}/delay_difference/{model}/{file}"
        for model in models(wildcards.stock)
    ]


if CONFIG.delay_difference:

    rule delay_difference:
        """Fit a delay-difference model, with its retrospective, jitter and sensitivity."""
        input:
            **tables("catch", "biology", "indices"),
            eaten=lambda wildcards: (
                f"{RESULTS}/{wildcards.stock}/consumption_at_age.csv"
                if wildcards.model == PREDATION
                else []
            ),
        output:
            fit=f"{DELAY_DIFFERENCE}/fit.json",
            **{name: f"{DELAY_DIFFERENCE}/{name}.csv" for name in DELAY_DIFFERENCE_TABLES},
        log:
            f"{LOGS}/{{stock}}/delay_difference_{{model}}.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            settings=settings(
                "seed",
                "delay_difference.{stock}",
                "stocks.{stock}.years",
                "stocks.{stock}.model.spawning_time",
            ),
        script:
            "../scripts/fit_delay_difference.py"


if CONFIG.production:

    rule production:
        """Fit Fox curves to surplus production, and split MSY between fishery and predators."""
        input:
            fit=of_each_model("fit.json"),
            trajectory=of_each_model("trajectory.csv"),
            draws=of_each_model("draws.csv"),
            sensitivity=of_each_model("sensitivity.csv"),
            predators=f"{RESULTS}/{{stock}}/predator_fleet.csv",
        output:
            **{
                name: f"{PRODUCTION}/{name}.csv"
                for name in (
                    "reference_points",
                    "annual",
                    "curves",
                    "sensitivity",
                    "demand",
                    "partitions",
                    "trade_off",
                    "scenarios",
                )
            },
        log:
            f"{LOGS}/{{stock}}/production.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            models=lambda wildcards: models(wildcards.stock),
            settings=settings("production.{stock}"),
        script:
            "../scripts/surplus_production.py"


if "slides" in CONFIG.papers:

    rule slides:
        """Regenerate every data figure and table of the talk on herring and mackerel."""
        input:
            fit_files("mackerel"),
            fit_files("herring"),
            paper_run_files(),
            report_inputs("moustahfid2009")["published"],
            expand(rules.consumption.output, stock=["mackerel", "herring"]),
            expand(rules.sensitivity.output, stock="mackerel"),
            expand(rules.delay_difference.output, stock="herring", model=models("herring")),
            expand(rules.production.output, stock="herring"),
            **report_inputs("slides"),
        output:
            **report_outputs("slides"),
        params:
            settings=settings(
                "delay_difference.herring", "stocks.mackerel.reference_points", "reproduction"
            ),
        log:
            f"{LOGS}/slides.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=10),
        script:
            "../scripts/report.py"

    REPORTS.append("slides")
