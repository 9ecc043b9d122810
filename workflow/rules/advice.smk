"""Status, projections and the assessment report of every stock."""

ADVICE_TABLES = {
    name: f"{RESULTS}/{{stock}}/advice/{name}.csv"
    for name in (
        *("status", "decision_table", "projections", "draws", "predator_levels"),
        *("supply", "state_space_supply"),
    )
}


def advice_inputs(wildcards):
    """A stock's fits by model, and the bootstrap's replicates if it has any."""
    stock = wildcards.stock
    inputs = {model: fit_outputs(model, stock)["fit"] for model in all_models(stock)}
    if CONFIG.bootstrap and CONFIG.stocks[stock].diet:
        inputs["replicates"] = f"{RESULTS}/{stock}/bootstrap/parameters.csv"
    return inputs


def assessment_inputs(wildcards):
    """The results of each stage that runs for a stock."""
    stock, sampled = wildcards.stock, CONFIG.stocks[wildcards.stock].diet
    files = list(ADVICE_TABLES.values())
    if sampled:
        files += rules.consumption.output
    elif CONFIG.stocks[stock].eaten:
        files.append(f"{RESULTS}/{{stock}}/predator_fleet.csv")
    if stock in SIZED_STOCKS:
        files += rules.consumption_by_size.output
    if sampled and CONFIG.bootstrap:
        files += rules.bootstrap.output
    if any(CONFIG.stocks[stock].sensitivity.values()):
        files.append(rules.sensitivity.output.sensitivity)
    if CONFIG.diagnostics:
        files += diagnostic_tables("residuals", "retrospective").values()
    if sampled and CONFIG.diagnostics:
        files += rules.consumption_retrospective.output
    if stock in PROCESS_STOCKS:
        files += [*PREDATOR_TABLES.values(), *ASSUMPTION_TABLES.values()]
    if is_compared(stock):
        files += rules.model_comparison.output
    files = expand(files, stock=stock) + all_fit_files(stock)
    if stock in CONFIG.delay_difference:
        files += of_each_model("trajectory.csv")(wildcards)
    if CONFIG.msvpa and stock in CONFIG.msvpa.stocks:
        files.append(rules.msvpa.output.trajectory)
    return files


if CONFIG.advice:
    TARGETS += expand(f"{RESULTS}/reports/assessment_{{stock}}.html", stock=CONFIG.stocks)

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
        params:
            settings=settings(
                "seed", "advice", "stocks.{stock}.advice", "stocks.{stock}.reference_points"
            ),
        script:
            "../scripts/advice.py"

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
                "delay_difference.{stock}",
                "msvpa.stocks.{stock}",
            ),
        script:
            "../scripts/report.py"
