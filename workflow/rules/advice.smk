"""Status, projections and the assessment report of every stock."""

from preystock.config import assessment as assessment_config

ADVICE_TABLES = {
    name: f"{RESULTS}/{{stock}}/advice/{name}.csv" for name in assessment_config.ADVICE_TABLES
}


def _saved_fits(stock):
    return {model: fit_outputs(model, stock)["fit"] for model in all_models(stock)}


def advice_inputs(wildcards):
    """A stock's fits by model, and the bootstrap's replicates if it has any."""
    return _saved_fits(wildcards.stock) | assessment_tables(wildcards.stock, only=["replicates"])


def trust_inputs(wildcards):
    return _saved_fits(wildcards.stock) | assessment_tables(wildcards.stock)


def assessment_inputs(wildcards):
    """The results of each stage that runs for a stock."""
    stock, sampled = wildcards.stock, CONFIG.stocks[wildcards.stock].diet
    files = list(assessment_tables(stock).values())
    if sampled:
        files += rules.consumption.output
    elif CONFIG.stocks[stock].eaten:
        files.append(f"{RESULTS}/{{stock}}/predator_fleet.csv")
    if stock in SIZED_STOCKS:
        files += rules.consumption_by_size.output
    if sampled and CONFIG.bootstrap:
        files += rules.bootstrap.output
    if sampled and CONFIG.diagnostics:
        files += rules.consumption_retrospective.output
    if stock in PROCESS_STOCKS:
        files += PREDATOR_TABLES.values()
    files = expand(files, stock=stock) + all_fit_files(stock)
    if stock in CONFIG.delay_difference:
        files += of_each_model("trajectory.csv")(wildcards)
    if CONFIG.msvpa and stock in CONFIG.msvpa.stocks:
        files.append(rules.msvpa.output.trajectory)
    return list(dict.fromkeys(files))


if CONFIG.advice:
    TARGETS += expand(f"{RESULTS}/reports/assessment_{{stock}}.html", stock=CONFIG.stocks)
    TARGETS += expand(f"{RESULTS}/{{stock}}/advice/trust.csv", stock=CONFIG.stocks)

    rule advice:
        """Judge each fit against its limits, and project it under every option and scenario."""
        input:
            unpack(advice_inputs),
        output:
            **ADVICE_TABLES,
        log:
            f"{LOGS}/{{stock}}/advice.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        script:
            "../scripts/advice.py"

    rule trust:
        """Grade the answer, from every check that ran on the base model."""
        input:
            unpack(trust_inputs),
        output:
            trust=f"{RESULTS}/{{stock}}/advice/trust.csv",
        log:
            f"{LOGS}/{{stock}}/trust.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            base_model=lambda wildcards: CONFIG.stocks[wildcards.stock].base_model,
        script:
            "../scripts/trust.py"

    rule assessment_report:
        """Report one stock, from its data to its decision table, as a page and a Word file."""
        input:
            assessment_inputs,
            **report_inputs("assessment"),
        output:
            **report_outputs("assessment_{stock}", word=True),
        log:
            f"{LOGS}/{{stock}}/assessment_report.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        params:
            settings=settings(
                "stocks.{stock}",
                "advice",
                "bootstrap.level",
                "diagnostics.peels",
                "diagnostics.stocks",
                "delay_difference.{stock}",
                "msvpa.stocks.{stock}",
            ),
        script:
            "../scripts/report.py"
