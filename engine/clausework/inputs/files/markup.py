"""Finds in a workbook's own markup what the reader passes over: cells that hold an error, and merged cells."""

from __future__ import annotations

import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from attrs import field, frozen

from clausework.errors import InputError, Place, Problem

MOST_UNPACKED_BYTES = 1 << 30
MOST_CELLS = 100_000_000

_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
_UNCALCULATED = re.compile(rb'<c r="([A-Z]+)(\d+)"(?![^>]* t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>()')
_FAR_COLUMN = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>]*(?<!/)>')
# The records of an xls file that begin a sheet, and that give a cell or a formula an error for its value.
_XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS_ERROR = re.compile(rb"\x05\x02\x08\x00(...\x00)...\x01|\x06\x00..(...\x00)..\x02\x00.\x00{3}\xff\xff", re.DOTALL)
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d{1,9}):[A-Z]+(\d{1,9})"')
_ODS_CONTENT = "content.xml"
_ODS_ERROR = re.compile(rb"<table:table-cell ([^>]*)>(?=\s*<text:p>(?:#[A-Z]|Err:\d))")
_ODS_VALUE = re.compile(rb'office:[\w-]*value[\w-]*="[^"]*"')


@frozen
class Markup:
    """Of one sheet, counting from 0: `faults` by row and column, and `merged` cells as column, first and last row."""

    faults: dict[tuple[int, int], str] = field(factory=dict)
    merged: list[tuple[int, int, int]] = field(factory=list)


def inspected(data: bytes, path: Path) -> tuple[bytes, dict[str, Markup]]:
    """Enforces the limits on size. Gives the file that the reader should read, and each xlsx sheet's markup."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
            message = f"this workbook unpacks to more than {MOST_UNPACKED_BYTES >> 20} MB"
            raise InputError(Problem(message, Place(str(path)), "export fewer tables, or save them as CSV"))
        titles = _titles(archive)
        found = {}
        for entry in archive.infolist():
            # Reading an entry also proves the size that it states.
            content = archive.read(entry)
            if title := titles.get(entry.filename):
                _refuse_sprawl(content, f"{path}[{title}]")
                merged = [(_column(at), int(top) - 1, int(foot) - 1) for at, top, foot in _MERGED.findall(content)]
                found[title] = Markup(_faults(content), merged)
            elif entry.filename == _ODS_CONTENT and _ODS_ERROR.search(content):
                data = _with_errors_as_text(archive, content)
    return data, found


def xls_markup(data: bytes) -> Iterator[Markup]:
    for sheet in data.split(_XLS_SHEET)[1:]:
        cells = (cell or formula for cell, formula in _XLS_ERROR.findall(sheet))
        yield Markup({struct.unpack("<HH", cell): "an error value" for cell in cells})


def _with_errors_as_text(archive: zipfile.ZipFile, content: bytes) -> bytes:
    """An ods file gives such a cell the value 0 or none, and only its text tells."""
    cell, saved = b'<table:table-cell office:value-type="string" %b>', io.BytesIO()
    content = _ODS_ERROR.sub(lambda tag: cell % _ODS_VALUE.sub(b"", tag[1]), content)
    with zipfile.ZipFile(saved, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, content if name == _ODS_CONTENT else archive.read(name))
    return saved.getvalue()


def _titles(archive: zipfile.ZipFile) -> dict[str, str]:
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    files = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    return {
        files[value]: sheet.get("name", "")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _column(letters: bytes) -> int:
    return sum(26**power * (letter - ord("@")) for power, letter in enumerate(reversed(letters))) - 1


def _refuse_sprawl(content: bytes, name: str) -> None:
    """A sheet is held as a full rectangle, so one stray cell far away could fill the memory."""
    width = max(map(_column, set(_FAR_COLUMN.findall(content))), default=0)
    last = re.match(rb'<row r="(\d{1,9})', content[max(content.rfind(b'<row r="'), 0) :][:20])
    if last and width * int(last[1]) > MOST_CELLS:
        message = f"this sheet spans more than {MOST_CELLS:,} cells"
        raise InputError(Problem(message, Place(name), "delete the cells far to the right of the table"))


def _faults(content: bytes) -> dict[tuple[int, int], str]:
    found = _ERROR_CELL.findall(content) if b't="e"' in content else []
    found += _UNCALCULATED.findall(content) if b"</f>" in content else []
    return {
        (int(row) - 1, _column(letters)): text.decode() or "a formula that was never calculated"
        for letters, row, text in found
    }
