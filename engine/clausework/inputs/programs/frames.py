"""A model's frames: what each is made of, and where it stands."""

from __future__ import annotations

import math

import numpy as np
from attrs import define

from clausework.arrays import Floats, Ints, Mask
from clausework.errors import Place
from clausework.inputs.programs.export import Export, Record
from clausework.inputs.programs.layouts import squeezed
from clausework.structure.bracing import VERTICAL, Structure, spans_of


@define
class ModelFrame:
    """`spans` are the unbraced lengths for bending about local axes 3 and 2. A frame that is not of steel says
    what it is `made_of`. One that is `mirrored` about axis 3 has its top flange below."""

    id: str
    place: Place
    storey: str | None = None
    type: str | None = None
    length: float | None = None
    section: str | None = None
    analysed_as: str | None = None
    material: str | None = None
    made_of: str | None = None
    curved: bool = False
    mirrored: bool = False
    spans: tuple[float, float] | None = None
    cantilever: bool = False
    length_place: Place | None = None


def read_frames(export: Export) -> list[ModelFrame]:
    """In the order of the table of assignments; then those that only other tables name."""
    assignments, connectivity = export.by_name("assignments"), export.by_name("connectivity")
    loaded = {
        row["id"]: row for row in export.rows("forces").unique("id", keep="first", maintain_order=True).to_dicts()
    }
    types = {name: record["type"] for name, record in export.by_name("materials").items()}
    types = dict.fromkeys(export.rows("concretes")["name"], "Concrete") | types
    mirrored = set(export.rows("insertion").filter(mirrored="Yes")["id"])
    frames = []
    for id in assignments | connectivity | loaded:
        records = [found[id] for found in (assignments, connectivity, loaded) if id in found]
        known = {key: value for record in reversed(records) for key, value in record.items() if value is not None}
        analysed = known.get("analysed") or known.get("assigned")
        frame = ModelFrame(id, export.place(known), known.get("storey"), known.get("type"), known.get("length"))
        measured = next((record for record in records if record.get("length")), connectivity.get(id, known))
        frame.length_place = export.place(measured, "length")
        frame.section, frame.analysed_as = known.get("designed") or analysed, analysed
        frame.curved = known.get("curved", "No") not in ("No", "Straight", "None")
        frame.mirrored = id in mirrored
        title = squeezed(export.tables[records[-1]["source"]].title)
        frame.type = frame.type or next((word for word in ("column", "beam", "brace") if word in title), None)
        section = export.sections.get(frame.section or "", {})
        frame.material = known.get("material") or section.get("material")
        frame.made_of = _made_of(frame, types.get(frame.material or ""), squeezed(section.get("shape")))
        frames.append(frame)
    _place_in_space(frames, connectivity, export)
    return frames


def _made_of(frame: ModelFrame, material_type: str | None, shape: str) -> str | None:
    if frame.section == "None":
        return "no section"
    if shape.startswith("concrete") and "encase" not in shape:
        return "concrete"
    return word if (word := squeezed(material_type)) in ("concrete", "aluminum", "masonry", "tendon") else None


def _place_in_space(frames: list[ModelFrame], connectivity: dict[str, Record], export: Export) -> None:
    joints = {name: (j["x"], j["y"], j["z"]) for name, j in export.by_name("joints").items()}
    joints = {name: point for name, point in joints.items() if None not in point}
    ends = {id: (record["start"], record["end"]) for id, record in connectivity.items()}
    placed = [frame for frame in frames if all(joint in joints for joint in ends.get(frame.id, ("",)))]
    placed = [frame for frame in placed if math.dist(*(joints[joint] for joint in ends[frame.id])) > 0]
    for frame in placed:
        start, end = (joints[joint] for joint in ends[frame.id])
        length, rise = math.dist(start, end), abs(end[2] - start[2])
        upright, level = math.dist(start[:2], end[:2]) < VERTICAL * length, rise < VERTICAL * length
        frame.length = frame.length or length
        frame.type = frame.type or ("column" if upright else "beam" if level else "brace")
    # A line with no section is only there to carry loads, and holds nothing.
    placed = [frame for frame in placed if frame.section != "None"]
    if not placed:
        return
    index = {name: number for number, name in enumerate(joints)}
    points = np.array(list(joints.values()))
    pairs = np.array([[index[joint] for joint in ends[frame.id]] for frame in placed])
    axes = export.by_name("axes")
    angles = np.array([_angle(axes.get(frame.id)) for frame in placed])
    spans = spans_of(Structure(points - points.mean(axis=0), _restraints(export, index, points, pairs), pairs, angles))
    for number, frame in enumerate(placed):
        frame.spans = float(spans.along_2[number]), float(spans.along_3[number])
        frame.cantilever = bool(spans.cantilever[number])


def _angle(record: Record | None) -> float:
    return 0.0 if record is None else math.nan if record["advanced"] == "Yes" else record["angle"] or 0.0


def _restraints(export: Export, index: dict[str, int], points: Floats, pairs: Ints) -> Mask:
    """With no table of them, the lowest joints are the supports."""
    restrained = np.zeros((len(points), 3), bool)
    if not export.has("restraints"):
        ends_only = np.bincount(pairs.ravel(), minlength=len(points)) == 1
        restrained[ends_only & (points[:, 2] <= points[pairs, 2].min() + 1e-3)] = True
    for name, record in export.by_name("restraints").items():
        if name in index:
            restrained[index[name]] = [record[axis] == "Yes" for axis in "xyz"]
    return restrained
