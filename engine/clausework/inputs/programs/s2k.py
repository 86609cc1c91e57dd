"""Reads SAP2000's text tables: a title, then rows of Key=Value, where ` _` continues a row."""

from __future__ import annotations

import re
from collections.abc import Collection

import numpy as np
import polars as pl

from clausework.errors import InputError, Place, Problem
from clausework.inputs.files.sheets import Body, Sheet
from clausework.inputs.programs.recognition import is_wanted

_TITLE = re.compile(r'^TABLE: +"[^"\n]*"[ \t]*$', re.MULTILINE)
_END = "END TABLE DATA"
_PAIR = r'("[^"]*"|[^\s="]+)=("[^"]*"|\S*)'
_ROW = rf"^(?:{_PAIR}(?:\s+|$))*(?:Notes=.*)?$"


def is_s2k(text: str) -> bool:
    title = _TITLE.search(text, 0, 65536)
    return bool(title and re.match(rf"\s*({_PAIR}|$)", text[title.end() : title.end() + 500]))


def read_s2k(file: str, text: str) -> list[Sheet]:
    end = text.rfind(_END)
    if end < 0:
        place = Place(file, text.count("\n") + 1)
        raise InputError(Problem(f"this file is cut off: it does not end with {_END}; export it again", place))
    titles = list(_TITLE.finditer(text, 0, end))
    sheets, line, counted = [], 1, 0
    for title, stop in zip(titles, [*(title.start() for title in titles[1:]), end], strict=True):
        line, counted = line + text.count("\n", counted, title.start()), title.start()
        sheets.append(_sheet(file, title[0].strip(), text[title.end() : stop] if is_wanted(title[0]) else "", line))
    return sheets


def _sheet(file: str, title: str, text: str, line: int) -> Sheet:
    lines = pl.DataFrame({"text": text.split("\n")}).with_row_index("line", line)
    cells = pl.col("text").str.strip_chars()
    starts = ~cells.str.ends_with(" _").shift(fill_value=False)
    rows = (
        lines.group_by(starts.cum_sum().alias("row"), maintain_order=True)
        .agg(pl.col("line").first(), cells.str.strip_suffix(" _").str.join(" "))
        .filter(pl.col("text") != "")
    )
    # A note is free text, which may itself hold `Fy=`.
    records = rows["text"].str.replace(r'\bNotes="[^"]*"', "")
    line_numbers = rows["line"].to_numpy().astype(np.int32)

    def refuse(bad: pl.Series, message: str) -> None:
        if bad.any():
            raise InputError(Problem(message, Place(file, int(line_numbers[bad.arg_true()[0]])), "export it again"))

    refuse(~rows["text"].str.contains(_ROW), "this row holds something that is not Key=Value")
    keys = records.str.extract_all(r'(?:^|\s)("[^"=]*"|[^\s="]+)=').explode().drop_nulls().unique(maintain_order=True)
    headers = list(dict.fromkeys(key.strip()[:-1] for key in keys))

    def body(_: int, __: Collection[int]) -> Body:
        patterns = [rf'(?:^|\s){pl.escape_regex(header)}=("[^"]*"|\S*)' for header in headers]
        columns = [records.str.extract(pattern).str.strip_chars('"') for pattern in patterns]
        given = sum(column.is_not_null().cast(pl.UInt32) for column in columns)
        refuse(records.str.count_matches(_PAIR) > given, "this row gives a key twice")
        return columns, line_numbers

    return Sheet(file, [[title], [header.strip('"') for header in headers]], [line, line], body)
