"""Ledger entries that are computed from the dataset."""

import math

import numpy as np
import pandas as pd

from preystock.papers.overholtz1991.arithmetic import AGES, YEARS
from preystock.papers.overholtz1991.background import MATURITY_YEARS, PRINTED_MATURITY
from preystock.papers.overholtz1991.causes import OTHER_FIT, ration_trials
from preystock.papers.overholtz1991.ledger_paper import paper_entries
from preystock.papers.overholtz1991.model import ALL_MECHANISMS
from preystock.papers.overholtz1991.predation import PERIODS, PREDATORS
from preystock.papers.overholtz1991.study import MODELS, Study
from preystock.papers.printed import Entries, with_trial
from preystock.reference_points import Conditions, per_recruit_points
from preystock.reports.ledger import Computed
from preystock.words import in_words

_OWN_START = (
    "Starting numbers, selectivity, older weights and recruitment scatter come from this "
    "dataset's conventional model; the paper's are not printed."
)
_RECENT_F = ("Introduction", "mean F since 1980")
_SETTLED = 0.1
_LEVEL = 0.95


def entries(study: Study, lengths: pd.DataFrame) -> Entries:
    """Our value for every number that the paper states."""
    found = paper_entries(study.printed) | predation_entries(study)
    return found | projection_entries(study, lengths)


def projection_entries(study: Study, lengths: pd.DataFrame) -> Entries:
    """Those that rest on the assessment, each tried again with the as-published fit."""
    found = _background(study, lengths) | _outlooks(study) | _by_f(study)
    if not (other := study.as_published):
        return found
    tried = _outlooks(other) | _by_f(other) | {_RECENT_F: _recent_f(other)}
    return with_trial(found, OTHER_FIT, tried)


def predation_entries(study: Study) -> Entries:
    """Those that rest on the stomachs, each tried again with other diets and rations."""
    found = _diets(study) | _removals(study.mortality)
    for change, mortality in ration_trials(study).items():
        found = with_trial(found, change, _removals(mortality))
    return found


def _recent_f(study: Study) -> Computed:
    recent = study.history.f.loc[1980 : study.settings.start_year - 1].mean()
    return Computed(recent, note="F is the conventional model's, whose scale is weakly determined.")


def _background(study: Study, lengths: pd.DataFrame) -> Entries:
    maturity = 100 * study.biology.set_index(["age", "year"]).maturity
    samples = "The paper's maturity samples are not public; this is the biology table's value."
    prey = f"From {len(lengths)} measured prey."
    found = {
        _RECENT_F: _recent_f(study),
        ("Figure 1", "mean landings, 1970-76"): Computed(
            study.catch_t.sort_index().loc[1970:1976].mean(),
            note="All fleets; the paper's figure is for the distant-water fleets.",
            kind="input",
        ),
        ("Figure 2", "longest mackerel eaten, 1982-84"): Computed(
            lengths.prey_length_cm.max(), note=prey
        ),
        ("Figure 2", "median length eaten, 1982-84"): Computed(
            lengths.prey_length_cm.median(), note=prey
        ),
    }
    for age, years in PRINTED_MATURITY.items():
        for year in years:
            value = maturity.get((age, year))
            found["Figure 1", f"mature at age {age} in {year}"] = Computed(
                value, note=samples, kind="input"
            )
    period = study.biology[study.biology.year.between(*MATURITY_YEARS)]
    for age in (1, 4):
        value = 100 * period[period.age == age].maturity.mean()
        found["Figure 1", f"mature at age {age}, 1981-86"] = Computed(
            value, note=samples, kind="input"
        )
    return found


def _diets(study: Study) -> Entries:
    found = {}
    diets = study.read("diets").set_index(["predator", "first_year", "last_year"])
    for predator in PREDATORS:
        for period, text in PERIODS.items():
            row = diets.reindex([(predator, *period)]).iloc[0]
            sampled = row.share_source == "stomachs"
            note = (
                "Spring and autumn surveys. Mean diets count only prey identified to species; "
                "the paper does not say which cruises, sizes or prey names it used."
                if sampled
                else "The dataset has no stomachs for this period."
            )
            share, name = 100 * row.diet_share if sampled else None, in_words(predator)
            found["Table 1", f"{name} diet share, {text}"] = Computed(share, note=note)
            found["Table 1", f"{name} stomachs, {text}"] = Computed(
                row.stomachs, note=note, kind="dimension"
            )
    return found


def _removals(mortality: pd.DataFrame) -> Entries:
    found = {}
    rows = mortality.set_index(["year", "age"])
    eaten = (
        "The paper's predator biomasses, rations and residence times are not printed. Ours are "
        "uncorrected swept area, gastric evacuation and the configured days."
    )
    revised = "Catch at age has been revised since the paper."
    for year, age in pd.MultiIndex.from_product([YEARS, AGES]):
        cell, own = f"age {age}, {year}", rows.reindex([(year, age)]).iloc[0]
        found["Table 2", f"consumption, {cell}"] = Computed(own.eaten_millions, note=eaten)
        found["Table 2", f"landings, {cell}"] = Computed(
            own.landed_millions, note=revised, kind="input"
        )
        found["Table 3", f"M2, {cell}, from the dataset"] = Computed(
            own.m2, note=eaten, of=f"M2, {cell}"
        )
    rise = (rows.numbers_millions / rows.numbers_without_predators_millions).max()
    found["Model background", "largest rise of a year class in the revised VPA"] = Computed(
        rise, note="It follows from the consumption in Table 2."
    )
    return found


def _outlooks(study: Study) -> Entries:
    values: dict[tuple[str, str], float] = {}
    changes = study.read("sensitivity").set_index(["mechanisms", "year"]).loc[ALL_MECHANISMS]
    for name, year in (("catch", 1987), ("SSB", 1988), ("SSB", 1991)):
        change = changes[f"{name.lower()}_change"].get(year, math.nan)
        values["Figure 5", f"fall in {name}, {year}"] = -100 * change
    for name in ("biomass", "catch"):
        ratio = study.validation_ratio("scaled_recruits", f"{name}_t")
        values["Figure 6", f"{name} without density dependence over observed"] = ratio
    low, target = study.printed("Figure 5", "reference F"), study.printed("Figure 8", "F0.1")
    for model in MODELS:
        for name in ("catch", "SSB"):
            column, quantity = f"{name.lower()}_t", f"mean {name}, {in_words(model)}"
            values["Figure 7", quantity] = study.short_term_mean(model, low, column)
            values["Figure 8", quantity] = study.short_term_mean(model, target, column)
            values["Figure 10", quantity] = study.outlook(model, target)[column].tail(1).mean()
        final_ssb = study.outlook(model, low).ssb_t.tail(1).mean()
        values["Figure 9", f"mean SSB, {in_words(model)}"] = final_ssb
    found = {key: Computed(value, note=_OWN_START) for key, value in values.items()}
    found["Figure 8", "F0.1"] = Computed(
        _f01(study), note="From this dataset's selectivity and weights; the runs use the paper's F."
    )
    settled = f"The year from which both models' mean SSB stays within {_SETTLED:.0%} of its last."
    for item, f in (("Figure 9", low), ("Figure 10", target)):
        found[item, "years to equilibrium"] = Computed(_years_to_settle(study, f), note=settled)
    return found


def _f01(study: Study) -> float | None:
    stock = study.read("inputs")
    weights = stock.weight_kg.to_numpy()
    conditions = Conditions(
        natural_mortality=np.full(len(stock), study.settings.natural_mortality),
        selectivity=stock.selectivity.to_numpy(),
        catch_weight=weights,
        stock_weight=weights,
        fecundity=weights * stock.maturity.to_numpy(),
    )
    return per_recruit_points(conditions)["f01"].f


def _years_to_settle(study: Study, f: float) -> float | None:
    ssb = pd.DataFrame({model: study.outlook(model, f).ssb_t for model in MODELS})
    if ssb.empty:
        return None
    unsettled = ((ssb / ssb.iloc[-1] - 1).abs() > _SETTLED).any(axis=1)
    return max(ssb.index[unsettled], default=ssb.index[0] - 1) - ssb.index[0] + 2


def _by_f(study: Study) -> Entries:
    standard, dependent = grids = [study.by_f(model) for model in MODELS]
    values = {
        "extra catch of the standard model at F 0.5": (standard.catch_t - dependent.catch_t).get(
            0.5
        ),
        "CV of catch, density dependent": 100 * dependent.catch_cv.mean(),
    }
    found = {}
    for model, grid in zip(MODELS, grids, strict=True):
        values |= {f"risk at F {f}, {in_words(model)}": grid.risk.get(f) for f in (0.1, 0.6)}
        found["Figure 11", f"F at which catch levels off, {in_words(model)}"] = Computed(
            grid.index[grid.catch_t >= _LEVEL * grid.catch_t.max()][0],
            note=f"The paper reads it by eye; ours is the lowest F with {_LEVEL:.0%} "
            f"of the highest mean catch. {_OWN_START}",
        )
    return found | {("Figure 11", key): Computed(x, note=_OWN_START) for key, x in values.items()}
