"""The chapter's results as statements, tested on the posteriors, and its largest differences."""

from collections.abc import Iterator

import pandas as pd

from preystock.papers.emax2006.arithmetic import CONSUMERS, paper_entries
from preystock.papers.emax2006.study import GROUPS, REGIONS, RULES, Study
from preystock.reports.claims import Claim, tabulate_claims
from preystock.reports.exhibits import Table
from preystock.words import in_words, listed, number

_NEAR = 0.25


def claims_table(study: Study) -> Table:
    """List each claim with its evidence."""
    caption = "The chapter draws few in words; these are what its tables say."
    claims = [*_biomass(study), *_rates(study)]
    return tabulate_claims(claims, caption, simulated=study.report.simulated, rules=RULES)


def _interval(study: Study, quantity: str) -> pd.DataFrame:
    return pd.DataFrame({n: study.density(quantity, f"{n}_t") for n in ("p2_5", "median", "p97_5")})


def _biomass(study: Study) -> Iterator[Claim]:
    table = _interval(study, "biomass")
    low, median, high = table.loc["total", "Total"]
    printed = study.printed_density("biomass", "total", "Total")
    yield Claim(
        f"The shelf holds about {printed:.0f} g/m² of small pelagics.",
        low <= printed <= high,
        f"The median is {number(median)}, with a 95% interval of {number(low)} to {number(high)}.",
        "group_biomass",
    )
    groups = table.xs("Total", level="region").drop("total")
    regions = table.xs("total", level="group").drop("Total")
    for claim, rows, name, end in (
        ("Herring, mackerel and butterfish are the largest group.", groups, "commercial", "max"),
        ("Mesopelagic fish are the smallest.", groups, "mesopelagic", "min"),
        ("Southern New England has the most biomass for its area.", regions, "SNE", "max"),
        ("The Gulf of Maine has the least.", regions, "GOM", "min"),
    ):
        order = rows["median"].sort_values(ascending=end == "min")
        leading = (f"{in_words(key)} {number(value)}" for key, value in order.head(2).items())
        doubt = "The settings have no such row." * (name not in order.index)
        evidence = f"Medians in g/m²: {listed(leading)}."
        yield Claim(claim, order.index[0] == name, evidence, "table13_4", doubt)


def _rates(study: Study) -> Iterator[Claim]:
    printed = study.printed("Production", "herring P:B")
    ratio = study.catchability.production_ratio.get("herring", float("nan"))
    yield Claim(
        f"Herring produce about {printed:.1f} of their biomass a year.",
        abs(ratio / printed - 1) <= _NEAR,
        f"Growth at age gives {number(ratio, 2)}.",
        "catchability",
        doubt="The settings have no herring." * bool(pd.isna(ratio)),
    )
    found = paper_entries(study.printed)
    ratios = pd.Series([found["Table 13.5", f"C:B, {name}"].value for name in CONSUMERS])
    earlier = [
        study.printed("Consumption", f"{x} C:B of Sissenwine et al.") for x in ("lowest", "highest")
    ]
    yield Claim(
        "Palomares and Pauly's consumption ratios are lower than the earlier ones.",
        ratios.min() < earlier[0] and ratios.max() < earlier[1],
        f"They run from {number(ratios.min(), 2)} to {number(ratios.max(), 2)}, against "
        f"{earlier[0]:g} to {earlier[1]:g}.",
        "table13_5",
        on_data=False,
    )


def explanation(study: Study) -> Iterator[str]:
    """One catchability serves all regions, so it can explain only a ratio that they share."""
    if study.report.simulated:
        return
    medians = study.density("biomass")
    for group in GROUPS:
        ratios = pd.Series(
            {
                r: medians.get((group, r)) / study.printed_density("biomass", group, r)
                for r in REGIONS
                if (group, r) in medians
            }
        )
        odd = ratios[(ratios - 1).abs() > _NEAR]
        if len(odd):
            each = listed(f"{number(x, 2)} in {region}" for region, x in ratios.items())
            shared = ratios.max() / ratios.min() <= (1 + _NEAR) / (1 - _NEAR)
            parts = sum(part.group == group for part in study.settings.components.values())
            if parts > 1:
                cause = f"It sums {parts} components, each with its own catchability."
            elif shared:
                cause = "One other catchability would bring them all within 25%."
            else:
                cause = "No one catchability brings them all within 25%, so the catches differ."
            yield f"Our {group} biomass over the chapter's is {each}. {cause}"
