"""All that the predators eat, by season, length and prey. It needs no assessed stock."""

if CONFIG.food or (CONFIG.only_predators and not GENERATED and Path(table("stomachs")).exists()):

    rule food:
        """Multiply the predators in each length class by their mean ration of each prey."""
        input:
            **tables("strata", "tows", "survey_catch", "stomachs"),
            **optional_tables("conversions", "survey_lengths", "length_weight", "prey_groups"),
        output:
            **{
                f"{name}_csv": f"{RESULTS}/food/{name}.csv"
                for name in ("classes", "consumption", "totals", "variants")
            },
            notes=f"{RESULTS}/food/warnings.json",
        log:
            f"{LOGS}/food.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            settings=settings("seed", "survey", "consumption", "food"),
        script:
            "../scripts/food.py"

    rule food_report:
        """Report on the predators' food."""
        input:
            rules.food.output,
            **report_inputs("food"),
        output:
            **report_outputs("food"),
        log:
            f"{LOGS}/food_report.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            settings=settings("consumption", "food"),
        script:
            "../scripts/report.py"

    TARGETS.append(rules.food_report.output.html)
