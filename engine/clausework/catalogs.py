"""Catalogs: CSV files of named rows, with units in the header and a `# source:` line above it."""

from __future__ import annotations

import csv
import math
import re
import unicodedata
from collections.abc import Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path

from attrs import field, frozen

from clausework.errors import BadValue, InputError, Place, Problem
from clausework.messages import Message
from clausework.units import Dimension, read_unit

BAND = "up_to"
# The key in `Entry.lacking` that speaks for any property.
EVERY_PROPERTY = "*"
# The sources of entries that are in no catalog.
FROM_A_MODEL, FROM_DIMENSIONS = "the model", "its dimensions"

_LOOKALIKES = str.maketrans("\u00d7\u066b\u2044\u2212", "X./-")
_MARKS = re.compile(
    r"(?P<dash>(?<=\d)(?:\s*-\s*(?=\d)|\s+(?=\d+/\d)))|(?P<point>(?<=\d),(?=\d\d?(?!\d)))|[\s_-]|(?<=GR)\."
)
_MARK_MEANS = {"dash": "-", "point": ".", None: ""}


@frozen(eq=False)
class Entry:
    """What a name in a catalog stands for. A banded entry has a row for each band, which ends at its limit.
    `options` names the facts that shaped it, and `lacking` says why a property is absent, where that is known."""

    name: str
    source: str
    rows: tuple[Mapping[str, float | str | bool], ...]
    limits: tuple[float, ...] = (math.inf,)
    options: tuple[str, ...] = ()
    lacking: Mapping[str, Message] = field(factory=dict)

    @property
    def origin(self) -> Message:
        """Where a report says that its properties come from."""
        if self.source == FROM_A_MODEL:
            return Message("the model's section {}", self.name)
        return (
            Message("the dimensions of {}", self.name)
            if self.source == FROM_DIMENSIONS
            else Message("catalog: {}", self.name)
        )


@frozen(eq=False)
class _File:
    """`units` has every column, in order."""

    path: str
    source: str
    units: dict[str, str]
    positions: dict[str, int]


class CatalogRow:
    """A run uses few of the thousands of rows, so a row's cells are sorted out only when they are asked for."""

    def __init__(self, file: _File, line: int, record: list[str]) -> None:
        self._file, self._line, self._record = file, line, record
        self.units = file.units
        self.name = self._cell("name")

    def _cell(self, column: str) -> str:
        position = self._file.positions.get(column, len(self._record))
        return self._record[position].strip() if position < len(self._record) else ""

    @cached_property
    def cells(self) -> dict[str, str]:
        """Those that are not empty, as text."""
        return {name: cell for name in self.units if (cell := self._cell(name))}

    @property
    def source(self) -> str:
        return self._cell("source") or self._file.source

    @property
    def place(self) -> Place:
        return Place(self._file.path, self._line)

    @property
    def aliases(self) -> list[str]:
        return [alias.strip() for alias in self._cell("aliases").split("|") if alias.strip()]

    def number(self, column: str, dimension: Dimension) -> float:
        try:
            value = float(self.cells[column]) * read_unit(self.units[column] or "1", dimension).factor
        except ValueError:
            value = math.nan
        except BadValue as error:
            raise InputError(error.at(self.place, f"column {column}")) from None
        if not math.isfinite(value):
            raise InputError(Problem(f"`{self.cells[column]}` is not a number", self.place, context=f"column {column}"))
        return value


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Names match whatever their spaces, letter case and script of digits. A dash counts only between digits."""
    if not name.isascii():
        name = "".join(map(_plain, name))
    name = _MARKS.sub(lambda mark: _MARK_MEANS[mark.lastgroup], name.upper())
    return name.replace("*", "X").replace("GRADE", "GR")


def _plain(character: str) -> str:
    if character.isdecimal():
        return str(int(character))
    if unicodedata.category(character) in ("Cf", "Pd"):
        return "-" if unicodedata.category(character) == "Pd" else ""
    plain = unicodedata.normalize("NFKC", character).translate(_LOOKALIKES)
    return f" {plain}" if "/" in plain[1:] else plain


def read_rows(folder: Path) -> list[CatalogRow]:
    files = (file for file in sorted(folder.rglob("*.csv")) if file.is_file())
    return [row for file in files for row in _rows_of(file, file.stat().st_mtime_ns)]


@cache
def _rows_of(file: Path, _modified: int) -> list[CatalogRow]:
    """A file is read again once it has been edited."""
    try:
        lines = file.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeDecodeError):
        raise InputError(Problem("cannot read this catalog as UTF-8 text", Place(str(file)))) from None
    source = next((line.partition(":")[2].strip() for line in lines if line.startswith("# source:")), file.name)
    numbered = [(number, line) for number, line in enumerate(lines, start=1) if line.strip() and line[0] != "#"]
    delimiter = max(",;\t", key=numbered[0][1].count) if numbered else ","
    header, *records = list(csv.reader((line for _, line in numbered), delimiter=delimiter)) or [[]]
    units = {name.strip(): unit.rstrip("] ") for name, _, unit in (cell.partition("[") for cell in header)}
    if "name" not in units or len(units) < len([cell for cell in header if cell.strip()]):
        message = "a catalog's header has a column `name`, and no column twice"
        raise InputError(Problem(message, Place(str(file), numbered[0][0] if numbered else None)))
    shared = _File(str(file), source, units, {name: position for position, name in enumerate(units)})
    rows = []
    for (number, _), record in zip(numbered[1:], records, strict=False):
        if "".join(record[len(header) :]).strip():
            raise InputError(Problem("this row has more cells than the header", Place(str(file), number)))
        if "".join(record).strip():
            rows.append(CatalogRow(shared, number, record))
    return rows
