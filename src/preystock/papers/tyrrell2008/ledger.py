"""Our value for each number that the paper states. A member that the config lacks gives none."""

from collections.abc import Iterator
from math import e, nan

import pandas as pd

from preystock.papers.printed import with_trial
from preystock.papers.tyrrell2008 import tables
from preystock.papers.tyrrell2008.causes import trials
from preystock.papers.tyrrell2008.results import Results
from preystock.reports.ledger import Computed

Entry = tuple[str, str, Computed]

_PREY = ["herring", "mackerel"]
_NONCOMMERCIAL = [
    "small_benthic_invertebrates",
    "large_benthic_invertebrates",
    "pelagic_invertebrates",
    "other_fish",
]
_UNPUBLISHED = (
    "The paper's ranks, size preferences, invertebrate sizes and assessments are unpublished; "
    "ours are estimated or assumed."
)
_LATER_DATA = (
    "The paper adjusted its XSAs to resemble the assessments of the day. Ours are not adjusted, "
    "and all but mackerel use later data."
)
_DILUTION = (
    "Our M2 moves less than α: other predators keep theirs, and a VPA answers more predation "
    "with more fish."
)
_SMALLER_MACKEREL = (
    "Our XSA finds less mackerel than herring. The paper's, adjusted to resemble the assessment of "
    "the day, found much more."
)
_PREDATOR_LIST = (
    "The aged predators' biomass is from later assessments, and two predators are our guesses at "
    "names that are illegible in our copy of the paper."
)
_ILLEGIBLE = "This row of Table 1 is partly illegible in our copy of the paper."


def computed(results: Results) -> dict[tuple[str, str], Computed]:
    entries = [*_structure(results), *_predators(results), *_comparisons(results)]
    for stock in _PREY:
        entries += [*_mortality(results, stock), *_removals(results, stock)]
        entries += _sensitivity(results, stock)
    found = {(item, quantity): value for item, quantity, value in entries}
    for change, values in trials(results).items():
        found = with_trial(found, change, {key: Computed(value) for key, value in values.items()})
    return found


def _series(values: pd.Series, *keys: str) -> pd.Series:
    try:
        return values.loc[keys]
    except KeyError:
        return pd.Series([nan], index=[0])


def _peak_year(values: pd.Series) -> float:
    return values.idxmax() if values.notna().any() else nan


def _ours(value: float) -> Computed:
    return Computed(value, note=_UNPUBLISHED)


def _input(value: float | None) -> Computed:
    return Computed(value, kind="input")


def _count(value: int) -> Computed:
    return Computed(value, kind="dimension")


def _structure(results: Results) -> Iterator[Entry]:
    settings = results.settings
    herring = settings.stocks.get("herring")
    members = [*settings.stocks.values(), *settings.biomass_predators.values()]
    aged_prey = {stock.species for stock in settings.stocks.values() if stock.prey}
    yield "Abstract", "predators", _count(len(settings.diets))
    yield "Abstract", "years", _count(results.years)
    yield "Abstract", "single-species M", _input(herring.single_species_m if herring else None)
    yield "Methods", "aged stocks", _count(len(settings.stocks))
    yield "Methods", "biomass predators", _count(len(settings.biomass_predators))
    yield "Methods", "other prey", _count(len(settings.other_prey))
    yield "Methods", "ranked prey types", _count(len(aged_prey) + len(settings.other_prey))
    yield "Methods", "evacuation alpha", _input(settings.evacuation.alpha)
    yield "Methods", "evacuation beta", _input(settings.evacuation.beta)
    yield "Methods", "M1", _input(herring.m1 if herring else None)
    yield "Methods", "BMSY over carrying capacity", Computed(1 / e, "paper", kind="identity")
    count = len(members) + sum(not prey.young_only for prey in settings.other_prey.values())
    yield "Methods", "species or groups", _count(count)
    biomass = tables.mean_biomass(results)
    cod = Computed(biomass.get("georges_bank_cod"), note=_LATER_DATA)
    yield "Table 1", "Georges Bank cod biomass", cod
    for quantity, member in (
        ("winter skate biomass", "winter_skate"),
        ("biomass of a goosefish stock (ours: northern)", "northern_goosefish"),
        ("biomass of an invertebrate group (ours: large benthic)", "large_benthic_invertebrates"),
    ):
        yield "Table 1", quantity, Computed(biomass.get(member), note=_ILLEGIBLE, comparable=False)
    yield "Discussion", "mackerel M2 of Tsou and Collie (2001)", Computed(None, "quoted")


def _predators(results: Results) -> Iterator[Entry]:
    eaten, all_prey = results.eaten, results.eaten.sum(axis=1)
    main = eaten.loc[results.main]
    yield "Results", "all prey eaten a year", _ours(all_prey.sum())
    share = 100 * main.sum().sum() / all_prey.sum()
    yield "Results", "main predators' share of all prey", _ours(share)
    commercial = main.drop(columns=_NONCOMMERCIAL, errors="ignore").sum().sum()
    yield "Results", "commercial prey eaten a year by the main predators", _ours(commercial)
    dogfish = 100 * all_prey.get("spiny_dogfish", nan) / all_prey.sum()
    yield "Table 3", "spiny dogfish's share of all prey", _ours(dogfish)
    by_consumption = all_prey.rank(ascending=False)
    by_biomass = results.predators["mean_biomass_t"].rank(ascending=False)
    for name in ("spiny dogfish", "little skate", "winter skate"):
        key = name.replace(" ", "_")
        yield "Results", f"{name}'s place in consumption", _ours(by_consumption.get(key, nan))
        yield (
            "Discussion",
            f"{name}'s place in biomass",
            Computed(by_biomass.get(key), note=_PREDATOR_LIST),
        )


def _comparisons(results: Results) -> Iterator[Entry]:
    young = [_series(results.young["m2"], stock, "multispecies").tail(5) for stock in _PREY]
    ratio = young[0].mean() / young[1].mean()
    yield "Figure 4", "herring over mackerel young M2, last five years", _ours(ratio)
    herring, mackerel = (_series(results.by_age["m2"], stock, "multispecies") for stock in _PREY)
    ratio = (herring / mackerel).loc[1:5].mean()
    yield "Figure 7", "herring over mackerel M2, ages 1 to 5", _ours(ratio)
    f = _series(results.by_age["f"], "herring", "multispecies")
    yield "Figure 7", "first age of herring with F above M2", _ours(f.index[f.gt(herring)].min())
    m, single = (
        _series(results.young["m"], "herring", one) for one in ("multispecies", "single_species")
    )
    yield "Figure 4", "herring young M over single-species M", _ours(m.mean() / single.mean())
    peak = _peak_year(_series(results.young["mean_biomass_t"], "mackerel", "multispecies"))
    yield "Figure 6", "peak of young mackerel biomass", Computed(peak, note=_LATER_DATA)
    herring, mackerel = (_series(results.fished["f"], stock, "multispecies") for stock in _PREY)
    for quantity, value in (
        ("herring F, 1983-1991", herring.loc[1983:1991].mean()),
        ("herring F, last six years", herring.tail(6).mean()),
        ("peak of mackerel F", mackerel.max()),
        ("year of the peak of mackerel F", _peak_year(mackerel)),
    ):
        yield "Figure 8", quantity, Computed(value, note=_LATER_DATA)


def _mortality(results: Results, stock: str) -> Iterator[Entry]:
    m2 = _series(results.young["m2"], stock, "multispecies")
    m = _series(results.young["m"], stock, "single_species").mean()
    yield "Abstract", f"{stock} young M2, lowest", _ours(m2.min())
    yield "Abstract", f"{stock} young M2, highest", _ours(m2.max())
    yield "Figure 4", f"{stock} young M2, mean", _ours(m2.mean())
    yield "Figure 4", f"{stock} young M2 over single-species M", _ours(m2.mean() / m)
    ratios = tables.reference_ratios(results).reindex([stock]).iloc[0]
    note = "The paper defines neither its surplus production nor its fit."
    if not ratios["both_have_upper_limits"]:
        note += " Our curves have no upper limit."
    for key in ("msy", "bmsy"):
        yield "Table 4", f"{stock} {key.upper()} ratio", Computed(ratios[f"{key}_ratio"], note=note)


def _removals(results: Results, stock: str) -> Iterator[Entry]:
    eaten, landed = (_series(results.removals[key], stock) for key in ("eaten_t", "landings_t"))
    by_predator = results.eaten.reindex(columns=[stock])[stock]
    shares = 100 * by_predator / by_predator.sum()
    note = _SMALLER_MACKEREL if stock == "mackerel" else _UNPUBLISHED
    yield "Table 3", f"{stock} eaten a year", Computed(eaten.mean(), note=note)
    yield "Table 3", f"spiny dogfish's share of {stock}", _ours(shares.get("spiny_dogfish", nan))
    yield (
        "Results",
        f"main predators' share of {stock}",
        _ours(shares[results.main].sum(min_count=1)),
    )
    for name in ("spiny dogfish", "white hake"):
        total = results.years * by_predator.get(name.replace(" ", "_"), nan)
        yield "Figure 5", f"{stock} eaten by {name} in all years", Computed(total, note=note)
    yield (
        "Figure 9",
        f"{stock} eaten over landed",
        Computed(eaten.mean() / landed.mean(), note=note),
    )
    yield "Figure 9", f"CV of {stock} eaten", _ours(100 * eaten.std() / eaten.mean())
    more = (eaten > landed).where(eaten.notna())
    yield "Figure 9", f"years with more {stock} eaten than landed", _ours(more.sum(min_count=1))
    recent = more.loc[1999:2001].sum(min_count=1)
    yield "Abstract", f"years of 1999-2001 with more {stock} eaten than landed", _ours(recent)
    msy = results.reference_points["msy_t"].get((stock, "multispecies"), nan)
    years = (eaten + landed > msy).sum() if pd.notna(msy) else nan
    yield "Abstract", f"years with {stock} removals above multispecies MSY", _ours(years)


def _sensitivity(results: Results, stock: str) -> Iterator[Entry]:
    rows = results.scenarios.set_index(["stock", "scenario", "value"])
    yield "Table 2", f"{stock} M2, base", _ours(rows["m2"].get((stock, "base", 1), nan))
    for change in (-0.25, -0.1, 0.1, 0.25):
        key, name = (stock, "alpha_change", change), f"alpha {change:+.0%}"
        yield "Table 2", f"{stock} M2, {name}", _ours(rows["m2"].get(key, nan))
        moved = Computed(rows["change_percent"].get(key), note=_DILUTION)
        yield "Table 2", f"{stock} change in M2, {name}", moved
