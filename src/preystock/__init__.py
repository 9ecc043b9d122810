"""Forage-fish stock assessment with predators, from raw tows and stomachs to advice.

Start with `open_project(folder).fit()` or `fit("model.dat")`; the fit has the other verbs.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from preystock.moved import MovedModules

if TYPE_CHECKING:
    from preystock.answer.assessment import Assessment
    from preystock.api.fitted import FittedModel
    from preystock.api.model_files import fit, load_fit, open_model
    from preystock.api.projects import Project, example_project, open_project

__version__ = "0.2.0"
__all__ = [
    "Assessment",
    "FittedModel",
    "Project",
    "example_project",
    "fit",
    "load_fit",
    "open_model",
    "open_project",
    "workflow_path",
]

# Every job imports this package, so NumPy, CasADi and Matplotlib wait until a name is used.
_HOMES = {
    "Assessment": "answer.assessment",
    "FittedModel": "api.fitted",
    **dict.fromkeys(("fit", "load_fit", "open_model"), "api.model_files"),
    **dict.fromkeys(("Project", "example_project", "open_project"), "api.projects"),
}

sys.meta_path.insert(0, MovedModules())


def workflow_path() -> str:
    """Return the packaged workflow's entry file, for a Snakefile to `include`."""
    from preystock.resources import packaged

    return str(packaged("workflow", "main.smk"))


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'preystock' has no attribute {name!r}")
    return getattr(import_module(f"preystock.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
