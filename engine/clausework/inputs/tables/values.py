"""Reads a column's cells as the kind of value that its fact declares."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Iterator

import numpy as np

from clausework.arrays import Floats, Ints
from clausework.compiler.model import Fact
from clausework.compiler.value_types import word_code
from clausework.errors import BadValue, did_you_mean, listed
from clausework.inputs.files.text import plain
from clausework.inputs.tables.numerals import NUMERAL, UNKNOWN_MARKS, Marks, may_be_fraction, read_number
from clausework.inputs.tables.table import Cells
from clausework.units import ANGLE, LENGTH, NUMBER, Dimension, describe, example_units, read_unit

_YES_NO = {
    **dict.fromkeys(("true", "yes", "y", "1", "1.0", "بله"), 1.0),
    **dict.fromkeys(("false", "no", "n", "0", "0.0", "خیر"), -1.0),
}
_BOUNDS = {"above": operator.gt, "below": operator.lt, "at least": operator.ge, "at most": operator.le}
_QUANTITY = re.compile(rf"({NUMERAL})\s*\[?([^\d\s.,/+\-\]][^\]]*)?\]?")
_FEET_AND_INCHES = re.compile(r"""(\d+) ?(?:'|ft)\s*-?\s*(\d+(?:\.\d+)?|(?:\d+[ -])?\d+/\d+) ?(?:"|''|in)""")
# A rise over a run, as in 4:12, or in hundredths.
_PITCH = re.compile(r"(\d[\d.,]*) ?(?:: ?(\d[\d.,]*)|[%٪])")
_INCHES = re.compile(r'(?:in|inch|inches)(?:\^?[2-6²³⁴]|\.)?|"', re.IGNORECASE)
# Far beyond any structure in SI, and small enough that no product of inputs overflows.
LARGEST = 1e30
MOST_FAULTS = 200

Fault = tuple[Ints, BadValue]


def read_quantity(
    cell: object, dimension: Dimension, unit: str | None = None, ton: str | None = None, marks: Marks = UNKNOWN_MARKS
) -> float:
    """A number with its own unit or its column's, in SI."""
    if isinstance(cell, bool) or not isinstance(cell, int | float | str):
        raise BadValue(f"`{str(cell).lower()}` is not a number")
    text = plain(str(cell))
    marks = marks if isinstance(cell, str) else UNKNOWN_MARKS
    if dimension == LENGTH and (match := _FEET_AND_INCHES.fullmatch(text)):
        text = f"{float(match[1]) * 12 + read_number(match[2], Marks('.'))} in"
        marks = UNKNOWN_MARKS
    if dimension == ANGLE and (match := _PITCH.fullmatch(text)):
        return math.atan2(read_number(match[1], marks), read_number(match[2], marks) if match[2] else 100)
    if not (match := _QUANTITY.fullmatch(text)):
        raise BadValue(f"`{text}` is not a number")
    unit = match[2] or unit
    number = read_number(match[1], marks, _is_inches(unit))
    value = number * _factor(unit, dimension, ton) if number or unit else 0.0
    if not abs(value) < LARGEST:
        raise BadValue(f"`{text}` is too large")
    return value


def _is_inches(unit: str | None) -> bool:
    return bool(_INCHES.fullmatch((unit or "").strip()))


def number_and_unit(cell: object) -> tuple[str, str | None] | None:
    """As they were typed, if the cell is a number."""
    match = _QUANTITY.fullmatch(plain(str(cell)))
    return (match[1], match[2]) if match else None


def is_inch_fraction(cell: object, unit: str | None) -> bool:
    """Its slash says nothing of the table's decimal mark."""
    typed = number_and_unit(cell) if isinstance(cell, str) and "/" in cell else None
    return typed is not None and may_be_fraction(typed[0]) and _is_inches(typed[1] or unit)


def _factor(unit: str | None, dimension: Dimension, ton: str | None) -> float:
    if unit is None and dimension != NUMBER:
        units = example_units(dimension)
        hint = f'write it like "1 {units.split(",")[0]}", or put the unit in the header; for example {units}'
        raise BadValue(f"{describe(dimension)} needs a unit", hint)
    return read_unit(unit, dimension, ton).factor if unit else 1.0


def _read_cell(cell: object, fact: Fact, unit: str | None, ton: str | None, marks: Marks) -> float:
    if fact.type.dimension is not None:
        return read_quantity(cell, fact.type.dimension, unit, ton, marks)
    word = plain(str(cell))
    if fact.type.kind == "truth":
        if word.lower() not in _YES_NO:
            raise BadValue(f"`{word}` is neither true nor false")
        return _YES_NO[word.lower()]
    for choice in fact.type.choices:
        if _plain(choice) == _plain(word):
            return word_code(choice)
    choices = listed(fact.type.choices, "or")
    raise BadValue(f"`{word}` is not one of {choices}", did_you_mean(word, fact.type.choices))


def _plain(word: str) -> str:
    return re.sub(r"[\s_-]+", "_", word.casefold())


def read_column(cells: Cells, fact: Fact, ton: str | None, marks: Marks = UNKNOWN_MARKS) -> tuple[Floats, list[Fault]]:
    """The values, NaN where a cell is empty or bad, and the rows of each fault."""
    faults: list[Fault] = []
    if cells.numbers is not None and fact.type.dimension is not None:
        values = _scaled(cells, cells.numbers, fact.type.dimension, ton, faults)
    else:
        cells = cells.encoded()
        read = np.full(len(cells.distinct) + 1, math.nan)
        for code, cell in enumerate(cells.distinct):
            try:
                read[code] = _read_cell(cell, fact, cells.unit, ton, marks)
            except BadValue as error:
                if len(faults) < MOST_FAULTS:
                    faults.append((np.flatnonzero(cells.codes == code), error))
        values = read[cells.codes]
    for rows, fault in _out_of_range(values, fact):
        faults.append((rows, fault))
        values[rows] = math.nan
    return values, [fault for fault in faults if len(fault[0])]


def _scaled(cells: Cells, numbers: Floats, dimension: Dimension, ton: str | None, faults: list[Fault]) -> Floats:
    try:
        values = numbers * _factor(cells.unit, dimension, ton)
    except BadValue as error:
        # The fault is the header's, so one row stands for all. Zero needs no unit.
        faults.append((np.flatnonzero(cells.filled & ((numbers != 0) | (cells.unit is not None)))[:1], error))
        return np.where(numbers == 0, 0.0, math.nan)
    huge = np.flatnonzero((values >= LARGEST) | (values <= -LARGEST))
    faults.append((huge, BadValue("this number is too large")))
    values[huge] = math.nan
    return values


def _out_of_range(values: Floats, fact: Fact) -> Iterator[Fault]:
    for relation, limit, text in fact.bounds:
        slack = {"at least": -1e-12, "at most": 1e-12}.get(relation, 0.0) * abs(limit)
        within = _BOUNDS[relation](values, limit + slack) | np.isnan(values)
        wanted = "cannot be negative" if (relation, limit) == ("at least", 0) else f"must be {relation} {text}"
        yield np.flatnonzero(~within), BadValue(f"the {fact.text} {wanted}")
    if "whole" in fact.flags:
        yield np.flatnonzero(values % 1 > 0), BadValue(f"the {fact.text} must be a whole number")
