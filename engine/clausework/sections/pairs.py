"""Sections made of two or three rolled shapes, side by side."""

from __future__ import annotations

import math
from collections.abc import Mapping

from attrs import evolve

from clausework.errors import BadValue, listed
from clausework.messages import Message, listing
from clausework.sections.outline import Outline
from clausework.sections.plating import COVER, SIDE, covered, plate_in, sided
from clausework.sections.properties import Values, from_outline
from clausework.sections.section import Section, section_of

SPACINGS = ("gap", "toe_gap", "web_spacing")
_NEED_THE_SPACING = "bf bf_bottom x Iy Sy Zy ry r_min Cw part_spacing part_web_spacing part_gap"
_ACROSS_THE_DIAGONAL = {"d": "bf", "Ix": "Iy", "Sx": "Sy", "Zx": "Zy", "rx": "ry", "y": "x", "yo": "xo"}


def pair_of(part: Section, options: Mapping[str, float], short_legs: bool = False) -> Section:
    """`options` place the parts (SPACINGS) and give any plates (COVER, SIDE)."""
    if part.shape == "angle":
        return _double_angle(part, options.get("gap", 0.0), short_legs)
    if short_legs:
        raise BadValue(f"{part.name} has no short leg", "only angles have")
    if part.shape == "channel" or (part.shape == "i" and not part.values["yo"]):
        return _side_by_side(part, options)
    raise BadValue(f"a pair of {part.name} is not a known section", "angles, channels and I shapes come in pairs")


def three_of(part: Section, options: Mapping[str, float]) -> Section:
    """The spacings are those between neighbours. `part_spacing` and `part_web_spacing` span the outer two."""
    if part.shape != "i" or part.values["yo"]:
        raise BadValue(f"three {part.name} are not a known section", "only I shapes come in threes")
    return _side_by_side(part, options, count=3)


def _doubled(one: Values, outline: Outline, gap: float) -> tuple[Values, Outline]:
    """`outline` and its mirror image, with `gap` between their nearest faces. `one["x"]` runs from that face."""
    arm = one["x"] + gap / 2
    right = outline.moved(gap / 2 - float(outline.points[:, 0].min()), 0)
    values = {
        **{name: one[name] for name in ("d", "t", "tf", "tw", "k", "y", "yo", "yp") if name in one},
        **{name: 2 * one[name] for name in ("A", "Ix", "Sx", "Zx", "J", "Cw", "weight")},
        **{f"part_{name}": one[name] for name in ("d", "bf", "A", "Ix", "Iy", "Sy", "rx", "ry")},
        "Iy": 2 * (one["Iy"] + one["A"] * arm**2),
        "Zy": 2 * one["A"] * arm,
        "bf": 2 * one["bf"] + gap,
        "xo": 0.0,
        "parts": 2.0,
        "part_r": one["r_min"],
        "part_spacing": 2 * arm,
        "part_gap": gap,
    }
    return values, right + right.mirrored()


def _double_angle(angle: Section, gap: float, short_legs: bool) -> Section:
    """Back to back. `d` is the upright leg, and `part_bf` the outstanding one."""
    one, outline, name = angle.values, angle.outline, f"2{angle.name}"
    if short_legs and one["d"] != one["bf"]:
        swaps = _ACROSS_THE_DIAGONAL | {second: first for first, second in _ACROSS_THE_DIAGONAL.items()}
        one = {swaps.get(key, key): value for key, value in one.items() if key != "yp"}
        outline, name = outline.mirrored().turned(math.pi / 2), f"{name} SLBB"
    values, outline = _doubled(one, outline, gap)
    return section_of(name, angle.source, "double_angle", from_outline(outline, values), outline, options=("gap",))


def _side_by_side(part: Section, options: Mapping[str, float], count: int = 2) -> Section:
    """I shapes or channels with parallel webs. Whatever depends on a spacing that is not given is left out."""
    one, outline = part.values, part.outline
    spacings = [name for name in SPACINGS if name in options]
    if len(spacings) > 1:
        raise BadValue(f"{listed(spacings)} each place this pair", "give one of them")
    # From the face that is nearest the other part, to the middle of the web and to the shear centre.
    if part.shape == "i":
        to_web = to_shear_centre = one["bf"] / 2
    elif spacings == ["gap"]:
        to_web, to_shear_centre = one["tw"] / 2, one["x"] - one["xo"]
    else:
        one, outline = one | {"x": one["bf"] - one["x"]}, outline.mirrored()
        to_web, to_shear_centre = one["bf"] - one["tw"] / 2, one["x"] + one["xo"]
    gap = options[spacings[0]] if spacings else 0.0
    if spacings == ["web_spacing"]:
        gap -= 2 * to_web
        if gap < -1e-9:
            hint = f"web_spacing must be at least {2000 * to_web:g} mm"
            raise BadValue(f"the flanges of two {part.name} overlap at this web_spacing", hint)
    gap = max(gap, 0.0) if count == 2 else 2 * max(gap, 0.0) + one["bf"]
    values, outline = _doubled(one, outline, gap)
    values |= {name: one[name] for name in ("h", "ho", "tf_bottom", "rT", "rT_bottom") if name in one}
    # As the pair twists, each part also bends in the plane of its web.
    values["Cw"] += 2 * one["Ix"] * (to_shear_centre + gap / 2) ** 2
    values |= {"bf_bottom": values["bf"], "part_web_spacing": gap + 2 * to_web}
    if count == 3:
        values, outline = _with_a_third(values, outline, part)
    plates = [name for name in (*COVER, *SIDE) if name in options]
    for kind, names in (("cover", COVER), ("side", SIDE)):
        if set(names) & set(plates) and not (set(names) <= set(plates) and spacings):
            raise BadValue(f"{kind} plates need {listed(names)}, and one of {listed(SPACINGS, 'or')}")
    values, outline = _with_plates(values, outline, options, part.shape)
    values, name = from_outline(outline, values), f"{count}{part.name}"
    lacking = (
        {}
        if spacings
        else dict.fromkeys(_NEED_THE_SPACING.split(), Message("{} needs {}", name, listing(SPACINGS, "or")))
    )
    values = {key: value for key, value in values.items() if key not in lacking}
    pair = section_of(name, part.source, f"double_{part.shape}", values, outline, options=(*spacings, *plates))
    return evolve(pair, lacking=lacking)


def _with_a_third(pair: Values, outline: Outline, part: Section) -> tuple[Values, Outline]:
    """The same shape again, midway between the two."""
    one = part.values
    values = pair | {name: pair[name] + one[name] for name in ("A", "Ix", "Sx", "Zx", "Iy", "Zy", "J", "Cw", "weight")}
    return values | {"parts": 3.0, "part_gap": (pair["part_gap"] - one["bf"]) / 2}, outline + part.outline


def _with_plates(values: Values, outline: Outline, options: Mapping[str, float], shape: str) -> tuple[Values, Outline]:
    cover, side = plate_in(options, COVER), plate_in(options, SIDE)
    if side:
        width, thickness = side
        if not values["d"] - 2 * values["tf"] - 1e-9 <= width <= values["d"] + (2 * cover[1] if cover else 0.0) + 1e-9:
            raise BadValue("side plates must reach both flanges, and not stand beyond the section", "change side_width")
        if shape == "channel" and not cover:
            raise BadValue("side plates on a pair of channels need cover plates too")
        area, outer = width * thickness, values["bf"] + thickness
        apart = (values["part_A"] * values["part_spacing"] + area * outer) / (values["part_A"] + area)
        values, outline = sided(values | {"part_spacing": apart}, outline, *side)
    if cover:
        width, thickness = cover
        if width <= values["bf"] - 2 * values["part_bf"]:
            raise BadValue("these cover plates are too narrow to reach both parts", "widen cover_width")
        # The plates close a cell between the outer webs.
        across, down = values["part_web_spacing"], values["d"]
        closed = values["J"] + 2 * (across * down) ** 2 / (across / thickness + down / values["tw"])
        values, outline = covered(values | {"J": closed, "Cw": 0.0}, outline, *cover)
    return values, outline
