"""Diagnostics of the catch-at-age fits. One job covers all the models of a stock."""

from preystock.config.diagnostics import DIAGNOSTICS, diagnostics_for

DIAGNOSTICS_IN_REPORT = diagnostics_for(named=True)


def diagnostic_tables(*diagnostics):
    """The named result tables of these diagnostics, with the wildcard `{stock}`."""
    return {
        name: f"{RESULTS}/{{stock}}/diagnostics/{name}.csv"
        for diagnostic in diagnostics
        for name in DIAGNOSTICS[diagnostic].tables
    }


def fits_to_diagnose(wildcards, chosen=all_models):
    """A stock's estimates, each named after its model."""
    return {model: estimates_file(model, wildcards.stock) for model in chosen(wildcards.stock)}


def fits_to_sample(wildcards):
    return fits_to_diagnose(wildcards, models)


if CONFIG.diagnostics:
    TARGETS += expand(diagnostic_tables(*diagnostics_for(named=False)).values(), stock=CONFIG.stocks)
    TARGETS += expand(f"{RESULTS}/reports/diagnostics_{{stock}}.html", stock=CONFIG.diagnostics.stocks)

    for _check, _diagnostic in DIAGNOSTICS.items():
        _sampling = _check == "mcmc"

        rule:
            """Run one diagnostic on each of a stock's models."""
            name:
                f"diagnose_{_check}"
            input:
                unpack(fits_to_sample if _sampling else fits_to_diagnose),
            output:
                **diagnostic_tables(_check),
            params:
                check=_check,
                settings=settings("seed", *(f"diagnostics.{key}" for key in _diagnostic.options)),
            log:
                f"{LOGS}/{{stock}}/diagnose_{_check}.log",
            threads: CONFIG.diagnostics.mcmc.chains if _sampling else 1
            resources:
                **growing_resources(*((2000, 60) if _sampling else (800, 10))),
            script:
                "../scripts/diagnose.py"

    rule diagnostics_report:
        """Every diagnostic but MCMC, for all the models of a stock."""
        input:
            unpack(fits_to_diagnose),
            **diagnostic_tables(*DIAGNOSTICS_IN_REPORT),
            **report_inputs("diagnostics"),
        output:
            **report_outputs("diagnostics_{stock}"),
        params:
            settings=settings("stocks.{stock}.label"),
        log:
            f"{LOGS}/{{stock}}/diagnostics_report.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        script:
            "../scripts/report.py"

    rule mcmc_report:
        """The MCMC section of a stock's diagnostics."""
        input:
            unpack(fits_to_sample),
            **diagnostic_tables("mcmc"),
            **report_inputs("mcmc"),
        output:
            **report_outputs("mcmc_{stock}"),
        params:
            settings=settings("stocks.{stock}.label"),
        log:
            f"{LOGS}/{{stock}}/mcmc_report.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        script:
            "../scripts/report.py"

    rule mcmc:
        """The opt-in target: sample each stock of `diagnostics.stocks`, and report it."""
        input:
            expand(f"{RESULTS}/reports/mcmc_{{stock}}.html", stock=CONFIG.diagnostics.stocks),
