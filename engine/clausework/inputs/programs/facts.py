"""The facts of each steel frame: those that the model states, and the unbraced lengths that its geometry implies."""

from __future__ import annotations

import numpy as np
from attrs import define, field

from clausework.compiler.model import Program
from clausework.errors import Place
from clausework.inputs.programs.export import Export, Record
from clausework.inputs.programs.frames import ModelFrame
from clausework.inputs.programs.layouts import (
    CANTILEVER,
    FACTS,
    KIND,
    LAYOUTS,
    LENGTHS,
    NO_DIAGRAM,
    OVERWRITES,
    UPSIDE_DOWN,
)
from clausework.inputs.programs.shapes import ModelSection
from clausework.inputs.settings import Remarks
from clausework.inputs.tables.table import INFERRED, MODEL, Caveat, CaveatKind, Cells, Lines, Table
from clausework.messages import Assumption, Message
from clausework.units import LENGTH, display_unit, si_unit

_TURNED = {
    f"{prefix}{a}": f"{prefix}{b}" for prefix in ("", "k_", "cm_") for a, b in (("major", "minor"), ("minor", "major"))
}
_NOT_USED = [name for name, words in LAYOUTS["overwrites"].numbers.items() if words.startswith("any ")]
# Lengths that differ by less than this share are one length, printed twice.
_SAME_LENGTH = 1e-3


@define
class _Row:
    """What one row of the export says about one frame."""

    frame: ModelFrame
    place: Place
    values: dict[str, object] = field(factory=dict)
    caveats: list[tuple[str, Message | None, CaveatKind]] = field(factory=list)
    rank: int = MODEL


class FrameFacts:
    """Gathers each frame's facts, each with the place that gave it. `units` is the system that lengths are told in."""

    def __init__(self, export: Export, program: Program, units: str) -> None:
        self._export = export
        self._program = program
        self._units = units
        self._overwrites = export.by_name("overwrites")
        self._rows: list[_Row] = []
        # A material has a row for each temperature, of which the weakest is taken.
        self._materials = {
            key: {row["name"]: row for row in export.rows(role).drop_nulls(key).sort(key, descending=True).to_dicts()}
            for role in ("steels", "moduli")
            for key in LAYOUTS[role].numbers
        }

    def add(self, frame: ModelFrame, section: ModelSection, remarks: Remarks) -> None:
        overwrites = {key: value for key, value in self._overwrites.get(frame.id, {}).items() if value}
        if not self._export.has("overwrites", "ltb") and "minor" in overwrites:
            overwrites["ltb"] = overwrites["minor"]
        if section.turned:
            overwrites = {_TURNED.get(key, key): value for key, value in overwrites.items()}
        self._rows += [
            _section(frame, section),
            _Row(frame, frame.length_place or frame.place, {FACTS["length"]: frame.length}),
        ]
        for key, materials in self._materials.items():
            if (material := materials.get(frame.material)) and key not in overwrites:
                self._rows.append(_Row(frame, self._export.place(material), {FACTS[key]: material[key]}))
        if overwrites:
            self._rows.append(self._overwritten(frame, section, overwrites))
        self._rows.append(self._inferred(frame, section, overwrites))
        if unused := [name for name in _NOT_USED if name in overwrites]:
            remarks.warnings.append(Message("the model's design overwrites of {} were not used", ", ".join(unused)))
        if frame.curved:
            remarks.gaps.append(Message("the frame is curved"))

    def _overwritten(self, frame: ModelFrame, section: ModelSection, overwrites: Record) -> _Row:
        row = _Row(frame, self._export.place(self._overwrites[frame.id]))
        row.values = {fact: overwrites.get(key) for key, fact in OVERWRITES.items()}
        if "net_ratio" in overwrites and section.area:
            row.values[FACTS["net_area"]] = overwrites["net_ratio"] * section.area
        for key, fact in LENGTHS.items():
            if key in overwrites and frame.length:
                row.values[fact] = overwrites[key] * frame.length
                told = self._told(overwrites[key] * frame.length)
                row.caveats.append(
                    (fact, Assumption.of(fact, told, Message("the model's design overwrite")), "assumption")
                )
        return row

    def _inferred(self, frame: ModelFrame, section: ModelSection, overwrites: Record) -> _Row:
        row = _Row(frame, frame.length_place or frame.place, rank=INFERRED)
        if not frame.length:
            return row
        major, minor = (frame.spans or (frame.length, frame.length))[:: -1 if section.turned else 1]
        sideways = overwrites["minor"] * frame.length if "minor" in overwrites else minor
        # A joint that an overwrite says does not hold the frame sideways does not hold its flange either.
        flange = overwrites["ltb"] * frame.length if "ltb" in overwrites else max(minor, sideways)
        for key, length in {"major": major, "minor": minor, "ltb": flange, "twist": max(sideways, flange)}.items():
            if abs(length / frame.length - 1) > _SAME_LENGTH:
                followed = key == "major" or length == minor
                why = (
                    Message("through the frames in line with it")
                    if followed
                    else Message("as the longer of the lateral lengths")
                )
                row.values[LENGTHS[key]] = length
                row.caveats.append((LENGTHS[key], Assumption.of(LENGTHS[key], self._told(length), why), "assumption"))
        if frame.cantilever:
            row.values |= {**CANTILEVER, NO_DIAGRAM: True}
            row.caveats.append(
                (next(iter(CANTILEVER)), Message("a cantilever, since no frame or support holds one end"), "assumption")
            )
        return row

    def _told(self, length: float) -> str:
        unit = display_unit(LENGTH, self._units)
        return f"{length / unit.factor:.5g} {unit.text}"

    def tables(self) -> list[Table]:
        groups: dict[tuple[str, int], list[_Row]] = {}
        for row in self._rows:
            groups.setdefault((row.place.file, row.rank), []).append(row)
        return [self._table(file, rows, rank) for (file, rank), rows in groups.items()]

    def _table(self, file: str, rows: list[_Row], rank: int) -> Table:
        columns = {"id": Cells.of(row.frame.id for row in rows)}
        for key in dict.fromkeys(key for row in rows for key, value in row.values.items() if value is not None):
            if fact := self._program.facts.get(key):
                values = [row.values.get(key) for row in rows]
                dimension = fact.type.dimension
                columns[key] = (
                    Cells.of(values) if dimension is None else Cells(np.array(values, float), unit=si_unit(dimension))
                )
        tags = {"storey": Cells.of(row.frame.storey for row in rows), "type": Cells.of(row.frame.type for row in rows)}
        caveats = [
            Caveat(number, key, text, kind)
            for number, row in enumerate(rows)
            for key, text, kind in row.caveats
            if text
        ]
        lines = Lines(file, np.array([row.place.line or 0 for row in rows]))
        return Table(lines, columns, KIND, rank=rank, tags=tags, caveats=caveats)


def _section(frame: ModelFrame, section: ModelSection) -> _Row:
    name = FACTS["section"]
    row = _Row(frame, frame.place, {name: None if section.gap else frame.section, FACTS["gap"]: section.spacing})
    row.values |= UPSIDE_DOWN if frame.mirrored and not section.turned else {}
    row.caveats = [
        (name, section.assumption, "assumption"),
        (name, section.warning, "warning"),
        (name, section.gap, "gap"),
    ]
    if frame.analysed_as not in (None, frame.section):
        row.caveats.append(
            (name, Message("the forces are from an analysis with the section `{}`", frame.analysed_as), "warning")
        )
    return row
