"""Reads the sheets of an xlsx, xls or ods workbook."""

from __future__ import annotations

import contextlib
import logging
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree import ElementTree

import fastexcel
import numpy as np
import polars as pl
from attrs import evolve

from clausework.errors import InputError, Place, Problem
from clausework.inputs.files.markup import Markup, inspected, xls_markup
from clausework.inputs.files.sheets import Sheet, sheets_of
from clausework.inputs.files.text import read_bytes

_STDERR = 2


def read_workbook(path: Path, wanted: Callable[[str], bool]) -> list[Sheet]:
    """`wanted` says from a sheet's first cell whether its numbers are needed."""
    data = read_bytes(path)
    with _reading(path), contextlib.nullcontext() if data.startswith(b"PK") else _hushed():
        data, zipped = inspected(data, path) if data.startswith(b"PK") else (data, None)
        book = fastexcel.read_excel(data)
        markups = dict(zip(book.sheet_names, xls_markup(data), strict=False)) if zipped is None else zipped
        sheets = []
        for title in book.sheet_names:
            sheet, markup = _load(book, title, "string"), markups.get(title, Markup())
            if not sheet.width or not sheet.height:
                continue
            grid, first = sheet.to_polars(), sheet.selected_columns[0].absolute_index
            if wanted(grid.item(0, 0) or ""):
                grid = _at_full_precision(grid, _load(book, title, "float").to_polars())
                grid = _with_faults(grid, markup.faults, first)
            merged = [(column - first, top + 1, foot + 1) for column, top, foot in markup.merged]
            found = sheets_of(f"{path}[{title}]", grid, np.arange(1, grid.height + 1, dtype=np.int32))
            sheets += [evolve(each, typed=True, merged=merged) for each in found]
    return sheets


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    logging.getLogger("fastexcel").setLevel(logging.ERROR)
    damage = (fastexcel.FastExcelError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError)
    try:
        yield
    except BaseException as error:
        # The reader is in Rust, whose panics are not Exceptions and cannot be imported.
        if not isinstance(error, (*damage, EOFError, OSError, ValueError, KeyError, RuntimeError)) and (
            type(error).__name__ != "PanicException"
        ):
            raise
        message = "this workbook cannot be read: it is cut off, damaged or locked by a password; save it again"
        raise InputError(Problem(message, Place(str(path)))) from None


@contextlib.contextmanager
def _hushed() -> Iterator[None]:
    """A damaged xls file makes the reader write a backtrace straight to the process's standard error."""
    with contextlib.ExitStack() as undo:
        with contextlib.suppress(OSError):
            kept = os.dup(_STDERR)
            undo.callback(os.close, kept)
            undo.callback(os.dup2, kept, _STDERR)
            os.dup2(undo.enter_context(open(os.devnull, "wb")).fileno(), _STDERR)
        yield


def _load(book: fastexcel.ExcelReader, title: str, type: fastexcel.DType) -> fastexcel.ExcelSheet:
    return book.load_sheet(title, header_row=None, skip_rows=0, dtypes=type)


def _at_full_precision(text: pl.DataFrame, numbers: pl.DataFrame) -> pl.DataFrame:
    """As text the reader keeps nine decimals, which is too few for an inertia in m4."""
    return pl.DataFrame(
        exact.cast(pl.String).zip_with((cells.cast(pl.Float64, strict=False) != exact).fill_null(False), cells)
        for cells, exact in zip(text, numbers, strict=True)
    )


def _with_faults(grid: pl.DataFrame, faults: dict[tuple[int, int], str], first: int) -> pl.DataFrame:
    """The reader gives #REF! and its like as empty cells, which would count as not given."""
    columns = grid.get_columns()
    for position, column in enumerate(columns):
        found = {
            row: text
            for (row, at), text in faults.items()
            if at == first + position and row < len(column) and column[row] is None
        }
        if found:
            column.scatter(list(found), list(found.values()))
    return pl.DataFrame(columns)
