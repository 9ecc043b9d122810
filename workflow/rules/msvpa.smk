"""The multispecies VPA, and the report on Tyrrell et al. (2008)."""

if CONFIG.msvpa:

    rule msvpa_inputs:
        """Estimate predator biomass, stomach contents, ranks, size preferences and other prey."""
        input:
            **tables("catch", "catch_at_age", "biology", "indices", "strata", "tows"),
            **tables("stomachs", "prey_groups", "prey_lengths", "length_weight"),
            **optional_tables("all_size_stomachs", "size_composition"),
            swept_area=f"{RESULTS}/survey/swept_area.csv",
            swept_area_by_region=f"{RESULTS}/survey/swept_area_by_region.csv",
            temperature=f"{RESULTS}/survey/temperature.csv",
        output:
            community=f"{RESULTS}/msvpa/inputs/community.json",
            classes=f"{RESULTS}/msvpa/inputs/classes.csv",
            ranks=f"{RESULTS}/msvpa/inputs/ranks.csv",
            other_prey=f"{RESULTS}/msvpa/inputs/other_prey.csv",
        log:
            f"{LOGS}/msvpa_inputs.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            settings=settings(
                *(
                    f"msvpa.{key}"
                    for key, _ in CONFIG.msvpa
                    if key not in ("iteration", "sensitivity")
                )
            ),
        script:
            "../scripts/msvpa_inputs.py"

    rule msvpa:
        """Iterate to a fixed point, fit Fox curves, and rerun with other rations and other food."""
        input:
            community=rules.msvpa_inputs.output.community,
        output:
            summary=f"{RESULTS}/msvpa/run.json",
            at_age=f"{RESULTS}/msvpa/at_age.csv",
            trajectory=f"{RESULTS}/msvpa/trajectory.csv",
            predation=f"{RESULTS}/msvpa/predation.csv",
            predators=f"{RESULTS}/msvpa/predators.csv",
            convergence=f"{RESULTS}/msvpa/convergence.csv",
            reference_points=f"{RESULTS}/msvpa/reference_points.csv",
            sensitivity=f"{RESULTS}/msvpa/sensitivity.csv",
        log:
            f"{LOGS}/msvpa.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=10),
        params:
            settings=settings(
                "msvpa.iteration", "msvpa.sensitivity", "msvpa.evacuation.alpha", "msvpa.season_days"
            ),
        script:
            "../scripts/msvpa_run.py"

    TARGETS.append(rules.msvpa.output.summary)

    if "tyrrell2008" in CONFIG.papers:

        rule tyrrell2008:
            """The figures, tables and ledger of Tyrrell et al. (2008)."""
            input:
                *rules.msvpa_inputs.output,
                *rules.msvpa.output,
                **tables("strata", "tows"),
                **report_inputs("tyrrell2008"),
            output:
                **report_outputs("tyrrell2008"),
            log:
                f"{LOGS}/tyrrell2008.log",
            threads: 1
            resources:
                **growing_resources(mem_mb=1000, runtime=5),
            params:
                settings=settings("msvpa"),
            script:
                "../scripts/report.py"

        REPORTS.append("tyrrell2008")
