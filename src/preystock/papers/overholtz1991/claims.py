"""The paper's conclusions, tested on its own tables, on the stomachs and on the simulation."""

from collections.abc import Callable, Iterator

from preystock.compensation.mortality import m2_trend
from preystock.papers.overholtz1991.arithmetic import paper_mortality
from preystock.papers.overholtz1991.causes import ration_trials
from preystock.papers.overholtz1991.study import MODELS, Study
from preystock.reports.claims import Claim, tabulate_claims
from preystock.reports.exhibits import Table
from preystock.words import listed, number, percent

Test = Callable[[Study], tuple[bool, str]]


def claims_table(study: Study) -> Table:
    """List each claim with its evidence."""
    caption = (
        "Those on the simulation take the paper's mechanisms as given, and do not show that the "
        "stock has them."
    )
    claims = [*_predation(study), *(_projected(study, *claim) for claim in _PROJECTED)]
    rules = ("compensation", "compensation_ration")
    return tabulate_claims(claims, caption, simulated=study.report.simulated, rules=rules)


def _predation(study: Study) -> Iterator[Claim]:
    age, m1 = study.ration.prey_ages[0], study.settings.natural_mortality
    first = study.ration.periods[0]
    means = [
        rows.loc[(rows.age == age) & rows.year.between(*first), "m2"].mean()
        for rows in (study.mortality, *ration_trials(study).values())
    ]
    yield Claim(
        "Predation on the young can exceed the natural mortality that assessments assume.",
        means[0] > m1,
        f"M2 at age {age} in {first[0]}–{first[1]} averages {number(means[0], 2)}, against {m1:g}. "
        f"Other defensible diets, rations and fits give up to {number(max(means), 2)}.",
        "table3",
        others=tuple(mean > m1 for mean in means[1:]),
    )
    paper = paper_mortality(study.printed)
    for claim, table, on_data in (
        (
            "In the paper's own tables, M2 rises with year-class size.",
            paper.assign(m2=paper.printed_m2),
            False,
        ),
        ("In the stomachs, M2 rises with year-class size.", study.mortality, True),
    ):
        trends = {age: m2_trend(x.numbers_millions, x.m2) for age, x in table.groupby("age")}
        rising = [trend.r > 0 and trend.p < 0.05 for trend in trends.values()]
        found = (
            f"{number(t.r, 2)} at age {age} (P = {number(t.p, 2)})" for age, t in trends.items()
        )
        doubt = "So few years cannot settle it." * (not all(rising))
        yield Claim(claim, all(rising), f"R is {listed(found)}.", "fig03", doubt, on_data=on_data)


def _short_term(study: Study) -> tuple[bool, str]:
    standard, dependent = (
        study.short_term_mean(m, study.settings.target_f, "catch_t") for m in MODELS
    )
    return dependent < 0.95 * standard, percent(dependent / standard - 1, signed=True)


def _long_term(study: Study) -> tuple[bool, str]:
    standard, dependent = (
        study.outlook(m, study.settings.target_f).catch_t.iloc[-1] for m in MODELS
    )
    return dependent < 0.95 * standard, percent(dependent / standard - 1, signed=True)


def _minimum(study: Study) -> tuple[bool, str]:
    risk = study.outlook("density_dependent", study.settings.target_f).risk[study.summary_year]
    return risk > 0.25, percent(risk)


def _riskier(study: Study) -> tuple[bool, str]:
    standard, dependent = (study.by_f(model).risk.iloc[-1] for model in MODELS)
    return dependent > standard + 0.05, f"{percent(dependent)} against {percent(standard)}"


def _predation_leads(study: Study) -> tuple[bool, str]:
    changes = study.read("sensitivity").set_index(["year", "mechanisms"]).ssb_change
    alone = changes.xs(study.last_short_year)[["growth", "maturity", "predation"]]
    leader = alone.abs().idxmax()
    return leader == "predation", f"{leader} ({percent(alone[leader], signed=True)})"


# The claim, its test, what the test measures, and the exhibit behind it.
_PROJECTED: tuple[tuple[str, Test, str, str], ...] = (
    (
        "The standard model's short-term catches are too optimistic.",
        _short_term,
        "Density dependence changes the catch at F0.1 by",
        "fig08",
    ),
    ("So are its long-term catches.", _long_term, "The change is", "fig10"),
    (
        "The minimum SSB is hard to keep even at F0.1.",
        _minimum,
        "The risk of falling below it, with a quarter taken as high, is",
        "fig10",
    ),
    (
        "The standard model understates the risk of heavy fishing.",
        _riskier,
        "At the highest F the risk is",
        "fig11",
    ),
    (
        "Within five years, predation is the mechanism that moves SSB most.",
        _predation_leads,
        "The strongest is",
        "fig05",
    ),
)


def _projected(study: Study, claim: str, test: Test, measure: str, link: str) -> Claim:
    holds, found = test(study)
    if not study.as_published:
        return Claim(claim, holds, f"{measure} {found}.", link)
    also, other = test(study.as_published)
    evidence = f"{measure} {found}; from the fit with the 2009 paper's weights, {other}."
    return Claim(claim, holds, evidence, link, others=(also,))
