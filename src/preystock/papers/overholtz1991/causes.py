"""The largest differences from the paper, and the changes that were tried on them."""

from collections.abc import Iterator

import pandas as pd

from preystock.compensation.mortality import predation_vpa
from preystock.dynamics.history import stock_history
from preystock.papers.overholtz1991.arithmetic import paper_mortality
from preystock.papers.overholtz1991.predation import PERIODS
from preystock.papers.overholtz1991.study import MODELS, Study
from preystock.words import in_words, listed, number

OTHER_FIT = "the conventional fit that has the 2009 paper's weights"
# Tyrrell et al. (2008) give ten times the evacuation rate that is used here.
_FASTER = 10


def ration_trials(study: Study) -> dict[str, pd.DataFrame]:
    """The VPA again with the paper's own diet shares, then larger rations, then another fit."""
    rows = study.read("consumption")
    periods = {
        year: text for (first, last), text in PERIODS.items() for year in range(first, last + 1)
    }
    shares = [
        study.printed.get("Table 1", f"{in_words(predator)} diet share, {periods.get(year)}") / 100
        for predator, year in zip(rows.predator, rows.year, strict=True)
    ]
    shares = pd.Series(shares, rows.index).fillna(rows.diet_share)
    eaten = (
        (rows.biomass_t * rows.daily_ration * rows.residence_days * shares).groupby(rows.year).sum()
    )
    own, faster = "the paper's diet shares", "a tenfold evacuation rate"
    changes = {own: (1, study), f"{own} and {faster}": (_FASTER, study)}
    if study.as_published:
        changes[f"{own}, {faster} and {OTHER_FIT}"] = _FASTER, study.as_published
    caught, m1 = study.stock_table("catch_at_age"), study.settings.natural_mortality
    return {
        change: predation_vpa(
            stock_history(start.at_age, study.biology), caught, factor * eaten, m1, study.ration
        )
        for change, (factor, start) in changes.items()
    }


def explanation(study: Study) -> Iterator[str]:
    """Predation is far lighter here than in the paper, and the projected tonnages larger."""
    if study.report.simulated:
        return
    age = study.ration.prey_ages[0]

    def mean(rows: pd.DataFrame, column: str = "m2") -> str:
        return number(rows.loc[rows.age == age, column].mean(), 2)

    tried = "; ".join(
        f"{mean(rows)} with {change}" for change, rows in ration_trials(study).items()
    )
    yield (
        f"Mean M2 at age {age} is {mean(study.mortality)}, against the paper's "
        f"{mean(paper_mortality(study.printed), 'printed_m2')}. It is {tried}. The paper prints "
        "neither its rations nor its predators' biomass, which enter as one product."
    )
    if other := study.as_published:
        f = study.settings.target_f

        def catches(run: Study) -> str:
            return listed(number(run.outlook(m, f).catch_t.iloc[-1] / 1e3) for m in MODELS)

        printed = (study.printed("Figure 10", f"mean catch, {in_words(m)}") / 1e3 for m in MODELS)
        yield (
            f"The long-term catches at F = {f:g}, without and with density dependence, are "
            f"{catches(study)} kt, against about {listed(map(number, printed))}. The projections "
            "take their first numbers and the level of recruitment from the conventional fit. "
            f"From {OTHER_FIT}, they are {catches(other)} kt."
        )
