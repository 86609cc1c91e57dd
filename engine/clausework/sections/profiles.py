"""The outline of each shape, from its dimensions. x runs across and y up; a tee's flange is on top."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from clausework.sections.outline import Corner, Outline, circle, rectangle, rounded

Sizes = Mapping[str, float]


def _flange_underside(sizes: Sizes, tip: float, root: float) -> list[Corner]:
    """From a flange's root to its tip, with y measured down from its outer face. A tapered flange has its
    nominal thickness `tf_at` from the tip."""
    slope, measured = sizes.get("slope", 0.0), tip - sizes.get("tf_at", 0.0)
    at_tip = sizes["tf"] - slope * (tip - measured)
    toe = min(sizes.get("r_toe", 0.0), at_tip)
    return [(root, sizes["tf"] + slope * (measured - root), sizes.get("r", 0.0)), (tip, at_tip, toe), (tip, 0, 0)]


def fillet_toe(sizes: Sizes, tip: float, root: float) -> float:
    """The distance from a flange's outer face to where the web becomes flat."""
    _, depth, radius = _flange_underside(sizes, tip, root)[0]
    return depth + radius * math.tan(math.pi / 4 - math.atan(sizes.get("slope", 0.0)) / 2)


def _with_mirror(right: list[Corner]) -> Outline:
    return Outline((rounded(right + [(-x, y, radius) for x, y, radius in reversed(right)]),))


def i_shape(sizes: Sizes) -> Outline:
    lower = {**sizes, "tf": sizes.get("tf_bottom", sizes["tf"])}
    bottom = _flange_underside(lower, sizes.get("bf_bottom", sizes["bf"]) / 2, sizes["tw"] / 2)
    top = _flange_underside(sizes, sizes["bf"] / 2, sizes["tw"] / 2)
    return _with_mirror([*reversed(bottom), *((x, sizes["d"] - y, radius) for x, y, radius in top)])


def tee(sizes: Sizes) -> Outline:
    """A tapered stem has its nominal thickness at mid-depth."""
    half, taper, d = sizes["tw"] / 2, sizes.get("stem_slope", 0.0), sizes["d"]
    top = _flange_underside(sizes, sizes["bf"] / 2, half + taper * (d / 2 - sizes["tf"]))
    tip = (half - taper * d / 2, 0.0, sizes["tw"] / 4 if taper else 0.0)
    return _with_mirror([tip, *((x, d - y, radius) for x, y, radius in top)])


def channel(sizes: Sizes) -> Outline:
    flange, d = _flange_underside(sizes, sizes["bf"], sizes["tw"]), sizes["d"]
    return Outline((rounded([(0, 0, 0), *reversed(flange), *((x, d - y, r) for x, y, r in flange), (0, d, 0)]),))


def angle(sizes: Sizes) -> Outline:
    """The heel at the top left and the long leg down, so that a pair stands like a tee."""
    d, b, t = sizes["d"], sizes["bf"], sizes["t"]
    root, toe = sizes.get("r", 0.0), min(sizes.get("r_toe", 0.0), t)
    return Outline((rounded([(0, 0, 0), (0, -d, 0), (t, -d, toe), (t, -t, root), (b, -t, toe), (b, 0, 0)]),))


def box(sizes: Sizes) -> Outline:
    d, b, radius = sizes["d"], sizes["bf"], sizes.get("r", 0.0)
    tf, tw = sizes.get("tf") or sizes["t"], sizes.get("tw") or sizes["t"]
    hole = rectangle(b - 2 * tw, d - 2 * tf, radius=sizes.get("r_inner", max(radius - tw, 0.0)))
    return Outline((rectangle(b, d, radius=radius), hole[::-1]))


def pipe(sizes: Sizes) -> Outline:
    return Outline((circle(sizes["d"]), circle(sizes["d"] - 2 * sizes["t"])[::-1]))


def plate(sizes: Sizes) -> Outline:
    return Outline((rectangle(sizes["t"], sizes["d"]),))


def rod(sizes: Sizes) -> Outline:
    return Outline((circle(sizes["d"]),))


OUTLINES: dict[str, Callable[[Sizes], Outline]] = {
    "i": i_shape,
    "tee": tee,
    "channel": channel,
    "angle": angle,
    "box": box,
    "pipe": pipe,
    "plate": plate,
    "rod": rod,
}
