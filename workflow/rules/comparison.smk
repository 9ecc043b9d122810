"""All the models of a stock side by side, and whether predators improve its assessment."""

from preystock.config.assessment import COMPARED_TABLES


def is_compared(stock):
    return Stages.of(CONFIG, stock).compared


def assessment_tables(stock, only=None):
    """The tables that a stock's answer rests on, by name."""
    paths = Stages.of(CONFIG, stock).tables
    return {name: f"{RESULTS}/{stock}/{paths[name]}" for name in only or paths if name in paths}


def comparison_inputs(wildcards):
    """A stock's fits by model, its checks, and what its peels need to estimate consumption anew."""
    stock = wildcards.stock
    inputs = fits_to_diagnose(wildcards) | assessment_tables(stock, only=COMPARED_TABLES)
    if not CONFIG.stocks[stock].diet:
        return inputs
    if CONFIG.diagnostics:
        inputs["predation_peels"] = f"{RESULTS}/{stock}/consumption_retrospective"
    if STATE_SPACE_PREDATION in inputs or not CONFIG.diagnostics:
        for name, table in CONSUMPTION_TABLES.items():
            inputs[name] = table(wildcards) if callable(table) else table
    return inputs


TARGETS += [f"{RESULTS}/{name}/model_comparison.csv" for name in CONFIG.stocks if is_compared(name)]


rule model_comparison:
    """Score every model's retrospective, forecasts and residuals, and recommend one or none."""
    input:
        unpack(comparison_inputs),
    output:
        comparison=f"{RESULTS}/{{stock}}/model_comparison.csv",
        peels=f"{RESULTS}/{{stock}}/model_comparison_peels.csv",
        forecasts=f"{RESULTS}/{{stock}}/model_comparison_forecasts.csv",
        tests=f"{RESULTS}/{{stock}}/model_comparison_tests.csv",
    params:
        settings=settings(
            *RECIPE,
            *("diagnostics.peels", "diagnostics.hindcast_years"),
            *("stocks.{stock}.predation", "stocks.{stock}.state_space_predation"),
        ),
    log:
        f"{LOGS}/{{stock}}/model_comparison.log",
    threads: 1
    resources:
        **growing_resources(mem_mb=1500, runtime=20),
    script:
        "../scripts/model_comparison.py"
