"""What the analysis program itself said of each member, and why our check may differ from it."""

from __future__ import annotations

import re

import polars as pl

from clausework.compiler.model import Edition
from clausework.inputs.programs.export import Export
from clausework.inputs.programs.fact_rows import Row
from clausework.inputs.programs.layouts import LAYOUTS, squeezed
from clausework.inputs.settings import Inputs, ModelResult
from clausework.messages import Message

_SILENT = ("nomessage", "nomessages", "")


def add_own_results(export: Export, rows: list[Row], inputs: Inputs, edition: Edition) -> None:
    """A ratio of zero is what ETABS writes for a member that it could not design."""
    ratios = export.rows("ratios").with_columns(worst=pl.max_horizontal(list(LAYOUTS["ratios"].numbers)))
    records = {row["id"]: row for row in ratios.sort("worst").to_dicts()}
    for row in (row for row in rows if row.frame.id in records):
        record, remarks = records[row.frame.id], inputs.remarks[row.frame.id]
        status, error, warning = (
            None if squeezed(record[key]) in _SILENT else record[key] for key in ("status", "error", "warning")
        )
        suspects = [*_other_code(export.tables[record["source"]].title, export, edition), *row.suspects]
        if record["section"] not in (None, row.frame.section):
            suspects.insert(0, ("", Message("the program checked the section `{}`", record["section"])))
        if error or "err" in squeezed(status):
            remarks.warnings.append(Message("the analysis program reports an error: {}", error or status))
        combination = record["combination"] and re.sub(r"\s*\([CT]\)$", "", record["combination"])
        message = "; ".join(filter(None, (error, warning))) or None
        remarks.model_ratio = record["worst"] if record["worst"] or not (error or status) else None
        remarks.model_result = ModelResult(status, message, combination, tuple(suspects))


def _other_code(title: str, export: Export, edition: Edition) -> list[tuple[str, Message]]:
    """The same code has the same figures in its name, though a year may be written in two or in four."""
    code = title.rpartition(" - ")[2] if re.search(r" - .*\d+\D*$", title) else export.program.get("code") or ""
    theirs, ours = (re.findall(r"\d{2,}", re.sub(r"\b(19|20)(?=\d\d\b)", "", name)) for name in (code, edition.id))
    return [("", Message("the program checked it by {}", code))] if theirs and theirs[:2] != ours[:2] else []
