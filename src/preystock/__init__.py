"""Forage-fish stock assessment with predators, from raw tows and stomachs to advice."""

import sys

from preystock.moved import MovedModules

__version__ = "0.2.0"

sys.meta_path.insert(0, MovedModules())


def workflow_path() -> str:
    """Return the packaged workflow's entry file, for a Snakefile to `include`."""
    from preystock.resources import packaged

    return str(packaged("workflow", "main.smk"))
