"""What the names and type codes of a stock's files stand for."""

import re
from pathlib import Path

MEANINGS = {
    "landings": "landings in weight",
    "catch": "catch numbers",
    "catch_weight": "catch weights",
    "stock_weight": "stock weights",
    "m": "natural mortality",
    "maturity": "maturity",
    "f_before": "the share of F before spawning",
    "m_before": "the share of M before spawning",
    "tuning": "the tuning fleets",
    "landed_share": "the share landed",
    "landed_weight": "weights of landings",
    "discard_weight": "weights of discards",
}
TYPE_CODES = dict(enumerate(list(MEANINGS)[:8], 1))
ENDINGS = {
    "catch": ("cn", "canum"),
    "m": ("nm", "natmor"),
    "tuning": ("survey", "fleet", "tun"),
    "catch_weight": ("cw", "weca"),
    "stock_weight": ("sw", "west"),
    "maturity": ("mo", "matprop"),
    "f_before": ("pf", "fprop"),
    "m_before": ("pm", "mprop"),
}
# Only an import reads these.
DISCARD_ENDINGS = {
    "landed_share": ("lf",),
    "landed_weight": ("lw", "weland"),
    "discard_weight": ("dw", "wedis"),
}
_OTHER_WORDS = {
    "maturity": ("mat", "maturity", "propmat", "ogive"),
    "m": ("natmort",),
    "tuning": ("surveys", "fleets", "tuning"),
}


def has_word(file: Path, role: str) -> bool:
    """Whether a word of a file's name stands for the role, as in `canum_2024.txt`."""
    words = {*(ENDINGS | DISCARD_ENDINGS)[role], *_OTHER_WORDS.get(role, ())}
    return not words.isdisjoint(re.split("[^a-z]+", file.stem.lower()))


def role_by_name(file: Path) -> str | None:
    """The one role that a whole word of the name stands for, if there is one."""
    roles = [role for role in ENDINGS if has_word(file, role)]
    return roles[0] if len(roles) == 1 else None
