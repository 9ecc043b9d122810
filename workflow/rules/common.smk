"""The validated config, the folders of a run, and the helpers that every stage uses."""

import os
import re
import sys
from pathlib import Path

import preystock.resources
from preystock import __version__
from preystock.config.load import load_config, load_overridden
from preystock.config.models import PLAIN_MODELS
from preystock.config.selection import select
from preystock.datasets.generated import is_generated
from preystock.errors import PreystockError
from preystock.resources import packaged
from preystock.tables.folder import GENERATED_DATASETS, find_table
from preystock.workflow.internals import count_inclusion
from preystock.workflow.plan import Plan
from preystock.workflow.startup import clear_killed_run, quote_interpreter

_PLAN = Plan(f"PREYSTOCK_PLAN_{count_inclusion(workflow)}", workflow.is_main_process)


envvars:
    _PLAN.variable,


def stop(error):
    """End the run with one message; any other exception here would print a traceback."""
    sys.exit(f"error: {error}")


def _or_stop(action):
    try:
        return action()
    except PreystockError as error:
        stop(error)


def _planned(key, find):
    """What `find` gave when the run was planned, however much later a job asks."""
    return _or_stop(lambda: _PLAN.fixed(key, find))


def project_or_packaged(*parts):
    """The project's own copy of a packaged file, if it has one."""
    return _planned(parts, lambda: preystock.resources.project_or_packaged(*parts))


CONFIG = _planned(
    "settings",
    lambda: load_overridden(project_or_packaged("config.yaml"), config, workflow.configfiles),
)
RAW = f"data/raw/{CONFIG.dataset}"
RESULTS = f"results/{CONFIG.dataset}"
LOGS = f"logs/{CONFIG.dataset}"
# A folder that holds any table of the user's has no rule that could replace it.
GENERATED = _planned("generated", lambda: is_generated(Path(RAW)))
TARGETS = []
REPORTS = []
# The fits and their report come before the long work that only adds to them.
FIRST = 1

quote_interpreter()
if workflow.is_main_process:
    clear_killed_run("data", "results")

# They hold for the packaged rules alone: main.smk ends by giving the project its own back.
_OWN_CONSTRAINTS = dict(workflow.wildcard_constraints)
workflow.wildcard_constraints.clear()
workflow.wildcard_constraints.update(
    stock="|".join(map(re.escape, CONFIG.stocks)) or "(?!)",
    model="|".join(PLAIN_MODELS),
)


def settings(*keys):
    """A `params` value of just these settings, so that only they or an upgrade rerun the rule."""
    return lambda wildcards: select(CONFIG, keys, dict(wildcards.items())) | {"version": __version__}


def growing(amount, factor=3):
    """A number, or a function of the wildcards, times `factor` at each new try of a failed job."""
    first = amount if callable(amount) else lambda wildcards: amount
    return lambda wildcards, attempt: first(wildcards) * factor ** (attempt - 1)


def growing_resources(mem_mb, runtime):
    """Megabytes and minutes that grow in that way: `resources: **growing_resources(800, 10)`."""
    return {"mem_mb": growing(mem_mb, 2), "runtime": growing(runtime)}


def table(name):
    """The path of a raw table, in whichever format the user has saved it."""
    if GENERATED:
        return f"{RAW}/{name}.csv"
    return _planned(f"path of {name}", lambda: find_table(RAW, name).as_posix())


def tables(*names):
    """Named inputs for raw tables: `input: **tables("tows", "strata")`."""
    return {name: table(name) for name in names}


def optional_tables(*names):
    """Like `tables`, for those that a dataset may lack; `job.table(name)` then has no rows."""
    return {
        name: path if GENERATED or _planned(path, Path(path).exists) else []
        for name, path in tables(*names).items()
    }


def models(stock):
    """The catch-at-age models of a stock."""
    return [model for model in CONFIG.stocks[stock].fitted_models if model in PLAIN_MODELS]


def report_inputs(notebook):
    """A report's notebook (the project's own copy, if any) and its paper's printed numbers."""
    inputs = {"notebook": str(project_or_packaged("notebooks", f"{notebook}.ipynb"))}
    published = project_or_packaged("data", "published", f"{notebook}.csv")
    return inputs | ({"published": str(published)} if published.exists() else {})


def report_outputs(name, word=False):
    """Everything that `scripts/report.py` writes; `name` may hold wildcards."""
    outputs = {
        "html": report(f"{RESULTS}/reports/{name}.html", category="Reports"),
        "notebook": f"{RESULTS}/reports/{name}.ipynb",
        "contents": f"{RESULTS}/reports/{name}.json",
        "figures": directory(f"{RESULTS}/figures/{name}"),
        "tables": directory(f"{RESULTS}/tables/{name}"),
    }
    return outputs | ({"word": f"{RESULTS}/reports/{name}.docx"} if word else {})
