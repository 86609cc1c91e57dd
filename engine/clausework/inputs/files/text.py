"""The one place where a user's file becomes text, and where typed text becomes plain."""

from __future__ import annotations

import codecs
import re
import unicodedata
from pathlib import Path

from clausework.errors import InputError, Place, Problem
from clausework.messages import Message

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Direction marks, zero-width spaces and the padding of fixed-width exports.
_INVISIBLE = dict.fromkeys(map(ord, "\0\u061c\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2069\ufeff"))
_TIDY: dict[int, str | None] = _INVISIBLE | dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f\u3000"), " ")
_PERSIAN_LETTERS = {ord("ي"): "ی", ord("ك"): "ک"}
PLAIN: dict[int, str | None] = {
    **_TIDY,
    **_PERSIAN_LETTERS,
    **{zero + digit: str(digit) for zero in (ord("۰"), ord("٠")) for digit in range(10)},
    **{wide: chr(wide - ord("！") + ord("!")) for wide in range(ord("！"), ord("～") + 1)},
    **{ord(typed): meant for typed, meant in zip("٫٬،؛−–′″’”“", '. ,;--\'"\'""', strict=True)},
}
# × and Ø stand beside digits in either code page.
_HIGH_LETTER = rb"[\xc0-\xd6\xd9-\xff]"


def tidy(text: str) -> str:
    """A name as it was typed, less what cannot be seen."""
    if text.isascii():
        return text.replace("\0", "").strip()
    return unicodedata.normalize("NFC", text.translate(_TIDY)).strip()


def plain(text: str) -> str:
    """With Latin digits and punctuation, so that two ways of typing one thing compare equal."""
    return tidy(text) if text.isascii() else tidy(text.translate(PLAIN))


def label_key(name: str) -> str:
    """Names of cases or combinations that differ only in spaces and letter case are one."""
    return "".join(plain(name).casefold().split())


def read_bytes(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(Problem(f"cannot read this file: {error.strerror}", Place(str(path)))) from None


def read_text(path: Path, warnings: list[Message] | None = None, code_page: str | None = None) -> str:
    """`code_page` is for a file that is not Unicode. Without it one is guessed, with a warning."""
    data = read_bytes(path)
    encoding = next((name for mark, name in _MARKED if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        place = Place(str(path), data.count(b"\n", 0, error.start) + 1)
        if encoding:
            raise InputError(Problem("this file is cut off or damaged: it is not valid Unicode", place)) from None
        text = _from_code_page(data, code_page, place, [] if warnings is None else warnings)
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:4096])) > max(len(text[:4096]) // 20, 1):
        raise InputError(Problem("this is neither text nor a workbook: it may be damaged", Place(str(path))))
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*[ \t]*$", "", text) if text.lstrip().startswith("```") else text


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:512]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    return None


def _from_code_page(data: bytes, stated: str | None, place: Place, warnings: list[Message]) -> str:
    # Accents stand among Latin letters, and Persian letters do not.
    letters = len(re.findall(_HIGH_LETTER, data))
    accents = len(re.findall(rb"(?<=[A-Za-z])%b|%b(?=[A-Za-z])" % (_HIGH_LETTER, _HIGH_LETTER), data))
    name = stated or ("windows-1256" if 2 * accents < letters else "windows-1252")
    hint = Message("save it as UTF-8, or for a table name its `encoding` under [project]")
    try:
        text = data.decode(name)
    except (UnicodeError, LookupError):
        raise InputError(Problem(f"this is neither UTF-8 nor {name} text", place, hint)) from None
    if not stated:
        warnings.append(
            Message("{}: this is not UTF-8, so it was read as {}; if names look wrong, {}", place, name, hint)
        )
    # Windows-1256 has no Persian yeh, so the Arabic one stands in for it.
    return text.translate(_PERSIAN_LETTERS)
