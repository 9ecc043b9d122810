"""What predators eat of each stock that has a `diet`."""

EATEN_STOCKS = [name for name, stock in CONFIG.stocks.items() if stock.diet]
SIZED_STOCKS = [name for name in EATEN_STOCKS if CONFIG.stocks[name].diet.needs_lengths]
# The settings of a `Recipe`. The bootstrap's rules take the same settings and tables.
RECIPE = (
    "seed",
    "survey",
    "consumption",
    *(f"stocks.{{stock}}.{key}" for key in ("species", "years", "ages", "diet")),
)

if EATEN_STOCKS:
    TARGETS += [f"{RESULTS}/{stock}/consumption.csv" for stock in EATEN_STOCKS]
    CONSUMPTION_TABLES = {
        **tables("strata", "tows", "survey_catch", "stomachs"),
        **tables("prey_lengths", "age_length", "length_weight"),
        **optional_tables("conversions", "diet_means", "other_predators"),
        "survey_lengths": lambda wildcards: (
            table("survey_lengths") if wildcards.stock in SIZED_STOCKS else []
        ),
    }

    rule consumption:
        """Estimate consumption by predator and age, with its hindcast, CVs and variants."""
        input:
            **CONSUMPTION_TABLES,
        output:
            **{
                f"{name}_csv": f"{RESULTS}/{{stock}}/{name}.csv"
                for name in (
                    "consumption",
                    "predator_fleet",
                    "consumption_at_age",
                    "diet_blocks",
                    "prey_tows",
                    "prey_lengths",
                    "prey_ages",
                    "hindcast",
                    "hindcast_fits",
                    "consumption_sensitivity",
                    "variant_fleets",
                    "variants_at_age",
                )
            },
        log:
            f"{LOGS}/{{stock}}/consumption.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=5),
        params:
            settings=settings(*RECIPE),
        script:
            "../scripts/consumption.py"


if SIZED_STOCKS:
    TARGETS += [f"{RESULTS}/{stock}/consumption_methods.csv" for stock in SIZED_STOCKS]

    rule consumption_by_size:
        """Set both methods side by side, and show what the diet model rests on."""
        input:
            **CONSUMPTION_TABLES,
            estimated=rules.consumption.output.consumption_csv,
        output:
            **{
                f"{name}_csv": f"{RESULTS}/{{stock}}/{name}.csv"
                for name in (
                    "consumption_methods",
                    "consumption_by_size",
                    "method_fleets",
                    "consumption_errors",
                    "predator_lengths",
                    "predator_rations",
                    "diet_terms",
                    "diet_by_length",
                    "diet_tows",
                    "diet_skill",
                    "prey_sizes",
                    "prey_ages_by_predator",
                )
            },
            predator_data=f"{RESULTS}/{{stock}}/predator_data.json",
        log:
            f"{LOGS}/{{stock}}/consumption_by_size.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=10),
        params:
            settings=settings(*RECIPE),
        script:
            "../scripts/consumption_by_size.py"
