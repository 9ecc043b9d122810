"""Ledger entries that are computed from the dataset."""

import math

import numpy as np
import pandas as pd

from preystock.papers.overholtz1991.arithmetic import AGES, YEARS
from preystock.papers.overholtz1991.background import MATURITY_YEARS, PRINTED_MATURITY
from preystock.papers.overholtz1991.ledger_paper import paper_entries
from preystock.papers.overholtz1991.model import ALL_MECHANISMS
from preystock.papers.overholtz1991.predation import PERIODS, PREDATORS
from preystock.papers.overholtz1991.study import MODELS, Study
from preystock.papers.printed import Entries
from preystock.reference_points import Conditions, per_recruit_points
from preystock.reports.ledger import Computed
from preystock.reports.words import in_words

_OWN_START = (
    "Starting numbers, selectivity, older weights and recruitment scatter come from this "
    "dataset's conventional model; the paper's are not printed."
)
_SETTLED = 0.1
_LEVEL = 0.95


def entries(study: Study, lengths: pd.DataFrame) -> Entries:
    """Our value for every number that the paper states."""
    parts = (_background(study, lengths), _predation(study), _outlooks(study), _by_f(study))
    return paper_entries(study.printed) | {key: x for part in parts for key, x in part.items()}


def _background(study: Study, lengths: pd.DataFrame) -> Entries:
    maturity = 100 * study.biology.set_index(["age", "year"]).maturity
    samples = "The paper's maturity samples are not public; this is the biology table's value."
    recent_f = study.history.f.loc[1980 : study.settings.start_year - 1].mean()
    prey = f"From {len(lengths)} measured prey."
    found = {
        ("Introduction", "mean F since 1980"): Computed(recent_f, note="The conventional model's."),
        ("Figure 1", "mean landings, 1970-76"): Computed(
            study.catch_t.sort_index().loc[1970:1976].mean(),
            note="All fleets; the paper's figure is for the distant-water fleets.",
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
            found["Figure 1", f"mature at age {age} in {year}"] = Computed(value, note=samples)
    period = study.biology[study.biology.year.between(*MATURITY_YEARS)]
    for age in (1, 4):
        value = 100 * period[period.age == age].maturity.mean()
        found["Figure 1", f"mature at age {age}, 1981-86"] = Computed(value, note=samples)
    return found


def _predation(study: Study) -> Entries:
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
            found["Table 1", f"{name} stomachs, {text}"] = Computed(row.stomachs, note=note)
    rows = study.mortality.set_index(["year", "age"])
    sources = {
        "consumption": (
            rows.eaten_millions,
            "The paper's predator biomasses, rations and residence times are not printed. Ours are "
            "uncorrected swept area, gastric evacuation and the configured days.",
        ),
        "landings": (rows.landed_millions, "Catch at age has been revised since the paper."),
    }
    for quantity, (values, note) in sources.items():
        for year, age in pd.MultiIndex.from_product([YEARS, AGES]):
            value = values.get((year, age))
            found["Table 2", f"{quantity}, age {age}, {year}"] = Computed(value, note=note)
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
            note=f"The lowest F with {_LEVEL:.0%} of the highest mean catch.",
        )
    return found | {("Figure 11", key): Computed(x, note=_OWN_START) for key, x in values.items()}
