"""The catch-at-age model with random effects."""


def all_models(stock):
    """All of a stock's catch-at-age models; `models` gives those without random effects."""
    return list(CONFIG.stocks[stock].fitted_models)


def all_fit_files(stock):
    return [file for model in all_models(stock) for file in fit_outputs(model, stock).values()]


def state_space_inputs(wildcards):
    """The conventional fit gives the data; WHAM's conventions need the ASAP3 file as it stands."""
    asap_file = CONFIG.stocks[wildcards.stock].asap_file
    inputs = {"conventional": fit_outputs("conventional", wildcards.stock)["fit"]}
    return inputs | ({"asap_file": f"{RAW}/{asap_file}"} if asap_file else {})


rule fit_state_space:
    """Give the conventional model random effects, and integrate them out."""
    input:
        unpack(state_space_inputs),
    output:
        **fit_outputs("state_space"),
    params:
        settings=stock_settings("state_space", "reference_points", "surplus"),
    log:
        f"{LOGS}/{{stock}}/fit_state_space.log",
    priority: FIRST
    threads: 1
    resources:
        **growing_resources(mem_mb=1000, runtime=10),
    script:
        "../scripts/fit_state_space.py"


for name in CONFIG.stocks:
    TARGETS.extend(file for file in all_fit_files(name) if file not in TARGETS)
