"""What went into the model: every assumption with its source, and the estimated inputs."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from preystock.config.msvpa import Assumed
from preystock.papers.tyrrell2008.results import Results
from preystock.papers.tyrrell2008.tables import table
from preystock.reports.exhibits import Table
from preystock.words import label

_RULES_OF_THUMB = (
    ("XSA controls not given above are the defaults, run to convergence.", "FLXSA."),
    ("Spatial overlap is 1 unless it is given above.", "Tyrrell et al. (2008)."),
    (
        "An age 0 that the data lack has no catch, and grows linearly from nothing on 1 January.",
        "Our choice.",
    ),
    (
        "A predator's size shares, stomach contents, ranks and size preference hold in all years.",
        "Our choice; the model takes one value of each.",
    ),
    (
        "A biomass predator's biomass on 1 January is the mean of that year's two surveys, and "
        "catchability is 1 unless it is given above.",
        "Tyrrell et al. (2008) also use minimum swept-area biomass.",
    ),
    (
        "Stomachs hold from 0.1 to 3 times their mean, by the natural log of suitable biomass.",
        "NOAA's MSVPA_X2 program.",
    ),
)


def _written(values: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _written(value, f"{prefix}{key}.")
        else:
            parts = value if isinstance(value, tuple) else (value,)
            yield f"{prefix}{key}: {', '.join(map(str, parts))}"


def assumptions(results: Results) -> Table:
    settings = results.settings
    parts: dict[str, Assumed] = {"evacuation": settings.evacuation}
    parts |= {**settings.stocks, **settings.biomass_predators, **settings.other_prey}
    rows = []
    for name, part in parts.items():
        given = part.model_dump(exclude={"source"}, exclude_defaults=True)
        rows.append((name, "; ".join(_written(given)), part.source))
    sampling = settings.model_dump(include={"spring_days", "min_stomachs", "min_prey_lengths"})
    rows.append(("all", "; ".join(_written(sampling)), "Our choices, or the defaults."))
    rows += [("all", *rule) for rule in _RULES_OF_THUMB]
    data = pd.DataFrame(rows, columns=["member", "assumed", "source"])
    return table("assumptions", "Every assumed input, and its source.", data)


def predator_classes(results: Results) -> Table:
    data = results.read("inputs/classes").drop(columns=["class", "min_length_cm", "max_length_cm"])
    caption = (
        "Each predator class: its share of the biomass, its stomach content over body weight, the "
        "sample behind that, and its beta curve of prey length over predator length."
    )
    return table("predator_classes", caption, data, folded=True)


def prey_ranks(results: Results) -> Table:
    keys = ["predator", "class"]
    ranks = results.read("inputs/ranks").pivot(index=keys, columns="prey", values="rank")
    classes = results.read("inputs/classes")[[*keys, "label"]]
    data = classes.join(ranks.where(ranks > 0).rename(columns=label), on=keys).drop(columns="class")
    caption = "Ranks by share of the diet over biomass. 1 is the favourite; a dash is never eaten."
    return table("prey_ranks", caption, data, folded=True)


def other_prey(results: Results) -> Table:
    caption = "The other prey's biomass, and the beta curves that spread it over their lengths."
    return table("other_prey", caption, results.read("inputs/other_prey"), folded=True)
