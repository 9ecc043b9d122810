"""Diagnostics of the catch-at-age fits. One job covers all the models of a stock."""

from preystock.config.diagnostics import TABLES as DIAGNOSTIC_TABLES

DIAGNOSTICS_IN_REPORT = [name for name in DIAGNOSTIC_TABLES if name != "mcmc"]


def diagnostic_tables(*diagnostics):
    """The named result tables of these diagnostics, with the wildcard `{stock}`."""
    return {
        name: f"{RESULTS}/{{stock}}/diagnostics/{name}.csv"
        for diagnostic in diagnostics
        for name in DIAGNOSTIC_TABLES[diagnostic]
    }


def fits_to_diagnose(wildcards, chosen=all_models):
    """A stock's saved fits, each named after its model."""
    return {model: fit_outputs(model, wildcards.stock)["fit"] for model in chosen(wildcards.stock)}


def fits_to_sample(wildcards):
    return fits_to_diagnose(wildcards, models)


if CONFIG.diagnostics:
    TARGETS += expand(diagnostic_tables("residuals", "retrospective").values(), stock=CONFIG.stocks)
    TARGETS += expand(f"{RESULTS}/reports/diagnostics_{{stock}}.html", stock=CONFIG.diagnostics.stocks)

    rule diagnose_residuals:
        """Residuals of totals and compositions, with runs tests."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("residuals"),
        params:
            settings=settings("seed"),
        log:
            f"{LOGS}/{{stock}}/diagnose_residuals.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_francis:
        """Francis weights, and one refit with them."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("francis"),
        log:
            f"{LOGS}/{{stock}}/diagnose_francis.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_retrospective:
        """Refits without the last years, and Mohn's rho."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("retrospective"),
        params:
            settings=settings("diagnostics.peels"),
        log:
            f"{LOGS}/{{stock}}/diagnose_retrospective.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_jitter:
        """Refits from scattered starts."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("jitter"),
        params:
            settings=settings("seed", "diagnostics.jitter_runs", "diagnostics.jitter_spread"),
        log:
            f"{LOGS}/{{stock}}/diagnose_jitter.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_profiles:
        """Likelihood profiles over stock size, steepness and residual M."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("profiles"),
        params:
            settings=settings("diagnostics.profile_points"),
        log:
            f"{LOGS}/{{stock}}/diagnose_profiles.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_leave_out:
        """Refits without each index."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("leave_out"),
        log:
            f"{LOGS}/{{stock}}/diagnose_leave_out.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_hindcast:
        """One-year forecasts of the indices, and their MASE."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("hindcast"),
        params:
            settings=settings("diagnostics.hindcast_years"),
        log:
            f"{LOGS}/{{stock}}/diagnose_hindcast.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_self_test:
        """Refits to data simulated from the fit."""
        input:
            unpack(fits_to_diagnose),
        output:
            **diagnostic_tables("self_test"),
        params:
            settings=settings("seed", "diagnostics.self_test_runs"),
        log:
            f"{LOGS}/{{stock}}/diagnose_self_test.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=600, runtime=10),
        script:
            "../scripts/diagnose.py"

    rule diagnose_mcmc:
        """The posterior by NUTS."""
        input:
            unpack(fits_to_sample),
        output:
            **diagnostic_tables("mcmc"),
        params:
            settings=settings("seed", "diagnostics.mcmc"),
        log:
            f"{LOGS}/{{stock}}/diagnose_mcmc.log",
        threads: CONFIG.diagnostics.mcmc.chains
        resources:
            **growing_resources(mem_mb=2000, runtime=60),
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
