"""Sections that are named by their dimensions: plates, rods, welded I shapes and welded boxes."""

from __future__ import annotations

import re
from collections.abc import Callable

from clausework.catalogs import FROM_DIMENSIONS
from clausework.errors import BadValue
from clausework.sections.names import SIZE, size_of
from clausework.sections.properties import Values
from clausework.sections.section import Section, single
from clausework.units import LENGTH, read_unit

SMALLEST, LARGEST = 1e-4, 20.0
# What bare sizes must look like to be taken for inches, or for millimetres.
MOST_INCHES, THINNEST_MM, NARROWEST_MM = 72, 3, 6

_SIZE = f'({SIZE})"?'
_PLATE = f"{_SIZE}X{_SIZE}"


def _plate(first: float, second: float) -> Values:
    return {"d": max(first, second), "t": min(first, second)}


def _welded_i(h: float, tw: float, bf: float, tf: float, *bottom: float) -> Values:
    bf_bottom, tf_bottom = bottom or (bf, tf)
    if min(bf, bf_bottom) <= tw:
        raise BadValue("a flange is no wider than the web is thick", "give each plate as width x thickness")
    return {"d": h + tf + tf_bottom, "tw": tw, "bf": bf, "tf": tf, "bf_bottom": bf_bottom, "tf_bottom": tf_bottom}


def _welded_box(h: float, tw: float, bf: float, tf: float) -> Values:
    if h <= 0 or bf <= 2 * tw:
        raise BadValue("the walls of this box leave no hollow", "give each plate as width x thickness")
    return {"d": h + 2 * tf, "tw": tw, "bf": bf, "tf": tf}


_FORMS: list[tuple[str, str, Callable[..., Values]]] = [
    (f"(?:PL|PLATE|FL|FB|BAR){_PLATE}", "plate", _plate),
    (f"(?:ROD|BAR|Ø|Φ){_SIZE}(?:DIA)?", "rod", lambda d: {"d": d}),
    (rf"WI{_PLATE}\+{_PLATE}(?:\+{_PLATE})?", "i", _welded_i),
    (rf"BOX{_PLATE}\+{_PLATE}", "box", _welded_box),
    (f"BOX{_PLATE}X{_SIZE}", "box", lambda d, b, t: _welded_box(d - 2 * t, t, b, t)),
]
EXAMPLES = {
    "PL": "PL 100x25",
    "ROD": "ROD 16",
    "WI": "WI 400x8+200x12",
    "BOX": "BOX 300x200x10",
    "CROSS": "CROSS IPE 300",
}


def from_dimensions(name: str, key: str) -> Section | None:
    """`key` is the name in capitals, without spaces."""
    for pattern, shape, sizes_of in _FORMS:
        if match := re.fullmatch(f"{pattern}(MM|CM|IN)?", key):
            *digits, stated = match.groups()
            numbers = lengths_in(name, key, stated, [size for size in digits if size])
            return single(name, FROM_DIMENSIONS, shape, sizes_of(*numbers), welded=shape in ("i", "box"))
    return None


def lengths_in(name: str, key: str, stated_unit: str | None, digits: list[str]) -> list[float]:
    """The sizes in a name, in metres."""
    sizes = [size_of(size) for size in digits]
    unit = read_unit(_unit(name, key, stated_unit or "", sizes), LENGTH).factor
    lengths = [size * unit for size in sizes]
    if not all(SMALLEST <= length <= LARGEST for length in lengths):
        raise BadValue(f"a dimension of `{name}` is zero or absurd")
    return lengths


def _unit(name: str, key: str, stated: str, sizes: list[float]) -> str:
    """Millimetres, or inches where there is a fraction, unless the name says. Sizes that belie this are refused."""
    if stated == "IN" or (not stated and '"' in key):
        return "in"
    if "/" in key or '"' in key:
        # `/` is also the Iranian decimal point.
        if stated or max(sizes) > MOST_INCHES or any(digit.isdecimal() and not digit.isascii() for digit in name):
            raise BadValue(f"`{name}` may be in inches or metric", "end it with `in`, or write decimals with `.`")
        return "in"
    thin = min(sizes) < THINNEST_MM and max(sizes) <= MOST_INCHES
    if not stated and min(sizes) > 0 and (thin or max(sizes) < NARROWEST_MM):
        raise BadValue(f"`{name}` is too small to be taken for millimetres", "end it with `mm`, `cm` or `in`")
    return stated or "mm"
