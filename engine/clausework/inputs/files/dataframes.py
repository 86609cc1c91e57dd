"""A polars or pandas frame as a sheet."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np
import polars as pl

from clausework.inputs.files.sheets import Body, Sheet, head_of
from clausework.inputs.tables.table import as_cell

# A frame that was read from a sheet may begin with that sheet's title, header and units.
_HEAD_ROWS = 3


def frame_sheet(frame: Any, name: str) -> Sheet:
    """Its rows are numbered from 1."""
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, pl.DataFrame):
        headers, columns = frame.columns, frame.get_columns()
    else:
        named = [level for level in frame.index.names if level is not None and level not in frame.columns]
        frame = frame.reset_index(named) if named else frame
        headers, columns = list(map(_header, frame.columns)), [_from_pandas(column) for _, column in frame.items()]

    def body(start: int, names: Collection[int]) -> Body:
        kept = [
            (column if column.dtype.is_numeric() and position not in names else _as_text(column)).slice(start - 1)
            for position, column in enumerate(columns)
        ]
        return kept, np.arange(start, len(frame) + 1, dtype=np.int32)

    head = head_of([headers, *zip(*(_as_text(column.head(_HEAD_ROWS)) for column in columns), strict=True)])
    return Sheet(name, head, list(range(len(head))), body, typed=True)


def _header(label: object) -> str:
    """Of two levels, the second is the unit. pandas makes up a name for an empty cell."""
    if not isinstance(label, tuple):
        return str(label)
    name, *units = [str(level) for level in label if level != "" and not str(level).startswith("Unnamed: ")] or [""]
    return f"{name} [{' '.join(units).strip('[]()')}]"


def _from_pandas(column: Any) -> pl.Series:
    if column.dtype.kind in "fiu":
        if column.dtype.kind != "f" and not column.hasnans:
            return pl.Series(column.to_numpy("int64"))
        return pl.Series(column.to_numpy("float64", na_value=np.nan), nan_to_null=True)
    try:
        codes, distinct = column.factorize()
    except TypeError:
        codes, distinct = column.map(str, na_action="ignore").factorize()
    texts = pl.Series([*(str(as_cell(cell)) for cell in distinct), None], dtype=pl.String)
    return texts.gather(np.where(codes < 0, len(distinct), codes))


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_nested() or column.dtype in (pl.Object, pl.Duration, pl.Binary):
        return pl.Series([None if cell is None else str(as_cell(cell)) for cell in column.to_list()], dtype=pl.String)
    text = column.cast(pl.String)
    return text.str.strip_suffix(".0") if column.dtype.is_float() else text
