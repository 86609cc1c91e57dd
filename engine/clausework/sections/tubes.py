"""A tube whose wall counts for more, or less, than the one in its table."""

from __future__ import annotations

from attrs import evolve

from clausework.sections.properties import complete
from clausework.sections.section import Section, single

DESIGN_WALL = "design_wall"
_OUTSIDE = ("d", "bf")
_OF_THE_WALL = ("t", "r", "r_inner")
_OF_THE_AREA = ("A", "Ix", "Iy", "Sx", "Sy", "Zx", "Zy", "rx", "ry", "J", "h")


def with_wall(tube: Section, share: float) -> Section:
    """`share` is of the nominal wall. Each tabulated property changes as the outline's does, and the weight stays."""
    if tube.wall_share is None:
        return tube
    if share != tube.wall_share:
        old, scale = tube.values, share / tube.wall_share
        before = {name: old[name] for name in (*_OUTSIDE, *_OF_THE_WALL) if name in old}
        after = before | {name: old[name] * scale for name in _OF_THE_WALL if name in old}
        was, now = (complete(tube.shape, sizes)[0] for sizes in (before, after))
        scaled = {name: old[name] * now[name] / was[name] for name in _OF_THE_AREA if name in was}
        if "h" in old:
            scaled["h"] = old["d"] - (old["d"] - old["h"]) * scale
        sizes = after | scaled | {"weight": old["weight"]}
        tube = single(tube.name, tube.source, tube.shape, sizes, series=tube.series)
    return evolve(tube, rows=({**tube.rows[0], "nominal_wall": False},), options=(DESIGN_WALL,), wall_share=share)
