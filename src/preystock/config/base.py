"""What every section of the config shares."""

import re
import sys
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo, field_validator

_NOT_ON_WINDOWS = re.compile(r'[:*?"|]|\.$|^(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\.|$)', re.IGNORECASE)


class Section(BaseModel):
    """Immutable settings in which an unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        # A job uses one or two sections; building every validator would slow each start.
        defer_build=True,
    )

    @field_validator("*", mode="before")
    @classmethod
    def _true_is_no_number(cls, value: object, info: ValidationInfo) -> object:
        """Otherwise `cv: true` would be a CV of 1."""
        if value is True and "bool" not in str(cls.model_fields[info.field_name or ""].annotation):
            raise ValueError("this takes a value, not true or yes")
        return value


def _ordered(span: tuple[int, int]) -> tuple[int, int]:
    if span[0] > span[1]:
        raise ValueError(f"the first value ({span[0]}) is above the last ({span[1]})")
    return span


def _one_folder(name: str) -> str:
    # Snakemake would read braces as wildcards, and angle brackets as path variables.
    forbidden = any(letter in "/\\{}<>" or not letter.isprintable() for letter in name)
    if forbidden or not name or name != name.strip() or name.startswith(".") or len(name) > 100:
        raise ValueError(
            "this name becomes a folder, so it needs 1 to 100 characters, none of / \\ { } < >, "
            "no leading dot and no space at either end"
        )
    if sys.platform == "win32" and _NOT_ON_WINDOWS.search(name):
        raise ValueError(
            'this name becomes a folder, and on Windows that cannot hold : * ? " |, end with a '
            "dot, or be a device's name such as CON or NUL"
        )
    return name


Span = Annotated[tuple[int, int], AfterValidator(_ordered)]
"""`[first, last]`, both included: years or ages."""

FolderName = Annotated[str, AfterValidator(_one_folder)]
