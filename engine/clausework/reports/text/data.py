"""Results for programs: JSON and CSV."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Sequence
from typing import Any, TypeAlias

from clausework.reports.text.terminal import harmless

Rows: TypeAlias = Sequence[Sequence[str | float | None]]


def json_text(content: dict[str, Any]) -> str:
    """Its last field is a list, which gets a line for each item."""
    *head, (name, items) = content.items()
    lines = ",\n".join(json.dumps(item, allow_nan=False) for item in items)
    return f'{json.dumps(dict(head))[:-1]}, "{name}": [\n{lines}\n]}}\n'


def csv_text(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([inert(cell) for cell in row] for row in rows)
    return text.getvalue()


def inert(cell: str | float | None) -> str | float | None:
    """A spreadsheet would run text that starts like a formula, and a terminal would obey control characters."""
    if not isinstance(cell, str):
        return str(cell).lower() if isinstance(cell, bool) else cell
    return f"'{harmless(cell)}" if cell.lstrip(" ")[:1] in tuple("=+-@\t\r") else harmless(cell)
