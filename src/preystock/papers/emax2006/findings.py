"""The report's findings in words, its comparison with the truth, and its ledger."""

import pandas as pd

from preystock.papers.emax2006.arithmetic import paper_entries
from preystock.papers.emax2006.study import GROUPS, REGIONS, RULES, Study
from preystock.papers.printed import Entries
from preystock.pelagic_biomass.biomass import ALL_REGIONS
from preystock.reports.exhibits import Table
from preystock.reports.ledger import Computed
from preystock.words import in_words, label, listed, number, percent

_TAIL = 0.025


def findings(study: Study) -> list[str]:
    """What the run found, beside what the chapter did."""
    low, median, high = (
        number(study.density("biomass", f"{name}_t")["total", "Total"])
        for name in ("p2_5", "median", "p97_5")
    )
    first, last = study.settings.years
    medians = study.density("biomass").xs("Total", level="region").drop("total")
    production = study.density("production")["total", "Total"]
    sentences = [
        f"Median biomass in {first}–{last} is {median} g/m² (95% interval {low} to {high}); the "
        f"chapter has {number(study.printed_density('biomass', 'total', 'Total'))}. The largest "
        f"group is {in_words(medians.idxmax())}, at {number(medians.max())} g/m².",
        f"Median production is {number(production)} g/m² a year.",
    ]
    for name, row in study.catchability.dropna(subset="slope").iterrows():
        sentences.append(
            f"The assessment moves the median catchability of {in_words(name)} from "
            f"{number(row.prior_median, 2)} to {number(row['median'], 2)} "
            f"(95% interval {number(row.p2_5, 2)} to {number(row.p97_5, 2)})."
        )
    grown = {
        part.production_stock: study.catchability.production_ratio[name]
        for name, part in study.settings.components.items()
        if part.production_stock
    }
    if grown:
        ratios = listed(f"{number(x, 2)} for {in_words(stock)}" for stock, x in grown.items())
        sentences.append(f"Growth at age gives a P:B ratio of {ratios}.")
    return sentences


def cautions(study: Study) -> list[str]:
    """Where the data do not carry the conclusions."""
    summary = study.catchability
    sentences = []
    if len(unassessed := summary.index[summary.slope.isna()]):
        sentences.append(
            f"No data inform the catchability of {listed(map(in_words, unassessed))}: their "
            "biomass is swept area over a value from the literature, and their intervals are the "
            "prior's. No interval includes the survey's sampling error."
        )
    for name, share in summary.prior_below_slope.dropna().items():
        if not _TAIL < share < 1 - _TAIL:
            sentences.append(
                f"For {in_words(name)}, regression and prior conflict: the slope is outside "
                f"the prior's 95% interval, with {percent(share)} of the prior below it."
            )
    for name, part in study.settings.components.items():
        if part.calibration and part.calibration.biomass == "ssb_t":
            sentences.append(
                f"{label(name)} is calibrated on spawning biomass, so its estimate leaves out the "
                "immature fish."
            )
    return sentences


def against_truth(study: Study) -> Table | None:
    """Each component's biomass beside the operating model's."""
    if (truth := study.report.truth("prey")) is None:
        return None
    truth = truth[truth.year.between(*study.settings.years)]
    by_species = (
        truth.groupby(["species", "year", "season"]).biomass_t.sum().groupby("species").mean()
    )
    rows = study.components[study.components.region == ALL_REGIONS]
    rows = rows[["component", "median_t", "p2_5_t", "p97_5_t"]]
    parts = study.settings.components
    true_t = pd.Series(
        [by_species.reindex(parts[name].species).sum(skipna=False) for name in rows.component],
        rows.index,
    )
    return Table(
        name="truth",
        caption="Biomass over all regions beside the truth. Where only a prior is used, this tests "
        "how near the literature's catchability is to the operating model's. A calibrated "
        "component inherits any bias of its assessment.",
        data=rows.assign(
            component=rows.component.map(label),
            true_t=true_t,
            covered=true_t.between(rows.p2_5_t, rows.p97_5_t),
        ),
        headers={"p2_5_t": "2.5% (t)", "p97_5_t": "97.5% (t)", "covered": "Truth within"},
        rules=RULES,
    )


def entries(study: Study) -> Entries:
    """Our value for every number that the chapter states."""
    median = "Ours is the posterior median; the chapter does not say which statistic it prints."
    commercial = "The chapter's assessments are not public, and butterfish has none here."
    catches = (
        "The chapter's strata or species differ from ours, as one catchability serves every region."
    )
    cells = [("biomass", group) for group in GROUPS] + [("production", "commercial")]
    found = {}
    for quantity, group in cells:
        densities, note = study.density(quantity), commercial if group == "commercial" else catches
        for region in REGIONS:
            value = densities.get((group, region))
            found["Table 13.4", f"{quantity}, {group}, {region}"] = Computed(
                value, note=note, caveat=median
            )
    found["Production", "herring P:B"] = Computed(
        study.catchability.production_ratio.get("herring"),
        note="From the dataset's weights at age and its conventional model.",
    )
    return found | paper_entries(study.printed)
