"""Writes a model's forces as the rows of a schedule."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from attrs import frozen

from clausework.arrays import Floats, Ints, Mask
from clausework.compiler.model import Program
from clausework.inputs.programs.export import Export
from clausework.inputs.programs.layouts import FORCES, KIND, NO_DIAGRAM
from clausework.inputs.programs.outputs import COMPONENTS, Bounds, Outputs
from clausework.inputs.tables.table import MODEL, Cells, Lines, Table
from clausework.units import LENGTH, si_unit

_AXIAL, _MAJOR = COMPONENTS.index("P"), COMPONENTS.index("M3")
_TURNED = [COMPONENTS.index(name.translate(str.maketrans("23", "32"))) for name in COMPONENTS]


@frozen(eq=False)
class _Piece:
    label: str
    holds: frozenset[str]
    points: Ints
    values: Floats
    rows: Ints


class ForceTables:
    """`turned` marks the frames whose local axes 2 and 3 change places. `absent` lists, by frame, what it has no
    forces for."""

    def __init__(self, outputs: Outputs, turned: Mask) -> None:
        self._outputs = outputs
        self._turned = turned[outputs.frames][:, None]
        self._pieces: list[_Piece] = []
        self.absent: dict[int, list[str]] = {}
        self.paired = False

    def add(self, label: str, bounds: Bounds, holds: Iterable[str] = (), everywhere: bool = False) -> None:
        """`holds` names the yes-or-no facts that are true under this label."""
        frames = self._outputs.frames
        for frame in np.flatnonzero(~bounds.known).tolist():
            self.absent.setdefault(frame, []).append(label)
        rows = np.full((len(frames), 2), -1, np.int32) if bounds.rows is None else bounds.rows
        kept = bounds.known[frames] if everywhere or bounds.rows is None else rows[:, 0] >= 0
        low, high = (np.where(self._turned, ends[:, _TURNED], ends) for ends in (bounds.low, bounds.high))
        if not bounds.two_sided:
            self._pieces.append(_Piece(label, frozenset(holds), np.flatnonzero(kept), low[kept], rows[kept]))
            return
        # Each component was enveloped alone. The sign matters for the axial force and the major moment, so their
        # four pairings are checked, each with the larger of the two values of every other component.
        self.paired = True
        larger = np.where(abs(low) > abs(high), low, high)
        varies = np.bincount(frames, low[:, _AXIAL] != high[:, _AXIAL], self._outputs.count)[frames] > 0
        for axial_name, axial, wanted in (("max", high, kept), ("min", low, kept & varies)):
            for major_name, major in (("max", high), ("min", low)):
                values = larger[wanted]
                values[:, _AXIAL], values[:, _MAJOR] = axial[wanted, _AXIAL], major[wanted, _MAJOR]
                name = f"{label} (P {axial_name}, M {major_name})"
                self._pieces.append(
                    _Piece(name, frozenset((*holds, NO_DIAGRAM)), np.flatnonzero(wanted), values, rows[wanted])
                )

    def tables(self, key: str, ids: list[str], program: Program, export: Export) -> list[Table]:
        """`key` is `case` or `combination`. A row that was calculated has no line of its own."""
        pieces, outputs = self._pieces, self._outputs
        if not pieces:
            return []
        points, rows = np.concatenate([p.points for p in pieces]), np.concatenate([p.rows for p in pieces])
        labels = np.repeat(np.arange(len(pieces), dtype=np.int32), [len(piece.points) for piece in pieces])
        columns = {
            "id": Cells(None, outputs.frames[points], ids),
            key: Cells(None, labels, [piece.label for piece in pieces]),
            "station": Cells(outputs.stations[points], unit=si_unit(LENGTH)),
        }
        for position, name in enumerate(FORCES.values()):
            values, force = np.concatenate([piece.values[:, position] for piece in pieces]), program.forces[name]
            unit = si_unit(force.type.dimension or LENGTH)
            if force.sides:
                columns[force.sides[0]] = Cells(np.maximum(values, 0), unit=unit)
                columns[force.sides[1]] = Cells(np.maximum(-values, 0), unit=unit)
            else:
                columns[name] = Cells(values, unit=unit)
        for fact in sorted({fact for piece in pieces for fact in piece.holds} & program.facts.keys()):
            columns[fact] = Cells(
                None, np.array([0 if fact in p.holds else -1 for p in pieces], np.int32)[labels], [True]
            )
        first = next(table.path for table in export.tables if table.role == "forces")
        files = [*(table.file for table in export.tables), f"{first} (from its load cases)"]
        lines, sources = np.maximum(rows[:, 1], 0), np.flatnonzero(np.bincount(rows[:, 0] + 1)) - 1
        tables = [Table(Lines(files[source], lines), columns, KIND, rank=MODEL) for source in sources]
        if len(tables) == 1:
            return tables
        return [table.take(np.flatnonzero(rows[:, 0] == source)) for table, source in zip(tables, sources, strict=True)]
