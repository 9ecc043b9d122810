"""Swept-area estimates and bottom temperature."""

if CONFIG.survey:
    TARGETS.append(f"{RESULTS}/survey/swept_area.csv")

    rule survey:
        """Convert catches to the standard gear and raise them to the area of their strata."""
        input:
            **tables("strata", "tows", "survey_catch"),
            **optional_tables("conversions"),
        output:
            swept_area=f"{RESULTS}/survey/swept_area.csv",
            by_region=f"{RESULTS}/survey/swept_area_by_region.csv",
            temperature=f"{RESULTS}/survey/temperature.csv",
        log:
            f"{LOGS}/survey.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            settings=settings("survey"),
        script:
            "../scripts/survey.py"
