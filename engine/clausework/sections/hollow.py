"""Rolled hollow sections that are named by their dimensions, with the corners of EN 10210 or EN 10219."""

from __future__ import annotations

import math
import re

from clausework.catalogs import FROM_DIMENSIONS
from clausework.errors import BadValue
from clausework.sections.names import SIZE
from clausework.sections.plates import lengths_in
from clausework.sections.properties import Values
from clausework.sections.section import Section, single

_PROCESS = "HF|CF|HOTFINISHED|COLDFORMED"
_NAME = re.compile(rf"({_PROCESS})?([RSC]HS)({SIZE})(?:X({SIZE}))?X({SIZE})(MM|CM|IN)?({_PROCESS})?")
# Outer and inner corner radii over the wall. Those of a cold-formed tube go by its wall, up to each limit.
_HOT_CORNERS = (1.5, 1.0)
_COLD_CORNERS = {0.006: (2.0, 1.0), 0.010: (2.5, 1.5), math.inf: (3.0, 2.0)}


def hollow_section(name: str, key: str) -> Section | None:
    """A tube that is not said to be hot-finished takes the rounder corners, which give it less of everything."""
    if not (match := _NAME.fullmatch(key)):
        return None
    before, series, first, second, wall, unit, after = match.groups()
    if (series == "RHS" and not second) or (series == "CHS" and second) or (before and after):
        return None
    d, bf, t = lengths_in(name, key, unit, [first, second or first, wall])
    if series == "SHS" and d != bf:
        raise BadValue(f"`{name}` is not square", "call it `RHS`")
    if d < bf:
        raise BadValue(f"`{name}` is wider than deep", "write the longer side first, and bend it about y")
    sizes = {"d": d, "t": t, "wall_share": 1.0}
    if series != "CHS":
        sizes |= _corners(d, bf, t, hot=(before or after or "").startswith("H"))
    if 2 * t >= bf or 2 * sizes.get("r", 0.0) > bf:
        raise BadValue(f"the wall of `{name}` is too thick for its size", "give the wall last")
    return single(name, FROM_DIMENSIONS, "pipe" if series == "CHS" else "box", sizes, series=series)


def _corners(d: float, bf: float, t: float, hot: bool) -> Values:
    outer, inner = _HOT_CORNERS if hot else next(radii for most, radii in _COLD_CORNERS.items() if t <= most + 1e-9)
    radius = (outer + inner) / 2 * t
    perimeter = 2 * (d + bf - 2 * t) - 2 * radius * (4 - math.pi)
    enclosed = (d - t) * (bf - t) - radius**2 * (4 - math.pi)
    torsion = t**3 * perimeter / 3 + 4 * enclosed**2 * t / perimeter
    return {"bf": bf, "r": outer * t, "r_inner": inner * t, "J": torsion}
