"""Catch-at-age fits with and without predators, their reference points and sensitivity."""

from preystock.config.assessment import Settings, Stages
from preystock.config.models import (
    CONVENTIONAL,
    KINDS,
    PREDATION,
    STATE_SPACE,
    STATE_SPACE_MODELS,
    STATE_SPACE_PREDATION,
)

STOCK_TABLES = ("catch", "catch_at_age", "biology", "indices")
# The Slurm profile's group of the rules around these, which an older profile does not name.
FITS = "fits"


def stock_inputs(wildcards):
    asap_file = CONFIG.stocks[wildcards.stock].asap_file
    return {"asap_file": f"{RAW}/{asap_file}"} if asap_file else tables(*STOCK_TABLES)


def fit_outputs(model, stock="{stock}"):
    """The files of one fit, by name."""
    folder = f"{RESULTS}/{stock}/{model}"
    names = ("trajectory", "at_age", "selectivity", "reference_points", "surplus_yield")
    # An ASAP3 file cannot hold random effects.
    random = model in STATE_SPACE_MODELS
    own = {"parameters": "parameters.csv"} if random else {"dat": "model.dat"}
    files = {"fit": "fit.json", **own} | {name: f"{name}.csv" for name in names}
    return {name: f"{folder}/{file}" for name, file in files.items()}


def estimates_file(model, stock="{stock}"):
    """What a model's search found. Work that builds on this is not redone for other limits."""
    return f"{RESULTS}/{stock}/{model}/estimates.json"


def fit_files(stock):
    """The files of all a stock's fits, as a report's input."""
    return [file for model in models(stock) for file in fit_outputs(model, stock).values()]


def stock_settings(*keys):
    return settings(*(f"stocks.{{stock}}.{key}" for key in keys))


rule estimate_conventional:
    """Fit the catch-at-age model without predators, from the tables or from an ASAP3 file."""
    input:
        unpack(stock_inputs),
    output:
        estimates=estimates_file(CONVENTIONAL),
    params:
        settings=stock_settings("years", "ages", "model"),
    log:
        f"{LOGS}/{{stock}}/estimate_conventional.log",
    group:
        FITS
    priority: FIRST
    threads: 1
    resources:
        **growing_resources(mem_mb=800, runtime=10),
    script:
        "../scripts/fit_conventional.py"


rule estimate_predation:
    """Lower natural mortality to its residual value, add the predators as a fleet, and fit."""
    input:
        conventional=estimates_file(CONVENTIONAL),
        by_year=f"{RESULTS}/{{stock}}/predator_fleet.csv",
        by_age=f"{RESULTS}/{{stock}}/consumption_at_age.csv",
    output:
        estimates=estimates_file(PREDATION),
    params:
        settings=stock_settings("predation"),
    log:
        f"{LOGS}/{{stock}}/estimate_predation.log",
    group:
        FITS
    priority: FIRST
    threads: 1
    resources:
        **growing_resources(mem_mb=800, runtime=10),
    script:
        "../scripts/fit_predation.py"


def process_tables(*names):
    return {name: f"{RESULTS}/{{stock}}/{STATE_SPACE_PREDATION}/{name}.csv" for name in names}


PREDATOR_TABLES = process_tables("m2", "predators", "prey_ages", "groups", "scale")


def written_from(model):
    """A model's estimates, those that judge its supply of prey, and the basis of the data."""
    judges = [CONVENTIONAL, KINDS[model].built_on] if KINDS[model].predators else []
    info = f"{RAW}/dataset.json"
    described = {"dataset": info} if GENERATED or _planned(info, Path(info).exists) else {}
    return {name: estimates_file(name) for name in (*judges, model)} | described


def carried_settings(wildcards):
    return Settings.of(CONFIG, wildcards.stock).model_dump(mode="json")


def is_bootstrapped(wildcards):
    return Stages.of(CONFIG, wildcards.stock).bootstrapped


for _kind in KINDS:

    rule:
        """Write a model's estimates as tables, and as a saved fit that carries its settings."""
        name:
            f"fit_{_kind}"
        input:
            **written_from(_kind),
        output:
            **fit_outputs(_kind),
            **(PREDATOR_TABLES if _kind == STATE_SPACE_PREDATION else {}),
        params:
            model=_kind,
            settings=stock_settings("reference_points", "surplus"),
            carried=carried_settings,
            bootstrapped=is_bootstrapped if _kind == PREDATION else False,
        log:
            f"{LOGS}/{{stock}}/fit_{_kind}.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=800, runtime=5),
        script:
            "../scripts/write_fit.py"


def sensitivity_inputs(wildcards):
    stock = wildcards.stock
    inputs = {model: estimates_file(model, stock) for model in CONFIG.stocks[stock].varied_models}
    if STATE_SPACE_PREDATION in inputs:
        inputs |= predator_inputs(wildcards)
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
        settings=settings("stocks.{stock}", "stocks.{stock}.state_space_predation"),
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
