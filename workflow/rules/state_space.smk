"""The catch-at-age model with random effects."""


def all_models(stock):
    """All of a stock's catch-at-age models; `models` gives those without random effects."""
    return list(CONFIG.stocks[stock].fitted_models)


def all_fit_files(stock):
    return [file for model in all_models(stock) for file in fit_outputs(model, stock).values()]


rule estimate_state_space:
    """Give the conventional model random effects, and integrate them out."""
    input:
        conventional=estimates_file(CONVENTIONAL),
    output:
        estimates=estimates_file(STATE_SPACE),
    params:
        settings=stock_settings("state_space"),
    log:
        f"{LOGS}/{{stock}}/estimate_state_space.log",
    group:
        FITS
    priority: FIRST
    threads: 1
    resources:
        **growing_resources(mem_mb=1000, runtime=10),
    script:
        "../scripts/fit_state_space.py"


for name in CONFIG.stocks:
    TARGETS.extend(file for file in all_fit_files(name) if file not in TARGETS)
