"""The catch-at-age models that a stock can have, and how they pair up."""

from collections.abc import Iterable, Sequence
from typing import Literal, get_args

ModelName = Literal["conventional", "predation", "state_space", "state_space_predation"]

MODELS: tuple[ModelName, ...] = get_args(ModelName)
# Each model with predators, and the one that differs from it only by lacking them.
WITHOUT_PREDATORS = {"predation": "conventional", "state_space_predation": "state_space"}
PREDATOR_MODELS = tuple(WITHOUT_PREDATORS)
STATE_SPACE_MODELS = ("state_space", "state_space_predation")


def models_to_fit(asked: Iterable[str], *, eaten: bool) -> tuple[str, ...]:
    """Return the models asked for with those that they are built on or judged against."""
    wanted = {"conventional", *asked, *["predation"] * eaten}
    wanted |= {WITHOUT_PREDATORS[name] for name in wanted if name in WITHOUT_PREDATORS}
    return tuple(name for name in MODELS if name in wanted)


def without_predators(model: str) -> str:
    """Return the model itself if it has no predators, and otherwise its counterpart."""
    return WITHOUT_PREDATORS.get(model, model)


def are_compared(models: Sequence[str], *, diagnosed: bool) -> bool:
    """Say whether a stock's models get a comparison, as the first two do only with diagnostics."""
    return "state_space" in models or (diagnosed and len(models) > 1)
