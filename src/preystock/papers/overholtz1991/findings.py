"""The report's findings, in words."""

import pandas as pd

from preystock.compensation.mortality import m2_trend
from preystock.papers.overholtz1991.arithmetic import paper_mortality
from preystock.papers.overholtz1991.study import MODELS, Study
from preystock.reports.exhibits import Table
from preystock.reports.ledger import verdict
from preystock.words import in_words, listed, number, percent


def findings(study: Study) -> list[str]:
    """What the run found, beside what the paper did."""
    settings, f = study.settings, study.settings.target_f
    standard, dependent = (study.outlook(model, f).loc[study.summary_year] for model in MODELS)
    paper = paper_mortality(study.printed)
    agreeing = sum(
        verdict(f"{printed:.2f}", m2) == "matches"
        for printed, m2 in zip(paper.printed_m2, paper.m2, strict=True)
    )
    ratios = [
        number(study.validation_ratio(model, "biomass_t"), 2)
        for model in ("density_dependent", "scaled_recruits")
    ]
    return [
        f"At F = {f:g}, mean catch in year {settings.summary_year} is "
        f"{number(dependent.catch_t / 1000)} kt with density dependence and "
        f"{number(standard.catch_t / 1000)} kt without "
        f"({percent(dependent.catch_t / standard.catch_t - 1, signed=True)}). The paper has about "
        f"{study.printed('Figure 10', 'mean catch, density dependent') / 1000:g} and "
        f"{study.printed('Figure 10', 'mean catch, standard') / 1000:g} kt at equilibrium.",
        f"The risk that SSB is then below {settings.ssb_threshold_t / 1000:,g} kt is "
        f"{percent(dependent.risk)} with density dependence and {percent(standard.risk)} without.",
        _strongest_mechanism(study),
        f"Replaying {settings.validation_years[0]}–{settings.validation_years[1]} gives "
        f"{ratios[0]} times the assessed biomass with density dependence, and {ratios[1]} times "
        "with the scaled recruits alone. The paper found about 1 and about 2.",
        f"The paper's Table 2 and its Z give {agreeing} of the {len(paper)} M2 values in its "
        "Table 3, to the printed precision.",
        _predation_evidence(study),
    ]


def _strongest_mechanism(study: Study) -> str:
    changes = study.read("sensitivity").set_index(["year", "mechanisms"]).ssb_change
    alone = changes.xs(study.last_short_year)[["growth", "maturity", "predation"]]
    ranked = alone.sort_values(key=abs, ascending=False)
    effects = listed(f"{name} by {percent(v, signed=True)}" for name, v in ranked.items())
    return f"Acting alone, the mechanisms change SSB in {study.last_short_year}: {effects}."


def _predation_evidence(study: Study) -> str:
    parts = []
    for age, rows in study.mortality.groupby("age"):
        trend = m2_trend(rows.numbers_millions, rows.m2)
        parts.append(
            f"{number(rows.m2.mean(), 2)} at age {age} (R with year-class size "
            f"{number(trend.r, 2)}, P = {number(trend.p, 2)})"
        )
    return f"This dataset's stomachs give a mean M2 of {listed(parts)}."


def cautions(study: Study) -> list[str]:
    """Where the data do not carry the conclusions."""
    diets, start = study.read("diets"), study.settings.start_year
    sentences = [
        "The mechanisms' parameters are inputs, not estimates from this dataset. The outlooks show "
        "what they imply; they are not evidence that the stock behaves so. Their tonnages "
        "and risks also inherit the scale of the conventional model, whose SSB in "
        f"{start} is {number(study.history.ssb_t[start] / 1000)} kt. See that model's "
        "sensitivity runs for how firm this is."
    ]
    trends = {age: m2_trend(x.numbers_millions, x.m2) for age, x in study.mortality.groupby("age")}
    if weak := [age for age, trend in trends.items() if not (trend.r > 0 and trend.p < 0.05)]:
        sentences.append(
            f"These data do not show M2 rising with year-class size at age {listed(weak)} "
            "(at the 5% level)."
        )
    for (first, last), shares in diets.groupby(["first_year", "last_year"]).diet_share:
        if not shares.any():
            sentences.append(
                f"The diets of {first}–{last} hold none of the stock, so M2 is zero in those years "
                "and any trend with year-class size is only a contrast between periods."
            )
    for row in diets[diets.share_source == "settings"].itertuples():
        sentences.append(
            f"There are no stomachs of {in_words(row.predator)} for {row.first_year}–"
            f"{row.last_year}; its diet share of {100 * row.diet_share:g}% comes from the settings."
        )
    return sentences


def recruitment_inputs(study: Study) -> str:
    """The inputs from the dataset that are not by age."""
    scatter, settings = study.read("recruitment").iloc[0], study.settings
    first, last = settings.recruitment.years
    return (
        f"The recruitment multiplier has log mean {number(scatter.log_mean, 2)} and log SD "
        f"{number(scatter.log_sd, 2)}. Unless set in the config, these describe the conventional "
        f"model's {first}–{last} year classes about the curve in Table 4. Spawning is assumed to "
        f"come {percent(settings.spawning_time)} of the way through the year."
    )


def against_truth(study: Study) -> Table | None:
    """The VPA's abundance and M2 beside the operating model's."""
    if (truth := study.report.truth("at_age")) is None:
        return None
    truth = truth[truth.stock == study.settings.stock]
    true_values = pd.DataFrame(
        {
            "year": truth.year,
            "age": truth.age,
            "true_numbers_millions": truth.numbers_thousands / 1000,
            "true_m2": truth.m2,
        }
    )
    rows = study.mortality.merge(true_values).sort_values(["age", "year"])
    return Table(
        name="truth",
        caption="The VPA beside the truth. The true M2 is that of all predators; the VPA counts "
        f"{len(study.ration.predators)} of them, and assigns all that they eat to the prey ages.",
        data=rows[["year", "age", "numbers_millions", "true_numbers_millions", "m2", "true_m2"]],
        rules=("compensation_ration",),
    )
