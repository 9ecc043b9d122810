"""The predators of each stock that has only a ready-made series of consumption."""

SERIES_STOCKS = [name for name, stock in CONFIG.stocks.items() if stock.consumption_series]

if SERIES_STOCKS:

    rule consumption_series:
        """Sum a ready-made series of consumption into the predator fleet."""
        input:
            **tables("other_predators"),
            conventional=estimates_file(CONVENTIONAL),
        output:
            by_year=f"{RESULTS}/{{stock}}/predator_fleet.csv",
            by_age=f"{RESULTS}/{{stock}}/consumption_at_age.csv",
        wildcard_constraints:
            stock="|".join(map(re.escape, SERIES_STOCKS)),
        log:
            f"{LOGS}/{{stock}}/consumption_series.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=500, runtime=5),
        script:
            "../scripts/consumption_series.py"

    if EATEN_STOCKS:

        ruleorder: consumption_series > consumption
