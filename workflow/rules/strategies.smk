"""Closed-loop evaluation of each stock's management strategies."""

STRATEGIES = f"{RESULTS}/{{stock}}/strategies"
STRATEGY_TABLES = {
    name: f"{STRATEGIES}/{name}.csv"
    for name in ("performance", "differences", "trajectories", "examples")
}


def strategy_fits(wildcards):
    stock = wildcards.stock
    needed = CONFIG.strategies[stock].fits_needed(CONFIG.stocks[stock].fitted_models)
    return {model: estimates_file(model, stock) for model in needed}


def batch_settings(wildcards):
    """A batch does not depend on how many others there are, so more replicates reuse it."""
    keys = ("seed", "strategies.{stock}", "stocks.{stock}.advice", "stocks.{stock}.reference_points")
    chosen = settings(*keys)(wildcards)
    chosen["strategies.{stock}"] |= {"replicates": 1, "batch_size": 1}
    return chosen


def batch_minutes(wildcards):
    """Allow half a second for a year of one loop, and ten times that with random effects."""
    study = CONFIG.strategies[wildcards.stock]
    loops = sum(10 if s.assessment in STATE_SPACE_MODELS else 1 for s in study.strategies.values())
    seconds = study.batch_size * study.years * len(study.operating_models) * loops / 2
    return 5 + int(seconds / 60)


if CONFIG.strategies:
    TARGETS += expand(f"{RESULTS}/reports/strategies_{{stock}}.html", stock=CONFIG.strategies)

    rule strategies_batch:
        """Run a few replicates of every strategy against every operating model."""
        input:
            unpack(strategy_fits),
        output:
            records=f"{STRATEGIES}/batches/{{first}}-{{last}}.npy",
        log:
            f"{LOGS}/{{stock}}/strategies_batch_{{first}}-{{last}}.log",
        wildcard_constraints:
            first=r"\d+",
            last=r"\d+",
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=batch_minutes),
        params:
            settings=batch_settings,
        script:
            "../scripts/strategies_batch.py"

    rule strategies:
        """Sum the batches up as performance, paired differences and trajectories."""
        input:
            batches=lambda wildcards: [
                f"{RESULTS}/{wildcards.stock}/strategies/batches/{batch[0]}-{batch[-1]}.npy"
                for batch in CONFIG.strategies[wildcards.stock].batches
            ],
        output:
            **STRATEGY_TABLES,
        log:
            f"{LOGS}/{{stock}}/strategies.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        params:
            settings=settings("strategies.{stock}", "stocks.{stock}.years"),
        script:
            "../scripts/strategies.py"

    rule strategies_report:
        """Report the trade-offs, and whether counting predators gives better catches."""
        input:
            *STRATEGY_TABLES.values(),
            **report_inputs("strategies"),
        output:
            **report_outputs("strategies_{stock}"),
        log:
            f"{LOGS}/{{stock}}/strategies_report.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            settings=settings("strategies.{stock}", "stocks.{stock}"),
        script:
            "../scripts/report.py"
