"""Density-dependent simulation, after Overholtz et al. (1991)."""

if CONFIG.compensation:
    COMPENSATION = f"{RESULTS}/compensation"
    COMPENSATION_STOCK = CONFIG.compensation.stock
    COMPENSATION_AT_AGE = f"{RESULTS}/{COMPENSATION_STOCK}/conventional/at_age.csv"

    rule compensation:
        """Project the standard and density-dependent models, and replay the past."""
        input:
            **tables("biology"),
            at_age=COMPENSATION_AT_AGE,
        output:
            inputs=f"{COMPENSATION}/inputs.csv",
            recruitment=f"{COMPENSATION}/recruitment.csv",
            history=f"{COMPENSATION}/history.csv",
            projections=f"{COMPENSATION}/projections.csv",
            distributions=f"{COMPENSATION}/distributions.csv",
            sensitivity=f"{COMPENSATION}/sensitivity.csv",
            validation=f"{COMPENSATION}/validation.csv",
        params:
            settings=settings("compensation", "seed"),
        log:
            f"{LOGS}/compensation.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=500 + CONFIG.compensation.runs // 10, runtime=10),
        script:
            "../scripts/compensation.py"

    TARGETS.extend(rules.compensation.output)

    if PAPER_RUNS and COMPENSATION_STOCK == "mackerel":

        use rule compensation as compensation_as_published with:
            input:
                **tables("biology"),
                at_age=run_outputs("as_published", CONVENTIONAL, "mackerel")["at_age"],
            output:
                **{
                    name: f"{COMPENSATION}/as_published/{name}.csv"
                    for name in rules.compensation.output.keys()
                },
            log:
                f"{LOGS}/compensation_as_published.log",


def compensation_trial():
    """The same projections from the fit with the 2009 paper's weights, if there is one."""
    if not (PAPER_RUNS and COMPENSATION_STOCK == "mackerel"):
        return []
    return [*rules.compensation_as_published.output, rules.compensation_as_published.input.at_age]


if CONFIG.compensation and CONFIG.compensation.ration:

    rule compensation_ration:
        """Estimate consumption by daily ration, and M2 by a VPA on landings plus consumption."""
        input:
            **tables("biology", "catch", "catch_at_age", "stomachs"),
            **optional_tables("diet_means"),
            at_age=COMPENSATION_AT_AGE,
            swept_area=f"{RESULTS}/survey/swept_area.csv",
            temperature=f"{RESULTS}/survey/temperature.csv",
        output:
            diets=f"{COMPENSATION}/diets.csv",
            consumption=f"{COMPENSATION}/consumption.csv",
            mortality=f"{COMPENSATION}/mortality.csv",
        params:
            settings=settings(
                "compensation.stock",
                "compensation.natural_mortality",
                "compensation.ration",
                "consumption.evacuation",
            ),
            prey=list(CONFIG.stocks[COMPENSATION_STOCK].diet.prey),
        log:
            f"{LOGS}/compensation_ration.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=10),
        script:
            "../scripts/compensation_ration.py"

    TARGETS.extend(rules.compensation_ration.output)


if CONFIG.compensation and "overholtz1991" in CONFIG.papers:

    rule overholtz1991:
        """Report on Overholtz et al. (1991)."""
        input:
            rules.compensation.output,
            rules.compensation_ration.output,
            COMPENSATION_AT_AGE,
            compensation_trial(),
            **report_inputs("overholtz1991"),
            **tables("catch", "catch_at_age", "biology"),
            **tables("prey_lengths", "age_length", "length_weight"),
        output:
            **report_outputs("overholtz1991"),
        params:
            settings=settings("compensation", "stocks", "survey", "consumption", "reproduction"),
        log:
            f"{LOGS}/overholtz1991.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        script:
            "../scripts/report.py"

    TARGETS.append(rules.overholtz1991.output.html)
    REPORTS.append("overholtz1991")
