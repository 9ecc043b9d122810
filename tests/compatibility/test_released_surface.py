"""A program written against any release keeps working. `surface.py` wrote the lists."""

import runpy
from functools import reduce
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest

HERE = Path(__file__).parent
surface = SimpleNamespace(**runpy.run_path(HERE / "surface.py"))


def released(title):
    return (HERE / "released" / f"{title}.txt").read_text(encoding="utf-8").splitlines()


def call_still_works(before, now):
    """Whether every call that suited the arguments `before` suits those of `now`."""

    def positional(arguments):
        return [one.rstrip("=") for one in arguments if one[0] not in ":*"]

    def named(arguments, *, optional):
        return {a.strip(":=") for a in arguments if a[0] != "*" and a.endswith("=") == optional}

    def stars(arguments):
        return {one.count("*") for one in arguments} - {0}

    return (
        positional(now)[: len(positional(before))] == positional(before)
        and named(now, optional=False) <= named(before, optional=False)
        and named(before, optional=True) <= named(now, optional=True)
        and named(before, optional=False) <= {one.strip(":=") for one in now}
        and stars(before) <= stars(now)
    )


def broken_names(lines):
    for line in lines:
        module, name, *before = line.split()
        try:
            value = reduce(getattr, name.split("."), import_module(module))
        except (ImportError, AttributeError):
            yield f"{module}.{name} is gone"
            continue
        if before and not call_still_works(before, now := surface.arguments(value)):
            yield f"{module}.{name} took {before}, and now takes {now}"


def test_released_names_take_their_released_arguments():
    assert list(broken_names(released("names"))) == []


def test_a_removed_name_is_noticed(monkeypatch):
    monkeypatch.delattr(import_module("preystock.diagnostics"), "jitter")
    assert "preystock.diagnostics.jitter is gone" in broken_names(released("names"))


@pytest.mark.parametrize(
    ("now", "works"),
    [
        ("fit peels= :workers= :seed=", True),
        ("fit= peels= extra= workers=", True),
        ("fit peels=", False),
        ("fit :peels= :workers=", False),
        ("fit peels :workers=", False),
        ("model peels= :workers=", False),
        ("fit peels= :workers= :seed", False),
    ],
)
def test_a_changed_argument_is_noticed(now, works):
    assert call_still_works(["fit", "peels=", ":workers="], now.split()) == works


@pytest.mark.parametrize("title", ["flags", "input_columns"])
def test_released_flags_and_input_columns_remain(title):
    assert sorted(set(released(title)) - set(getattr(surface, title)())) == []


def test_released_rules_and_globals_of_the_snakefile_remain():
    assert sorted(set(released("snakefile")) - set(surface.snakefile_names())) == []


def test_released_config_keys_remain():
    now = set(surface.config_keys())
    with_choices = {line.partition("=")[0] for line in now if "=" in line}
    lost = set(released("config_keys")) - now
    # A key that no longer has fixed choices takes any, the released ones included.
    assert sorted(k for k in lost if "=" not in k or k.partition("=")[0] in with_choices) == []


def test_a_moved_module_is_the_same_module():
    from preystock.reports.emax2006.study import Study

    from preystock import papers
    from preystock.reports import slides

    assert slides is papers.slides and Study is papers.emax2006.study.Study
    with pytest.raises(ModuleNotFoundError):
        import_module("preystock.reports.slides.never_existed")


def test_an_old_path_to_a_module_does_not_hide_the_function_of_its_name():
    import_module("preystock.reports.slides.findings")
    assert callable(import_module("preystock.reports.slides").findings)
