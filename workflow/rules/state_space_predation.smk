"""The state-space model in which predation mortality is a process."""

PROCESS_STOCKS = [name for name in CONFIG.stocks if STATE_SPACE_PREDATION in all_models(name)]
ASSUMPTION_TABLES = process_tables("scale_profile", "residual_mortality")


def predator_inputs(wildcards):
    """What the stomachs say of a stock's predators, and the ready-made series of others."""
    diet = CONFIG.stocks[wildcards.stock].diet
    if not diet:
        return tables("other_predators")
    others = optional_tables("other_predators") if diet.other_predators else {"other_predators": []}
    return {"predator_data": f"{RESULTS}/{wildcards.stock}/predator_data.json", **others}


if PROCESS_STOCKS or CONFIG.reproduction:
    TARGETS += expand(ASSUMPTION_TABLES.values(), stock=PROCESS_STOCKS)

    rule estimate_state_space_predation:
        """Lower natural mortality to its residual value, and make each predator group a process."""
        input:
            unpack(predator_inputs),
            state_space=estimates_file(STATE_SPACE),
        output:
            estimates=estimates_file(STATE_SPACE_PREDATION),
        params:
            settings=stock_settings("state_space_predation", "predation.residual_mortality"),
        log:
            f"{LOGS}/{{stock}}/estimate_state_space_predation.log",
        group:
            FITS
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=10),
        script:
            "../scripts/fit_state_space_predation.py"

    rule predation_assumptions:
        """Refit with the scale of consumption held at several values, and with other M1."""
        input:
            fit=estimates_file(STATE_SPACE_PREDATION),
        output:
            **ASSUMPTION_TABLES,
        params:
            settings=stock_settings("state_space_predation", "reference_points", "advice"),
        log:
            f"{LOGS}/{{stock}}/predation_assumptions.log",
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=15),
        script:
            "../scripts/predation_assumptions.py"
