"""The harvest rules of the decision table and the closed loop. Each has a file, and a line here."""

from typing import Any, Literal, Self

from pydantic import Field, create_model, model_validator

from preystock.config.base import Section
from preystock.config.harvest_rules.base import Definition
from preystock.config.harvest_rules.constant_f import ConstantF
from preystock.config.harvest_rules.hockey_stick import HockeyStick
from preystock.config.harvest_rules.set_aside import SetAside
from preystock.config.harvest_rules.spr import Spr

RULES: dict[str, type[Definition]] = {
    "constant_f": ConstantF,
    "spr": Spr,
    "hockey_stick": HockeyStick,
    "set_aside": SetAside,
}


def _all_keys() -> Any:
    """One section for all kinds, in which a key has one meaning and one default."""
    summary = " ".join(f"`{name}`: {kind.__doc__}" for name, kind in RULES.items())
    keys: dict[str, Any] = {"kind": (Literal[tuple(RULES)], Field("spr", description=summary))}
    for name, kind in RULES.items():
        for key, field in kind.model_fields.items():
            if repr(keys.setdefault(key, (field.annotation, field))[1]) != repr(field):
                raise TypeError(f"Another rule defines `{key}` otherwise; rename that of {name}.")
    return create_model("Keys", __base__=Section, **keys)


class Rule(_all_keys()):  # type: ignore[misc]
    """A rule as the config gives it: its `kind`, and that kind's keys."""

    @property
    def definition(self) -> Definition:
        """The rule of this kind, with its settings."""
        kind = RULES[self.kind]
        return kind(**{key: getattr(self, key) for key in kind.model_fields})

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        own = {"kind", *type(self.definition).model_fields}
        for key, field in Rule.model_fields.items():
            if key not in own and getattr(self, key) != field.default:
                raise ValueError(f"a rule of kind {self.kind} does not use `{key}`; remove it")
        return self
