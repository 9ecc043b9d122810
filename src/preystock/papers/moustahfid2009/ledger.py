"""The ledger's rows for every run, with the changes that were tried on each difference."""

from dataclasses import replace

import pandas as pd

from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.papers.moustahfid2009.numbers import computed_numbers, total_msy_numbers
from preystock.papers.moustahfid2009.study import Study
from preystock.papers.printed import Entries, with_trial
from preystock.papers.stock_runs import (
    PRINTED_CURVE,
    Run,
    printed_curve,
    total_msy_on_curve,
)
from preystock.reports.ledger import Computed
from preystock.reports.stock import StockResults

_OF_DATA = ("Introduction", "Figure 3")
_FOLLOW_FROM_INPUT = (
    "biomass in 2004",
    "median SSB ratio",
    "median biomass ratio",
    "SSB at total MSY over",
)
_SSB_AND_YEAR = {f"SSB in {year}": year for year in (1972, 1976, 2004)}
_EARLY_INDEX = (
    "The paper's index has ages from 1968 and is log-transformed. Ours has neither before 1978, "
    "and its weight sets the stock's size and how far it falls."
)


def entries(study: Study, item: str | None = None) -> Entries:
    """Our values for every number that the paper states, or for those of one item."""
    published = study.published
    if item:
        published = published[published["item"] == item]
    default = computed_numbers(study.stock, published)
    if not study.runs or item in _OF_DATA or not default:
        return _with_curve(study, study.stock, default)
    runs = {name: _of_run(run, published) for name, run in study.runs.items()}
    for name, run in study.runs.items():
        default = with_trial(default, run.change, _tests(runs[name]))
        if run.given:
            runs["as_published"] = with_trial(runs["as_published"], run.change, _tests(runs[name]))
    if not item:
        runs["as_published"] = with_trial(runs["as_published"], *_same_recruits(study))
    found = _with_curve(study, study.stock, default)
    for name, own in runs.items():
        for (place, quantity), ours in _with_curve(study, study.runs[name], own).items():
            key = place, f"{quantity} ({name.replace('_', ' ')})"
            found[key] = replace(ours, run=name, of=quantity)
    return found


def _of_run(run: Run, published: pd.DataFrame) -> Entries:
    """The results that depend on the fits."""
    found = {}
    for (item, quantity), ours in computed_numbers(run, published).items():
        of_data = item in _OF_DATA or quantity.startswith("hindcast")
        if of_data or ours.basis or ours.kind != "result":
            continue
        if ours.comparable and item in ("Figure 8", "Figure 9", "Figure 10"):
            ours = replace(ours, note=_EARLY_INDEX)
        found[item, quantity] = _conditioned(run, quantity, ours) if run.given else ours
    return found


def _conditioned(run: Run, quantity: str, ours: Computed) -> Computed:
    ours = replace(ours, basis="conditioned", caveat=run.declaration)
    if quantity.endswith(f"SSB in {run.fits[PREDATION].model.years[-1]}"):
        return replace(ours, kind="input", note="")
    if quantity.startswith(_FOLLOW_FROM_INPUT):
        return replace(ours, comparable=False, note="No fair test: the inputs all but fix it.")
    return ours


def _tests(found: Entries) -> Entries:
    return {key: ours for key, ours in found.items() if ours.comparable}


def _same_recruits(study: Study) -> tuple[str, Entries]:
    steps = study.stock.table("runs", "walk_steps").query("run == 'as_published'")
    ssb = steps.pivot(index="year", columns="step", values="ssb_t")
    replayed = ssb["same_recruits"]
    values = {quantity: replayed.get(year) for quantity, year in _SSB_AND_YEAR.items()}
    values["median SSB ratio, predation to conventional"] = (replayed / ssb[CONVENTIONAL]).median()
    change = "the conventional fit's recruits and catches replayed at the residual M, unfitted,"
    return change, {("Figure 9", quantity): Computed(value) for quantity, value in values.items()}


def _with_curve(study: Study, stock: StockResults, found: Entries) -> Entries:
    """Try the paper's own stock–recruit curve on these fits' biology, selectivity and M2."""
    if not any(item == "Table 2" for item, _ in found):
        return found
    values = total_msy_numbers(total_msy_on_curve(stock, printed_curve(study.printed)))
    tried = {("Table 2", quantity): Computed(value) for quantity, value in values.items()}
    return with_trial(found, PRINTED_CURVE, tried)
