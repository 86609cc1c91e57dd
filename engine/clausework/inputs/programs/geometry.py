"""Fills the neutral Structure from a model's tables."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import polars as pl

from clausework.arrays import Floats, Mask
from clausework.inputs.programs.export import Export, Record
from clausework.inputs.programs.frames import ModelFrame
from clausework.inputs.programs.layouts import FREEDOMS, squeezed
from clausework.structure.model import Area, End, Frame, Slab, Storey, Structure

# A shell thinner than this many metres is only there to carry loads.
_THINNEST = 3e-4
_GRAVITY = 9.80665


def structure_of(export: Export, frames: list[ModelFrame], settings: dict[str, str]) -> Structure | None:
    """None where no frame has a place. A line with no section is only there to carry loads, and holds nothing."""
    placed = [frame for frame in frames if frame.joints and frame.section != "None"]
    if not placed:
        return None
    index = {name: number for number, name in enumerate(export.points)}
    points = np.array(list(export.points.values()))
    axes, releases, offsets = (export.by_name(role) for role in ("axes", "releases", "offsets"))
    made = []
    for frame in placed:
        ends = [
            _end(index[joint], side, releases.get(frame.id, {}), offsets.get(frame.id, {}))
            for joint, side in zip(frame.joints or (), "ij", strict=True)
        ]
        angle = _angle(axes.get(frame.id), frame.angle)
        made.append(
            Frame(
                frame.id,
                ends[0],
                ends[1],
                frame.section,
                frame.type,
                frame.storey,
                angle,
                frame.inertia,
                not frame.made_of,
            )
        )
    sprung = _springs(export, index)
    diaphragms, bodies = _constraints(export, index)
    return Structure(
        joints=list(index),
        points=points,
        restrained=_restraints(export, index, points, made, sprung),
        sprung=sprung,
        frames=made,
        areas=list(_areas(export, index)),
        diaphragms=diaphragms,
        bodies=bodies,
        storeys=_storeys(export, made, points),
        releases_known=export.has("releases"),
        cases={name: record["load"] or "" for name, record in export.by_name("patterns").items()},
        settings=settings,
    )


def _end(joint: int, side: str, releases: Record, offsets: Record) -> End:
    hinged_2, hinged_3, slides = (releases.get(f"{name}{side}") == "Yes" for name in ("m2", "m3", "p"))
    return End(joint, hinged_2, hinged_3, slides, offsets.get(side))


def _angle(record: Record | None, summarised: float | None) -> float:
    if record is None:
        return summarised or 0.0
    return math.nan if record["advanced"] == "Yes" else record["angle"] or 0.0


def _restraints(export: Export, index: dict[str, int], points: Floats, frames: list[Frame], sprung: Mask) -> Mask:
    """With no table of them, the lowest joints are pinned supports."""
    restrained = np.zeros((len(points), 6), bool)
    if not export.has("restraints") and not sprung.any():
        ends = np.array([(frame.start.joint, frame.end.joint) for frame in frames]).ravel()
        lowest = points[:, 2] <= points[ends, 2].min() + 1e-3
        under_columns = np.isin(np.arange(len(points)), [[f.start.joint, f.end.joint] for f in frames if _is_column(f)])
        restrained[lowest & ((np.bincount(ends, minlength=len(points)) == 1) | under_columns), :3] = True
    for name, record in export.by_name("restraints").items():
        if name in index:
            restrained[index[name]] = [record[freedom] == "Yes" for freedom in FREEDOMS]
    return restrained


def _is_column(frame: Frame) -> bool:
    return squeezed(frame.type) == "column"


def _springs(export: Export, index: dict[str, int]) -> Mask:
    """ETABS assigns a property by name. A spring against turning is not taken as fixity."""
    sprung, properties = np.zeros((len(index), 6), bool), export.by_name("spring_properties")
    for row in export.rows("springs").filter(pl.col("name").is_in(list(index))).to_dicts():
        stiffness = properties.get(row["property"], {"x": 0, "y": 0, "z": 1}) if row["property"] else row
        sprung[index[row["name"]], :3] |= [bool(stiffness[axis]) for axis in "xyz"]
    return sprung


def _constraints(export: Export, index: dict[str, int]) -> tuple[list[tuple[int, ...]], list[tuple[int, ...]]]:
    """A diaphragm's name may serve several levels. Other kinds of constraint, and links that are not rigid in
    every way, are taken to hold nothing."""
    groups: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for row in export.rows("constraints").drop_nulls().filter(pl.col("name").is_in(list(index))).to_dicts():
        if (kind := squeezed(row["type"])) in ("body", "diaphragm"):
            level = round(export.points[row["name"]][2], 2) if kind == "diaphragm" else None
            groups[kind, row["constraint"], level].append(index[row["name"]])
    for name, diaphragm in export.rows("diaphragms").select("name", "diaphragm").drop_nulls().rows():
        if name in index and not re.match("from|disconnect|none", squeezed(diaphragm)):
            groups["diaphragm", diaphragm, round(export.points[name][2], 2)].append(index[name])
    diaphragms, bodies = (
        [tuple(dict.fromkeys(joints)) for key, joints in groups.items() if key[0] == kind and len(set(joints)) > 1]
        for kind in ("diaphragm", "body")
    )
    return diaphragms, bodies


def _areas(export: Export, index: dict[str, int]) -> Iterator[Area]:
    """An area with more than four corners goes on in the next rows."""
    corners: dict[str, dict[str, None]] = defaultdict(dict)
    for name, *row in export.rows("areas").select(pl.col("name").forward_fill(), *"abcd").rows():
        corners[name] |= dict.fromkeys(filter(None, row))
    sections, axes = export.by_name("area_sections"), export.by_name("area_axes")
    nulls = {name for name, source in export.rows("areas").select("name", "source").rows() if _is_null(export, source)}
    openings = set(export.rows("openings").filter(pl.col("opening").ne_missing("No"))["name"])
    slabs = {name: _slab(name, record, export) for name, record in export.by_name("slabs").items()}
    for name, joints in corners.items():
        record = sections.get(name, {})
        slab, words = slabs.get(record.get("section", "")), (record.get("section"), record.get("type"))
        opening = name in openings or "Opening" in words
        idle = name in nulls or "None" in words or (slab and slab.thickness and slab.thickness < _THINNEST)
        if len(joints) > 2 and joints.keys() <= index.keys() and (opening or not idle):
            angle = axes.get(name, {}).get("angle") or 0.0
            yield Area(name, tuple(index[joint] for joint in joints), slab, angle, opening)


def _is_null(export: Export, source: int) -> bool:
    return squeezed(export.tables[source].title).startswith("null")


def _slab(name: str, record: Record, export: Export) -> Slab:
    kind = squeezed(record["type"])
    ribs = record["rib_height"] if kind != "solidslab" else None
    widths = [record[key] for key in ("rib_top", "rib_bottom") if record[key]]
    concrete = export.rows("concretes").filter(name=record["material"] or "")
    weight = next(iter(export.rows("moduli").filter(name=record["material"] or "")["weight"]), None)
    return Slab(
        name,
        thickness=record["thickness"] + (ribs or 0) if record["thickness"] else None,
        filled=kind != "unfilled",
        rib_height=ribs,
        rib_width=sum(widths) / len(widths) if ribs and widths else None,
        strength=next(iter(concrete["fc"]), None),
        density=weight / _GRAVITY if weight else None,
        stud_diameter=record["stud_diameter"],
        stud_height=record["stud_height"],
        stud_strength=record["stud_Fu"],
    )


def _storeys(export: Export, frames: list[Frame], points: Floats) -> list[Storey]:
    """From the lowest up. Without their table, a storey is as high as its columns reach."""
    levels: dict[str, list[float]] = defaultdict(list)
    for frame in frames:
        if frame.storey:
            levels[frame.storey] += [float(points[end.joint, 2]) for end in (frame.start, frame.end)]
    heights = {name: record["height"] for name, record in export.by_name("storeys").items()}
    found = [Storey(name, max(own), heights.get(name) or max(own) - min(own)) for name, own in levels.items()]
    return sorted(found, key=lambda storey: storey.level)
