"""Flattens subjects written as nested records, in a project file or an example, into a table."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from clausework.errors import Place, Problem
from clausework.inputs.tables.table import Cells, Lines, Table, as_cell

LABELS = ("case", "combination")

Path = tuple[str | int, ...]
LineOf = Callable[[Path], int]


class RecordTable:
    """A subject takes a row for its own keys, and one for each case, combination, station and part."""

    def __init__(self, file: str, kind: str, line_of: LineOf, problems: list[Problem]) -> None:
        self._file = file
        self._kind = kind
        self._line_of = line_of
        self._problems = problems
        self._rows: list[dict[str, object]] = []
        self._lines: list[int] = []
        self._cell_lines: dict[tuple[int, str], int] = {}

    def add(self, record: Mapping[str, object], path: Path) -> None:
        nested = {key: value for key, value in record.items() if isinstance(value, Mapping | list)}
        own = {key: value for key, value in record.items() if key not in nested}
        identity = {"id": as_cell(own["id"])} if "id" in own else {}
        self._row({}, own, path, "")
        for key, value in nested.items():
            if key in LABELS and isinstance(value, Mapping):
                for label, forces in value.items():
                    self._rows_of({**identity, key: label}, forces, (*path, key, label), "")
            else:
                self._rows_of(identity, value, (*path, key), "" if key in (*LABELS, "station") else f"{key}.")

    def _rows_of(self, start: dict[str, object], value: object, path: Path, prefix: str) -> None:
        items = (
            [((*path, index), item) for index, item in enumerate(value)] if isinstance(value, list) else [(path, value)]
        )
        for item_path, item in items:
            if isinstance(item, Mapping) and item:
                self._row(start, item, item_path, prefix)
            else:
                self._refuse(item_path, f"`{path[-1]}` should hold one value, or keys and values in braces")

    def _row(self, start: dict[str, object], cells: Mapping[str, object], path: Path, prefix: str) -> None:
        row = dict(start)
        for key, value in cells.items():
            name = f"{prefix}{key}"
            if isinstance(value, Mapping | list) and prefix and isinstance(path[-1], str):
                # A component's own parts and components.
                self._rows_of(start, value, (*path, key), f"{name}.")
            elif isinstance(value, Mapping | list) or name in start:
                self._refuse((*path, key), f"`{key}` cannot stand here")
            elif (cell := as_cell(value)) == "":
                self._refuse((*path, key), f"`{key}` is empty: give it a value or leave it out")
            else:
                row[name] = cell
                self._cell_lines[len(self._rows), name] = self._line_of((*path, key))
        self._rows.append(row)
        self._lines.append(self._line_of(path))

    def _refuse(self, path: Path, message: str) -> None:
        self._problems.append(Problem(message, Place(self._file, self._line_of(path) or None)))

    def table(self, defaults: bool = False) -> Table:
        keys = dict.fromkeys(key for row in self._rows for key in row)
        columns = {key: Cells.of(row.get(key) for row in self._rows) for key in keys}
        return Table(
            Lines(self._file, np.array(self._lines, int), None, self._cell_lines), columns, self._kind, defaults
        )
