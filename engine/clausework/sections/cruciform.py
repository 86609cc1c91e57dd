"""Two like I shapes that cross at the middles of their webs."""

from __future__ import annotations

import math

from clausework.errors import BadValue
from clausework.sections.outline import Outline
from clausework.sections.properties import STEEL_DENSITY, from_outline
from clausework.sections.section import Section, section_of


def cruciform_of(part: Section) -> Section:
    """`d`, `bf`, `tf`, `tw` and `h` are those of one I shape. The square where the webs cross counts once."""
    one = part.values
    if part.shape != "i" or one["yo"]:
        raise BadValue(f"{part.name} makes no cruciform", "it takes an I shape with like flanges")
    if one["bf"] >= one["d"] - 2 * one["tf"]:
        raise BadValue(f"the flanges of two crossed {part.name} would meet", "take a shape that is deeper than wide")
    tw = one["tw"]
    area, inertia, modulus = (
        2 * one["A"] - tw**2,
        one["Ix"] + one["Iy"] - tw**4 / 12,
        one["Zx"] + one["Zy"] - tw**3 / 4,
    )
    values = {name: one[name] for name in ("d", "bf", "tf", "tw", "t", "k", "h", "ho", "bf_bottom", "tf_bottom")}
    values |= {"A": area, "Ix": inertia, "Iy": inertia, "Zx": modulus, "Zy": modulus, "xo": 0.0, "yo": 0.0}
    values |= {"J": 2 * one["J"], "Cw": 2 * one["Cw"], "weight": 2 * one["weight"] - tw**2 * STEEL_DENSITY}
    outline = part.outline + _split(part.outline, tw).turned(math.pi / 2)
    values, welded = from_outline(outline, values), bool(part.rows[0]["welded"])
    return section_of(f"CROSS {part.name}", part.source, "cruciform", values, outline, welded=welded)


def _split(outline: Outline, gap: float) -> Outline:
    """An I shape as two tees, with `gap` cut from the middle of its web."""
    halves = []
    for side in (1, -1):
        half = outline.points.copy()
        beyond = side * half[:, 1] < gap / 2
        half[beyond, 0] = half[beyond, 0].clip(-gap / 2, gap / 2)
        half[beyond, 1] = side * gap / 2
        halves.append(half)
    return Outline(tuple(halves))
