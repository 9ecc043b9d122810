"""Numbers and names as they read in a sentence or a table."""

import math
from collections.abc import Iterable, Sequence

_UNIT_SUFFIXES = {
    "_t": "t",
    "_kt": "kt",
    "_kg": "kg",
    "_g": "g",
    "_cm": "cm",
    "_km2": "km²",
    "_c": "°C",
    "_percent": "%",
    "_thousands": "thousands",
    "_millions": "millions",
}
_ACRONYMS = {
    word.lower(): word
    for word in ("SSB", "MSY", "FMSY", "BMSY", "F", "M", "M1", "M2", "SE", "SD", "CV", "RSS")
} | {
    word.lower(): word
    for word in ("Atlantic", "Bank", "European", "Georges", "Gulf", "Maine", "Norway")
}


def number(value: float | None, digits: int = 3) -> str:
    """Round to significant digits, with thousands separators; a missing value is a dash."""
    if value is None or not math.isfinite(value):
        return "–"
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0:
        return "0"
    if not 1e-5 <= abs(rounded) < 1e12:
        return f"{rounded:.{digits - 1}e}".replace("-", "−")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
    return f"{rounded:,.{decimals}f}".replace("-", "−")


def thousand_tonnes(tonnes: float) -> str:
    """Write tonnes as `123 thousand t`."""
    return f"{number(tonnes / 1e3)} thousand t"


def percent(share: float, *, signed: bool = False) -> str:
    """Write a proportion as a whole percentage."""
    if not math.isfinite(share):
        return "–"
    whole = round(100 * share)
    return f"{whole:{'+' if signed and whole else ''},d}%".replace("-", "−")


def chance(probability: float) -> str:
    """Write a simulated probability, which is never quite certain."""
    if probability < 0.01:
        return "<1%"
    return ">99%" if probability > 0.99 else percent(probability)


def between(lower: float, upper: float, digits: int = 3) -> str:
    """Write an interval."""
    return f"{number(lower, digits)}–{number(upper, digits)}" if math.isfinite(lower) else "–"


def in_words(name: object) -> str:
    """Turn `atlantic_cod` into `Atlantic cod`, for use within a sentence."""
    words = str(name).replace("state_space", "state-space").split("_")
    return " ".join(_ACRONYMS.get(word, word) for word in words)


def label(name: object) -> str:
    """Turn `spiny_dogfish` into `Spiny dogfish`."""
    text = in_words(name)
    return text[:1].upper() + text[1:]


def column_label(name: object) -> str:
    """Turn `ssb_t` into `SSB (t)`."""
    text = str(name)
    for suffix, unit in _UNIT_SUFFIXES.items():
        if text.endswith(suffix):
            return f"{label(text.removesuffix(suffix))} ({unit})"
    return label(text)


def listed(items: Iterable[object]) -> str:
    """Join items as `a, b and c`."""
    words = [str(item) for item in items]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def name_some(names: Iterable[object], limit: int = 5) -> str:
    """List the first few distinct names for a message."""
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - limit} more" if len(distinct) > limit else ""
    return ", ".join(map(str, distinct[:limit])) + more


def some(names: Sequence[str], most: int = 4) -> str:
    """List a few names and count the rest."""
    rest = [f"{len(names) - most} more"] if len(names) > most + 1 else names[most:]
    return listed([*names[:most], *rest])


def describe_series(
    name: str, years: Iterable[int], values: Iterable[float], unit: str = ""
) -> str:
    """Say where a time series starts, peaks and ends: the core of a figure's alt text."""
    points = [(int(y), v) for y, v in zip(years, values, strict=True) if math.isfinite(v)]
    if not points:
        return f"{name} has no values."

    def at(point: tuple[int, float]) -> str:
        return f"{number(point[1])} {unit}".strip() + f" in {point[0]}"

    peak = max(points, key=lambda point: point[1])
    middle = "" if peak in (points[0], points[-1]) else f", peaks at {at(peak)}"
    return f"{name} starts at {at(points[0])}{middle} and ends at {at(points[-1])}."
