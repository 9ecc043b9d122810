"""Ledger entries that need no data: the chapter's arithmetic, its inputs and its quotations."""

from math import log10
from statistics import fmean

from preystock.config.pelagic_biomass import CatchabilityPrior, Consumer
from preystock.papers.emax2006.study import GROUPS, REGIONS
from preystock.papers.printed import Entries, Printed, quoted
from preystock.pelagic_biomass import consumption_ratio, gamma_prior
from preystock.reports.ledger import Computed

_GENERAL = ("herring", "argentine", "butterfish", "alewife")
SOURCES = {
    "herring": ("argentine", "herring"),
    "mackerel": ("argentine", "herring"),
    "butterfish": ("butterfish", "redfish"),
    "sand lance": ("sand lance",),
    "other": _GENERAL,
    "squid": _GENERAL,
    "anadromous": ("alewife",),
    "mesopelagic": _GENERAL,
}
"""The literature coefficients that are averaged for each component."""

CONSUMERS = (
    "Atlantic mackerel",
    "Atlantic herring",
    "bluefish",
    "bluefin tuna",
    "Atlantic cod",
    "haddock",
    "spiny dogfish",
)
# The chapter does not print its regions' areas. These are the sums of NEFSC's survey strata.
AREAS_KM2 = {"MAB": 59_807, "SNE": 64_060, "GB": 43_666, "GOM": 79_128}
_BUTTERFISH_RATIO_GROUPS = ("other", "squid", "mesopelagic")
_ROUNDED = "Only the last digits differ, because the printed cells behind it are rounded."


def paper_entries(printed: Printed) -> Entries:
    """Every entry whose basis is `paper` or `quoted`."""
    sampler = "The posterior is integrated here, so no chains are run."
    return (
        _priors(printed)
        | _totals(printed)
        | _production(printed)
        | _consumption(printed)
        | quoted("Estimation approach", "CV of r and u", note="An input to the priors.")
        | quoted(
            "Estimation approach", "chains", "burn-in iterations", "output iterations", note=sampler
        )
    )


def average_coefficient(printed: Printed, component: str) -> float:
    """The mean of a component's literature coefficients."""
    return fmean(printed("Table 13.2", f"coefficient, {name}") for name in SOURCES[component])


def _priors(printed: Printed) -> Entries:
    entries: Entries = {}
    cv = printed("Estimation approach", "CV of r and u") / 100
    for name, sources in SOURCES.items():
        coefficients = (f"coefficient, {source}" for source in sources)
        entries |= quoted("Table 13.2", *coefficients, note="From the literature.")
        average = f"average, {name}"
        mean = average_coefficient(printed, name)
        entries |= printed.recomputed("Table 13.2", average, mean)
        if len(sources) == 1:
            entries["Table 13.2", average] = Computed(
                mean, "paper", "The mean of one value.", kind="identity"
            )
        mean_r = cv**-2 / printed("Table 13.3", f"rate of r, {name}")
        spread = CatchabilityPrior(shape=mean_r, cv=cv)
        prior = gamma_prior(printed("Table 13.2", average), spread)
        entries |= quoted("Table 13.3", f"rate of r, {name}", note="A choice: r has a mean of 4.")
        restated = Computed(prior.shape, "paper", "It restates the CV of 25%.", kind="input")
        entries |= {("Table 13.3", f"shape of {x}, {name}"): restated for x in "ru"}
        entries |= printed.recomputed("Table 13.3", f"rate of u, {name}", prior.rate_of_u)
    return entries


def _totals(printed: Printed) -> Entries:
    entries: Entries = {}
    for quantity in ("biomass", "production"):
        for region in REGIONS:
            total = sum(printed("Table 13.4", f"{quantity}, {group}, {region}") for group in GROUPS)
            cell = f"{quantity}, total, {region}"
            entries |= printed.recomputed("Table 13.4", cell, total, _ROUNDED)
    note = "Only the last digits differ. The weights are the regions' areas, which are not printed."
    for group in (*GROUPS, "total"):
        values = [printed("Table 13.4", f"biomass, {group}, {region}") for region in AREAS_KM2]
        mean = fmean(values, list(AREAS_KM2.values()))
        entries |= printed.recomputed("Table 13.4", f"biomass, {group}, Total", mean, note)
    return entries


def _production(printed: Printed) -> Entries:
    """The ratios are printed to two digits only, so each cell takes that of the other cells."""

    def ratio(cells: list[str]) -> float:
        production, biomass = (
            sum(printed("Table 13.4", f"{quantity}, {cell}") for cell in cells)
            for quantity in ("production", "biomass")
        )
        return production / biomass

    entries: Entries = {}
    sets = {
        "butterfish P:B": _BUTTERFISH_RATIO_GROUPS,
        "P:B used for the anadromous group": ("anadromous",),
    }
    for name, groups in sets.items():
        cells = [f"{group}, {region}" for group in groups for region in REGIONS]
        entries |= printed.recomputed("Production", name, ratio(cells))
        for cell in cells:
            others = [other for other in cells if other != cell]
            value = printed("Table 13.4", f"biomass, {cell}") * ratio(others)
            entries |= printed.recomputed("Table 13.4", f"production, {cell}", value, _ROUNDED)
    return entries


def _consumption(printed: Printed) -> Entries:
    entries: Entries = {}
    ratios = []
    for name in CONSUMERS:
        inputs = [f"{symbol}, {name}" for symbol in ("W", "T′", "A")]
        weight, inverse_kelvin, aspect = (printed("Table 13.5", key) for key in inputs)
        # T′ is printed rounded; the temperature behind it is a whole number of degrees.
        celsius = round(1000 / inverse_kelvin - 273.15)
        fish = Consumer(asymptotic_weight_g=weight, aspect_ratio=aspect, temperature_c=celsius)
        ratios.append(consumption_ratio(fish))
        entries |= quoted("Table 13.5", *inputs, note="An input to the equation.")
        entries |= printed.recomputed("Table 13.5", f"C:B, {name}", ratios[-1], _ROUNDED)
        entries |= printed.recomputed("Table 13.5", f"log C:B, {name}", log10(ratios[-1]), _ROUNDED)
    earlier = (f"{end} C:B of Sissenwine et al." for end in ("lowest", "highest"))
    return (
        entries
        | printed.recomputed("Consumption", "lowest C:B", min(ratios))
        | printed.recomputed("Consumption", "highest C:B", max(ratios))
        | quoted("Consumption", *earlier, note="From the literature.")
    )
