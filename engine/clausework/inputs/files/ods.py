"""The markup of an OpenDocument workbook."""

from __future__ import annotations

import re
from pathlib import Path
from xml.etree import ElementTree

from clausework.inputs.files.markup import UNCALCULATED, Area, Markup, refuse_sprawl

MAIN = "content.xml"

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_ERROR = re.compile(rb"<table:table-cell ([^>]*)(?<!/)>(?=\s*<text:p>(?:#[A-Z]|Err:\d))")
_VALUE = re.compile(rb'office:[\w-]*value[\w-]*="[^"]*"')


def with_errors_as_text(content: bytes) -> bytes:
    """Such a cell has the value 0 or none, and only its text tells."""
    return _ERROR.sub(
        lambda tag: b'<table:table-cell office:value-type="string" %b>' % _VALUE.sub(b"", tag[1]), content
    )


def markups(content: bytes, path: Path) -> dict[str, Markup]:
    tables = {table.get(f"{_TABLE}name", ""): table for table in ElementTree.fromstring(content).iter(f"{_TABLE}table")}
    return {title: _markup(table, f"{path}[{title}]") for title, table in tables.items()}


def _count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _markup(table: ElementTree.Element, name: str) -> Markup:
    markup, start = Markup(), 0
    for columns in table.iter(f"{_TABLE}table-column"):
        end = start + _count(columns, "columns-repeated")
        if columns.get(f"{_TABLE}visibility") == "collapse":
            markup.hidden_columns.append(range(start, end))
        start = end
    row = height = width = filled = 0
    for cells in table.iter(f"{_TABLE}table-row"):
        column, rows = 0, _count(cells, "rows-repeated")
        for cell in cells:
            repeats, down, across = (_count(cell, n) for n in ("columns-repeated", "rows-spanned", "columns-spanned"))
            valued = f"{_OFFICE}value-type" in cell.attrib
            if not valued and not len(cell) and f"{_TABLE}formula" in cell.attrib:
                markup.faults[row, column], valued = UNCALCULATED, True
            if valued:
                height, width, filled = row + rows, max(width, column + repeats), filled + rows * repeats
            if down * across > 1:
                markup.merged.append(Area(row, row + down - 1, column, column + across - 1))
            column += repeats
        row += rows
    refuse_sprawl(height, width, filled, name)
    return markup
