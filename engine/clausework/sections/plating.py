"""Plates that are welded all along a rolled shape, or along a row of them."""

from __future__ import annotations

from collections.abc import Mapping

from clausework.errors import BadValue, listed
from clausework.sections.outline import Outline, rectangle
from clausework.sections.properties import STEEL_DENSITY, Values, from_outline
from clausework.sections.section import Section, section_of

COVER = ("cover_width", "cover_thickness")
SIDE = ("side_width", "side_thickness")
_REDRAWN = ("x", "y", "yp", "Sx", "Sx_top", "Sx_bottom", "Sy", "rx", "ry", "r_min")


def plate_in(options: Mapping[str, float], names: tuple[str, str]) -> tuple[float, float] | None:
    """The width and thickness that `names` give, if they give a plate."""
    if not any(name in options for name in names):
        return None
    if not all(name in options for name in names):
        raise BadValue(f"these plates need {listed(names)}")
    width, thickness = (options[name] for name in names)
    if width <= thickness:
        raise BadValue(f"{names[0]} is no more than {names[1]}", "they may have been swapped")
    return width, thickness


def _with_two_plates(values: Values, across: str, width: float, thickness: float, arm: float) -> Values:
    """`across` is the axis that the plates lie parallel to, each `arm` from it."""
    area, along = 2 * width * thickness, "y" if across == "x" else "x"
    added = {
        "A": area,
        "weight": area * STEEL_DENSITY,
        f"I{across}": area * (arm**2 + thickness**2 / 12),
        f"Z{across}": area * arm,
        f"I{along}": area * width**2 / 12,
        f"Z{along}": area * width / 4,
    }
    kept = {name: value for name, value in values.items() if name not in _REDRAWN}
    return kept | {name: values[name] + more for name, more in added.items()} | {"t": max(values["t"], thickness)}


def covered(values: Values, outline: Outline, width: float, thickness: float) -> tuple[Values, Outline]:
    """A plate on top and another underneath. The torsion constants are the caller's to change."""
    arm = (values["d"] + thickness) / 2
    values = _with_two_plates(values, "x", width, thickness, arm) | {"d": values["d"] + 2 * thickness}
    return values, outline + Outline(tuple(rectangle(width, thickness, y=level) for level in (arm, -arm)))


def sided(values: Values, outline: Outline, width: float, thickness: float) -> tuple[Values, Outline]:
    """A plate parallel to the webs on each outer side. The cells that it closes are left out of J."""
    arm = (values["bf"] + thickness) / 2
    values = _with_two_plates(values, "y", width, thickness, arm)
    return values, outline + Outline(tuple(rectangle(thickness, width, x=side) for side in (arm, -arm)))


def with_cover_plates(shape: Section, options: Mapping[str, float]) -> Section:
    """An I shape with a plate on each flange. `bf` and `tf` stay those of its own flanges."""
    if shape.shape != "i" or shape.values["yo"] or not (plate := plate_in(options, COVER)):
        return shape
    (width, thickness), one = plate, shape.values
    values, outline = covered(one, shape.outline, width, thickness)
    flange, cover = one["bf"] * one["tf"], width * thickness
    flange_iy, cover_iy = one["Iy"] / 2, cover * width**2 / 12
    apart = one["d"] + thickness
    radius = ((flange_iy + cover_iy) / (flange + cover + (one["d"] - 2 * one["tf"]) * one["tw"] / 6)) ** 0.5
    values |= {f"part_{name}": one[name] for name in ("d", "bf", "A", "Ix", "Iy", "Zx", "Sy", "rx", "ry")} | {
        "ho": (flange * one["ho"] + cover * apart) / (flange + cover),
        # Each plate is taken to twist on its own, which understates J.
        "J": one["J"] + 2 * cover * thickness**2 / 3,
        "Cw": one["Cw"] + cover_iy * apart**2 / 2,
        "rT": radius,
        "rT_bottom": radius,
    }
    values, welded = from_outline(outline, values), bool(shape.rows[0]["welded"])
    return section_of(shape.name, shape.source, "i", values, outline, series=shape.series, welded=welded, options=COVER)
