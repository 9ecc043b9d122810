"""Tables 13.1 to 13.5, and the summaries that the chapter describes but does not print."""

import numpy as np
import pandas as pd

from preystock.papers.emax2006.arithmetic import SOURCES, average_coefficient
from preystock.papers.emax2006.study import RULES, Study
from preystock.pelagic_biomass import consumption_ratio, gamma_prior
from preystock.pelagic_biomass.biomass import QUANTILES
from preystock.pelagic_biomass.rates import inverse_temperature
from preystock.reports.exhibits import Table
from preystock.words import in_words, label


def table13_1(study: Study) -> Table:
    """The species of each group."""
    rows = [
        (label(part.group), label(name), ", ".join(map(in_words, part.species)))
        for name, part in study.settings.components.items()
    ]
    return Table(
        name="table13_1",
        caption="The species counted in each group. Those of one component share a catchability.",
        data=pd.DataFrame(rows, columns=["group", "component", "species"]),
    )


def table13_2(study: Study) -> Table:
    """Literature coefficients and their averages."""
    rows = [
        {
            "component": label(name),
            "coefficients": ", ".join(
                f"{source} {study.printed('Table 13.2', f'coefficient, {source}'):g}"
                for source in sources
            ),
            "average": average_coefficient(study.printed, name),
            "printed_average": study.printed("Table 13.2", f"average, {name}"),
        }
        for name, sources in SOURCES.items()
    ]
    return Table(
        name="table13_2",
        caption="Catchabilities that the chapter takes from Edwards (1968) and Harley et al. "
        "(2001), and their averages.",
        data=pd.DataFrame(rows),
        basis="paper",
    )


def table13_3(study: Study) -> Table:
    """The priors that were used."""
    rows = []
    for name, part in study.settings.components.items():
        prior = gamma_prior(part.catchability, study.settings.prior)
        rows.append((label(name), prior.shape, prior.rate_of_r, prior.rate_of_u, prior.centre))
    return Table(
        name="table13_3",
        caption="The configured priors. Catchability is gamma with shape r and rate u, and r and u "
        "are gamma with this shape and these rates. The chapter calls u a mean, but it is a rate.",
        data=pd.DataFrame(rows, columns=["component", "shape", "rate_of_r", "rate_of_u", "centre"]),
        headers={"centre": "E[r] / E[u]"},
        basis="paper",
    )


def table13_4(study: Study) -> Table:
    """Biomass and production per m², by group and region."""
    frames = []
    for quantity in study.sums:
        statistics = ("median", "p2_5", "p97_5", "bounded_mean")
        rows = pd.DataFrame({name: study.density(quantity, f"{name}_t") for name in statistics})
        rows["printed"] = [study.printed_density(quantity, *cell) for cell in rows.index]
        frames.append(rows)
    table = pd.concat(frames, keys=list(map(label, study.sums)), names=["quantity"]).reset_index()
    first, last = study.settings.years
    return Table(
        name="table13_4",
        caption=f"Biomass (g/m²) and production (g/m² a year) in {first}–{last}, beside the "
        "chapter's. A total is the median of a sum, so it is not the sum of the medians.",
        data=table.assign(group=table.group.map(label)),
        headers={"p2_5": "2.5%", "p97_5": "97.5%", "printed": "Chapter"},
        rules=RULES,
    )


def table13_5(study: Study) -> Table:
    """Consumption over biomass."""
    rows = [
        (
            label(name),
            fish.asymptotic_weight_g,
            inverse_temperature(fish.temperature_c),
            fish.aspect_ratio,
            np.log10(consumption_ratio(fish)),
            consumption_ratio(fish),
        )
        for name, fish in study.settings.consumers.items()
    ]
    headers = {
        "species": "Species",
        "asymptotic_weight_g": "W∞ (g)",
        "inverse_temperature": "T′",
        "aspect_ratio": "A",
        "log_ratio": "log₁₀ C:B",
        "ratio": "C:B (per year)",
    }
    return Table(
        name="table13_5",
        caption="Annual consumption over biomass, by Palomares and Pauly's regression.",
        data=pd.DataFrame(rows, columns=list(headers)),
        headers=headers,
        digits=4,
        basis="paper",
    )


def catchabilities(study: Study) -> Table:
    """Prior, regression and posterior of each component."""
    headers = {
        "prior_median": "Prior median",
        "slope": "Regression",
        "slope_se": "Its SE",
        "median": "Posterior median",
        "p2_5": "2.5%",
        "p97_5": "97.5%",
        "survey_cv": "Survey CV",
        "production_ratio": "P:B",
    }
    return Table(
        name="catchability",
        caption="Catchability, the sampling CV of the swept-area biomass that it divides, and the "
        "P:B ratio. Without a regression the posterior is the prior.",
        data=study.catchability[list(headers)].rename(index=label).reset_index(),
        headers=headers,
        rules=RULES,
    )


def posterior_summary(study: Study) -> Table:
    """Every statistic of each component's biomass."""
    rows = study.components.drop(columns="area_km2")
    headers = {f"{name}_t": f"{100 * share:g}%" for name, share in QUANTILES.items()}
    return Table(
        name="posterior_biomass",
        caption="Biomass in tonnes: swept area, the median, the quartiles and the ends of the 80% "
        "and 95% intervals. The mean and SD assume that catchability is at least "
        f"{100 * study.settings.catchability_floor:g}% of its literature value.",
        data=rows.assign(component=rows.component.map(label)),
        headers=headers | {"swept_t": "Swept", "bounded_mean_t": "Mean", "bounded_sd_t": "SD"},
        rules=RULES,
        folded=True,
    )
