"""Bayesian swept-area biomass of species groups, after EMAX chapter 13."""


def pelagic_assessments():
    """The assessments behind each component's regression and P:B ratio, as named inputs."""
    inputs = {}

    def fitted(stock, result):
        inputs[f"{result}_{stock}"] = f"{RESULTS}/{stock}/conventional/{result}.csv"

    for component in CONFIG.pelagic_biomass.components.values():
        if component.calibration and component.calibration.biomass == "fit":
            fitted(component.calibration.stock, "trajectory")
        elif component.calibration:
            inputs |= tables("assessed_biomass")
        if component.production_stock:
            fitted(component.production_stock, "at_age")
            inputs |= tables("biology")
    return inputs


if CONFIG.pelagic_biomass:
    PELAGIC = f"{RESULTS}/pelagic_biomass"

    rule pelagic_biomass:
        """Update each catchability's prior, and sum biomass and production by group and region."""
        input:
            **pelagic_assessments(),
            regions=f"{RESULTS}/survey/swept_area_by_region.csv",
        output:
            components=f"{PELAGIC}/components.csv",
            biomass=f"{PELAGIC}/biomass.csv",
            production=f"{PELAGIC}/production.csv",
            catchability=f"{PELAGIC}/catchability.csv",
            densities=f"{PELAGIC}/densities.csv",
            regressions=f"{PELAGIC}/regressions.csv",
        params:
            settings=settings("pelagic_biomass", "survey.unsampled_strata", "seed"),
        log:
            f"{LOGS}/pelagic_biomass.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        script:
            "../scripts/pelagic_biomass.py"

    TARGETS.extend(rules.pelagic_biomass.output)


if CONFIG.pelagic_biomass and "emax2006" in CONFIG.papers:

    rule emax2006:
        """Report on EMAX chapter 13."""
        input:
            rules.pelagic_biomass.output,
            **report_inputs("emax2006"),
        output:
            **report_outputs("emax2006"),
        params:
            settings=settings("pelagic_biomass"),
        log:
            f"{LOGS}/emax2006.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        script:
            "../scripts/report.py"

    TARGETS.append(rules.emax2006.output.html)
    REPORTS.append("emax2006")
