"""Released import paths of modules that now live elsewhere."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_PAPERS = ("emax2006", "moustahfid2009", "overholtz1991", "slides", "tyrrell2008")
# A package's entry covers the modules inside it.
MOVED = {
    "preystock.catch_at_age.completion": "preystock.catch_at_age.validation",
    "preystock.catch_at_age.outline": "preystock.catch_at_age.graph_structure",
    "preystock.catch_at_age.tangent": "preystock.catch_at_age.state_derivatives",
    "preystock.checks.rehearsal": "preystock.checks.method_inputs",
    "preystock.formats.asap3.nearest": "preystock.formats.asap3.approximation",
    "preystock.formats.nefsc": "preystock.tables.nefsc",
    "preystock.formats.nefsc_species": "preystock.tables.nefsc_species",
    "preystock.formats.r_data": "preystock.tables.r_data",
    "preystock.reports.word": "preystock.reports.docx_export",
    "preystock.reports.words": "preystock.words",
    **{
        f"preystock.reports.{name}": f"preystock.papers.{name}"
        for name in (*_PAPERS, "coastline", "printed")
    },
}


class MovedModules:
    """An import hook that gives the one module under both names, and only when it is asked for."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None, /
    ) -> ModuleSpec | None:
        for old, new in MOVED.items():
            if name == old or name.startswith(f"{old}."):
                return ModuleSpec(name, self, loader_state=new + name.removeprefix(old))  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        old, new = module.__name__, module.__spec__.loader_state
        import_module(new)
        # Importing a loaded submodule afresh would hide its package's function of the same name.
        for name in [name for name in sys.modules if f"{name}.".startswith(f"{new}.")]:
            sys.modules[old + name.removeprefix(new)] = sys.modules[name]
