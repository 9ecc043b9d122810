"""Every numbered figure and table of the papers, with the stages that it needs."""

import re
from collections.abc import Iterable

from preystock.errors import InputError


def _items(
    figures: Iterable[int], tables: Iterable[int], *needs: str
) -> dict[str, tuple[str, ...]]:
    names = [*(f"fig{n:02}" for n in figures), *(f"table{n}" for n in tables)]
    return dict.fromkeys(names, needs)


ITEMS: dict[str, dict[str, tuple[str, ...]]] = {
    "moustahfid2009": _items([1, 2], [], "mackerel consumption")
    | _items([3], [], "mackerel consumption", "mackerel catch")
    | _items(range(4, 13), [1, 2], "mackerel fits", "mackerel runs"),
    "slides": _items([], [1])
    | _items([1, 2, 3], [], "mackerel consumption", "mackerel catch")
    | _items(range(4, 9), [], "mackerel fits")
    | _items([], [2, 3], "mackerel fits", "mackerel runs")
    | _items([9], [], "herring consumption", "herring catch")
    | _items([10], [], "herring catch", "delay-difference")
    | _items([11, 12], [4, 5, 6], "herring catch", "production"),
    "tyrrell2008": _items([1], [], "tows") | _items(range(2, 10), range(1, 5), "msvpa"),
    "overholtz1991": _items([4], [4])
    | _items([1, 2, *range(5, 12)], [], "projections")
    | _items([3], [1, 2, 3], "ration"),
    "emax2006": dict.fromkeys(["table13_1", "table13_2", "table13_3", "table13_5"], ())
    | dict.fromkeys(["fig13_1", "table13_4"], ("pelagic biomass",)),
}


def find_item(paper: str, text: str) -> str:
    """Return an item's file name, from spellings such as `Table 2`, `fig9` or `table13.4`."""
    plain = re.sub(r"[\s-]", "", text.lower())
    if match := re.fullmatch(r"(fig(?:ure)?|tab(?:le)?)[._]?0*(\d{1,3})([._]\d)?", plain):
        part = (match[3] or "").replace(".", "_")
        name = f"fig{int(match[2]):02}" if plain[0] == "f" else f"table{match[2]}"
        if name + part in ITEMS[paper]:
            return name + part
    raise InputError(
        f"{paper} has no item {text!r}. Choose from: {', '.join(sorted(ITEMS[paper]))}."
    )
