"""The kinds of catch-at-age model that a stock can have. Only this file spells their names."""

from collections.abc import Iterable, Sequence
from typing import Final, Literal, NamedTuple

ModelName = Literal["conventional", "predation", "state_space", "state_space_predation"]

CONVENTIONAL: Final = "conventional"
PREDATION: Final = "predation"
STATE_SPACE: Final = "state_space"
STATE_SPACE_PREDATION: Final = "state_space_predation"


class Kind(NamedTuple):
    """A model is `built_on` the fit of another, by adding either predators or random effects."""

    built_on: ModelName | None = None
    predators: bool = False
    random_effects: bool = False


# From the simplest.
KINDS: dict[ModelName, Kind] = {
    CONVENTIONAL: Kind(),
    PREDATION: Kind(CONVENTIONAL, predators=True),
    STATE_SPACE: Kind(CONVENTIONAL, random_effects=True),
    STATE_SPACE_PREDATION: Kind(STATE_SPACE, predators=True, random_effects=True),
}
MODELS: tuple[str, ...] = tuple(KINDS)
# Each model with predators, and the one that differs from it only by lacking them.
WITHOUT_PREDATORS: dict[str, str] = {
    name: kind.built_on for name, kind in KINDS.items() if kind.predators and kind.built_on
}
PREDATOR_MODELS = tuple(WITHOUT_PREDATORS)
STATE_SPACE_MODELS = tuple(name for name, kind in KINDS.items() if kind.random_effects)
PLAIN_MODELS: tuple[str, ...] = tuple(
    name for name, kind in KINDS.items() if not kind.random_effects
)


def kind_with(*, predators: bool, random_effects: bool) -> ModelName:
    """Return the name of the model that has these parts."""
    return next(name for name, kind in KINDS.items() if kind[1:] == (predators, random_effects))


def models_to_fit(asked: Iterable[str], *, eaten: bool) -> tuple[str, ...]:
    """Return the models asked for with those that they are built on or judged against."""
    wanted = {CONVENTIONAL, *asked, *[PREDATION] * eaten}
    wanted |= {WITHOUT_PREDATORS[name] for name in wanted if name in WITHOUT_PREDATORS}
    return tuple(name for name in MODELS if name in wanted)


def are_compared(models: Sequence[str], *, diagnosed: bool) -> bool:
    """Say whether a stock's models get a comparison, as the first two do only with diagnostics."""
    return STATE_SPACE in models or (diagnosed and len(models) > 1)
