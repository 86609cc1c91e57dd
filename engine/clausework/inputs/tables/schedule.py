"""Reads a sheet as a schedule: finds its header and its units, and brings its columns to a Table."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np
import polars as pl
from attrs import evolve

from clausework.arrays import Ints, Mask
from clausework.errors import BadValue, InputError, Place, Problem
from clausework.inputs.files.markup import is_fault
from clausework.inputs.files.sheets import Sheet, encoded
from clausework.inputs.files.text import tidy
from clausework.inputs.tables.metric import is_metric
from clausework.inputs.tables.numerals import NUMERAL, THOUSAND_OR_ONE, marks_in
from clausework.inputs.tables.table import Cells, Lines, Table, folded, split_header
from clausework.messages import Message, listing
from clausework.units import read_unit

# Names stay text even when they look like numbers: `007` is not `7`.
_NAME_COLUMNS = ("id", "kind", "case", "combination", "storey", "story")
_NO_UNIT = ("", "-", "text", "unit", "units", "unitless", "yes/no", "واحد")
_EMPTY = ["", "-", "–", "—"]
_MEND = "mend the cell, or open the workbook in a spreadsheet program and save it again"
_TOTALS = ("total", "totals", "sum", "grand total", "جمع", "جمع کل", "مجموع")


def header_row(sheet: Sheet, meanings: Mapping[str, str] | None = None) -> int | None:
    """The first row with an `id` cell among others; one with nothing else may be a title."""
    rows = [n for n, row in enumerate(sheet.head) if any(_meant(cell, meanings)[0].casefold() == "id" for cell in row)]
    return next((n for n in rows if sum(map(bool, sheet.head[n])) > 1), rows[0] if rows else None)


def _meant(cell: str, meanings: Mapping[str, str] | None) -> tuple[str, str | None]:
    """A header's name and unit. `meanings` go by the folded name, and may give a unit that the header lacks."""
    name, unit = split_header(cell)
    if not meanings or folded(name) not in meanings:
        return name, unit
    meant, own_unit = split_header(meanings[folded(name)])
    return meant, unit or own_unit


def read_schedule(
    sheet: Sheet, decimal: str | None, warnings: list[Message], meanings: Mapping[str, str] | None = None
) -> Table:
    """`decimal` is the decimal mark that the project states."""
    row = header_row(sheet, meanings)
    if row is None:
        raise InputError(no_header(sheet))
    keys, units, start = _header(sheet, row, meanings)
    names = {position for position, key in enumerate(keys) if key in _NAME_COLUMNS}
    # Where `1.250` may be a thousand, it stays text until the table's marks are known.
    sample = (cell for cells in sheet.head[start:] for position, cell in enumerate(cells) if position not in names)
    wary = not sheet.typed and (
        decimal == "," if decimal else sheet.separator == ";" and "." not in marks_in(sample).seen
    )
    series, lines = sheet.body(start, range(len(keys)) if wary else names)
    series = [column.cast(pl.String) for column in series] if wary else _unmerged(series, lines, sheet, keys, units)
    wary = wary or (not sheet.typed and any(_has_decimal_comma(column) for column in series))
    table = Table(Lines(sheet.name, lines, sheet.head_lines[row]), {}, with_semicolons=sheet.separator == ";")
    if sheet.separator and len(series) > len(keys) and len(long := series[len(keys)].is_not_null().arg_true()):
        words = Message("this row has more cells than the header, so its values may stand in the wrong columns")
        warnings.append(Message("{}: {}", table.lines.place(long[0]), words))
    for position in range(len(series)):
        key, unit = (keys[position], units[position]) if position < len(keys) else ("", None)
        # Each column is let go once it is read, so that a large file is not held twice.
        cells = _cells(series.pop(0), unit, position in names, wary)
        if sheet.typed and position not in names:
            cells.distinct = [_as_stored(str(cell)) for cell in cells.distinct]
        _add_column(table, key, cells, position, sheet.separator == "," and position >= len(keys))
    hidden = [keys[position] for position in sheet.hidden_columns if position < len(keys)]
    if hidden := [f"`{key}`" for key in hidden if key in table.columns and table.columns[key].filled.any()]:
        warnings.append(Message("{}: hidden columns were read: {}", table.lines.header_place, listing(hidden)))
    filled = np.zeros(len(table), bool)
    for cells in table.columns.values():
        filled |= cells.filled
    if (total := _totals_row(table, filled)) is not None:
        warnings.append(Message("{}: this row of totals was left out", table.lines.place(total)))
        filled[total] = False
    table = evolve(table, metric=is_metric(table))
    return table if filled.all() else table.take(np.flatnonzero(filled))


def no_header(sheet: Sheet) -> Problem:
    first = max(range(len(sheet.head)), key=lambda n: sum(map(bool, sheet.head[n])))
    hint = f"its header reads: {', '.join(sheet.head[first])[:200]}"
    message = "there is no `id` column, nor the title of a model's table"
    return Problem(message, Place(sheet.name, sheet.head_lines[first] or None), hint)


def _header(sheet: Sheet, row: int, meanings: Mapping[str, str] | None) -> tuple[list[str], list[str | None], int]:
    """Each column's name and unit, and the row at which the values start."""
    headers = [_meant(cell, meanings) for cell in sheet.head[row]]
    keys = [key.casefold() if key.casefold() in _NAME_COLUMNS else key for key, _ in headers]
    units = [unit for _, unit in headers]
    below = units_row(sheet.head[row + 1], keys.index("id")) if row + 1 < len(sheet.head) else None
    for position, unit in enumerate((below or [])[: len(units)]):
        if unit and (units[position] or unit) != unit:
            place = Place(sheet.name, sheet.head_lines[row] or None)
            raise InputError(Problem(f"`{keys[position]}` has two units: {units[position]} and {unit}", place))
        units[position] = units[position] or unit
    return keys, units, row + 1 + (below is not None)


def _unmerged(
    series: list[pl.Series], lines: Ints, sheet: Sheet, keys: list[str], units: list[str | None]
) -> list[pl.Series]:
    """A merged cell holds for each of its rows, and for each of its columns that has a header. One that runs
    across from a name is a heading within the table, and stays where it is."""
    spread: dict[int, dict[int, str]] = {}
    for top, foot, left, right in sheet.merged:
        if not (0 <= left < len(series) and len(lines) and lines[0] <= top <= lines[-1]):
            continue
        rows = range(top - int(lines[0]), min(foot + 1 - int(lines[0]), len(lines)))
        if (value := series[left][rows.start]) is None:
            continue
        across = left < len(keys) and keys[left] not in _NAME_COLUMNS and not keys[left].startswith("#")
        others = [n for n in range(left + 1, min(right + 1, len(keys))) if across and keys[n]]
        for n in others:
            if units[n] != units[left] and re.fullmatch(NUMERAL, value.strip()):
                message = f"one cell is merged across `{keys[left]}` and `{keys[n]}`, whose units differ"
                raise InputError(Problem(message, Place(sheet.name, top), "unmerge it, and give each its value"))
        for position in (left, *others):
            spread.setdefault(position, {}).update(dict.fromkeys(rows, value))
    return [
        column.clone().scatter(list(spread[n]), list(spread[n].values())) if n in spread else column
        for n, column in enumerate(series)
    ]


def _as_stored(cell: str) -> object:
    """A number that was stored as one is not in doubt, whatever the text around it."""
    return float(cell) if re.fullmatch(THOUSAND_OR_ONE, cell) and "." in cell and cell[-1] != "0" else cell


def units_row(cells: list[str], name_column: int) -> list[str | None] | None:
    """The units, if this row holds nothing else."""
    texts = [cell[1:-1].strip() if cell[:1] + cell[-1:] in ("[]", "()") else cell for cell in cells]
    units = [None if text.casefold() in _NO_UNIT else text for text in texts]
    if not any(cells) or any(units[name_column : name_column + 1]):
        return None
    if any(re.match(r"[+-]?\.?\d(?!/[^\W\d])", unit) for unit in units if unit):
        return None
    return units if not any(units) or any(_is_unit(unit) for unit in units if unit) else None


def _is_unit(text: str) -> bool:
    try:
        read_unit(text, None, "metric")
    except BadValue:
        return False
    return True


def _add_column(table: Table, key: str, cells: Cells, position: int, split_by_comma: bool) -> None:
    _refuse_faulty_names(table, key, cells, position)
    if key.startswith("#") or not (key or cells.filled.any()):
        return
    if not key:
        # Row numbers, as pandas writes them.
        if not position and cells.numbers is not None and (cells.numbers == np.arange(len(table))).all():
            return
        hint = "a number with a comma in it needs quotes" if split_by_comma else "name the column"
        if cells.distinct and not split_by_comma:
            hint = f"it holds `{str(cells.distinct[0])[:40]}`: name the column, or clear the cell"
        place = table.lines.place(int(cells.filled.argmax()))
        raise InputError(Problem(f"column {position + 1} has a value but no header", place, hint))
    if key in table.columns:
        raise InputError(Problem(f"there are two columns named `{key}`", table.lines.header_place))
    table.columns[key] = cells


def _refuse_faulty_names(table: Table, key: str, cells: Cells, position: int) -> None:
    """Any text will do for a name, so an error in its cell would pass for one."""
    if is_fault(key) and cells.filled.any():
        raise InputError(Problem(f"the header of column {position + 1} is `{key}`", table.lines.header_place, _MEND))
    for code, name in enumerate(cells.distinct if key in _NAME_COLUMNS else ()):
        if is_fault(name):
            place = table.lines.place(int((cells.codes == code).argmax()))
            raise InputError(Problem(f"the {key} is `{name}`", place, _MEND))


def _has_decimal_comma(column: pl.Series) -> bool:
    return column.dtype == pl.String and bool(column.str.contains(r"^\s*[+-]?[\d. ]+,\d").any())


def _cells(column: pl.Series, unit: str | None, as_text: bool, wary: bool) -> Cells:
    if column.dtype == pl.String:
        column = column.str.strip_chars().replace(_EMPTY, None)
        as_text = as_text or (wary and bool(column.str.contains(f"^{THOUSAND_OR_ONE}$").any()))
    if not as_text and column.dtype != pl.Categorical:
        numbers = column.cast(pl.Float64, strict=False)
        if numbers.null_count() == column.null_count() and numbers.is_finite().all():
            return Cells(numbers.to_numpy(), unit=unit)
    codes, distinct = encoded(column.cast(pl.String) if column.dtype.is_numeric() else column)
    merged = Cells.of(None if cell in _EMPTY else cell for cell in map(tidy, distinct))
    if len(merged.distinct) < len(distinct):
        codes = np.append(merged.codes, np.int32(-1))[codes]
    return Cells(None, codes, merged.distinct, unit)


def _totals_row(table: Table, filled: Mask) -> int | None:
    """The last row, if its only word is `Total`."""
    if filled.sum() < 2:
        return None
    last = len(filled) - 1 - int(filled[::-1].argmax())
    texts = [c.distinct[c.codes[last]] for c in table.columns.values() if c.numbers is None and c.codes[last] >= 0]
    words = [word for text in texts if not (word := str(text).casefold().rstrip(":")).lstrip("-")[:1].isdigit()]
    return last if len(words) == 1 and words[0] in _TOTALS else None
