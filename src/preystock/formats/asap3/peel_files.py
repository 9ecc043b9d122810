"""A retrospective as ASAP3's interface leaves it, which is how ASAPplots reads one."""

import shutil
from collections.abc import Mapping
from itertools import count, takewhile
from pathlib import Path

from preystock.catch_at_age import Fit, layout
from preystock.files import atomic_path, write_text
from preystock.formats.asap3.from_model import from_model
from preystock.formats.asap3.rdat import rdat_text
from preystock.reference_points.asap3 import asap3_points


def write_peel_files(peels: Mapping[int, Fit], stem: Path) -> None:
    """Copy the base run's files, which are at `stem`, as peel 0, and add an .rdat for each peel.

    ASAPplots knows of no gaps, so the .rts file lists only the peels before the first that failed.
    """
    listing = stem.with_name(f"{stem.name}.rts")
    listing.unlink(missing_ok=True)
    for earlier in stem.parent.glob(f"{stem.name}_[0-9][0-9][0-9].rdat"):
        earlier.unlink()
    for suffix in ("dat", "rdat", "par", "std", "cor"):
        base, copy = stem.with_name(f"{stem.name}.{suffix}"), _path(stem, 0, suffix)
        if base.exists():
            with atomic_path(copy) as scratch:
                shutil.copyfile(base, scratch)
        else:
            copy.unlink(missing_ok=True)
    for years, fit in peels.items():
        points = asap3_points(fit.model, fit.state)
        scale = points.report_scale if points else {}
        text = rdat_text(fit, from_model(fit.model), layout(fit.model).positions, scale)
        write_text(text, _path(stem, years, "rdat"))
    listed = [0, *takewhile(peels.__contains__, count(1))]
    names = "".join(f"{_path(stem, years, 'rdat').name}\n" for years in listed)
    write_text(f"{len(listed)}\n{names}", listing)


def _path(stem: Path, years: int, suffix: str) -> Path:
    return stem.with_name(f"{stem.name}_{years:03}.{suffix}")
