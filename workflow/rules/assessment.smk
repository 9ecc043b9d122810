"""Catch-at-age fits with and without predators, their reference points and sensitivity."""

STOCK_TABLES = ("catch", "catch_at_age", "biology", "indices")


def stock_inputs(wildcards):
    asap_file = CONFIG.stocks[wildcards.stock].asap_file
    return {"asap_file": f"{RAW}/{asap_file}"} if asap_file else tables(*STOCK_TABLES)


def fit_outputs(model, stock="{stock}"):
    """The files of one fit, by name."""
    folder = f"{RESULTS}/{stock}/{model}"
    names = ("trajectory", "at_age", "selectivity", "reference_points", "surplus_yield")
    # An ASAP3 file cannot hold random effects.
    random = model.startswith("state_space")
    own = {"parameters": "parameters.csv"} if random else {"dat": "model.dat"}
    files = {"fit": "fit.json", **own} | {name: f"{name}.csv" for name in names}
    return {name: f"{folder}/{file}" for name, file in files.items()}


def fit_files(stock):
    """The files of all a stock's fits, as a report's input."""
    return [file for model in models(stock) for file in fit_outputs(model, stock).values()]


def stock_settings(*keys):
    return settings(*(f"stocks.{{stock}}.{key}" for key in keys))


rule fit_conventional:
    """Fit the catch-at-age model without predators, from the tables or from an ASAP3 file."""
    input:
        unpack(stock_inputs),
    output:
        **fit_outputs("conventional"),
    params:
        settings=stock_settings("years", "ages", "model", "reference_points", "surplus"),
    log:
        f"{LOGS}/{{stock}}/fit_conventional.log",
    priority: FIRST
    threads: 1
    resources:
        **growing_resources(mem_mb=800, runtime=10),
    script:
        "../scripts/fit_conventional.py"


rule fit_predation:
    """Lower natural mortality to its residual value, add the predators as a fleet, and fit."""
    input:
        conventional=fit_outputs("conventional")["fit"],
        by_year=f"{RESULTS}/{{stock}}/predator_fleet.csv",
        by_age=f"{RESULTS}/{{stock}}/consumption_at_age.csv",
    output:
        **fit_outputs("predation"),
    params:
        settings=stock_settings("predation", "reference_points", "surplus"),
    log:
        f"{LOGS}/{{stock}}/fit_predation.log",
    priority: FIRST
    threads: 1
    resources:
        **growing_resources(mem_mb=800, runtime=10),
    script:
        "../scripts/fit_predation.py"


def sensitivity_inputs(wildcards):
    stock = wildcards.stock
    inputs = {model: fit_outputs(model, stock)["fit"] for model in models(stock)}
    if CONFIG.stocks[stock].diet:
        names = ("consumption_sensitivity", "variant_fleets", "variants_at_age")
        inputs |= {name: f"{RESULTS}/{stock}/{name}.csv" for name in names}
    if CONFIG.stocks[stock].consumption_series:
        inputs |= {
            "by_year": f"{RESULTS}/{stock}/predator_fleet.csv",
            "by_age": f"{RESULTS}/{stock}/consumption_at_age.csv",
        }
    return inputs | stock_inputs(wildcards)


rule sensitivity:
    """Refit under each configured choice and each variant of consumption; profile steepness."""
    input:
        unpack(sensitivity_inputs),
    output:
        sensitivity=f"{RESULTS}/{{stock}}/sensitivity.csv",
        profile=f"{RESULTS}/{{stock}}/steepness_profile.csv",
    params:
        settings=settings("stocks.{stock}"),
    log:
        f"{LOGS}/{{stock}}/sensitivity.log",
    priority: FIRST
    threads: 1
    resources:
        **growing_resources(mem_mb=1000, runtime=15),
    script:
        "../scripts/sensitivity.py"


for name, stock in CONFIG.stocks.items():
    TARGETS.extend(fit_files(name))
    if any(stock.sensitivity.values()):
        TARGETS.append(f"{RESULTS}/{name}/sensitivity.csv")
