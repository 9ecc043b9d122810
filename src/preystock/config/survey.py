"""Settings of the survey stage."""

from typing import Literal

from pydantic import Field, field_validator

from preystock.config.base import Section


class Survey(Section):
    """How tows become swept-area estimates."""

    tow_area_km2: float | None = Field(
        None, gt=0, description="Area swept by a tow, when `tows` has no `swept_area_km2`."
    )
    regions: tuple[str, ...] | None = Field(
        None, min_length=1, description="Use only these regions' strata; by default, all strata."
    )
    leave_out_strata: tuple[str, ...] = Field(
        (), description="Strata to ignore. A tow in any other stratum without an area is an error."
    )
    unsampled_strata: Literal["omit", "expand"] = Field(
        "omit",
        description="`omit` totals over the strata sampled; `expand` raises to the whole area.",
    )
    single_tow_strata: Literal["collapse", "no_variance"] = Field(
        "collapse",
        description="`collapse` joins a stratum with one tow to its neighbour for the variance; "
        "`no_variance` lets it add none, as NOAA's survdat does.",
    )
    missing_catch: Literal["impute", "zero"] = Field(
        "impute",
        description="`impute` fills a blank number or weight from the species' other catches; "
        "`zero` counts that species' catch in the tow as zero, as survdat does.",
    )
    false_zeros: Literal["keep", "blank"] = Field(
        "keep",
        description="A number of 0 beside a weight, or a weight of 0 beside fish that would weigh "
        "0.5 kg or more: `keep` takes it as written, with a warning; `blank` takes it as unknown.",
    )
    round_numbers: bool = Field(
        False, description="Round numbers after each conversion, as survdat does."
    )

    @field_validator("leave_out_strata")
    @classmethod
    def _as_in_the_tables(cls, codes: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(str(int(code)) if code.isdecimal() else code for code in codes)
