"""Numbers as people type them: with a point, a comma or a slash for the decimal mark, and with thousands grouped."""

from __future__ import annotations

import re
from collections.abc import Iterable

from attrs import frozen

from clausework.errors import BadValue
from clausework.inputs.files.text import plain

DECIMAL_MARKS = (".", ",", "/")
NUMERAL = r"[+-]?(?:\d+[ -]\d+/\d+|(?:\d|[.,]\d)(?:\d|[.,/]\d| \d{3}(?!\d))*\.?(?:[eE][+-]?\d+)?)"
# `1.250` and `1,250` may each be a little over one, or over a thousand.
THOUSAND_OR_ONE = r"[+-]?[1-9]\d{0,2}[.,]\d{3}"

_NUMERAL = re.compile(NUMERAL, re.ASCII)
_EITHER = re.compile(THOUSAND_OR_ONE)
_SIMPLE = re.compile(r"[+-]?\d*([.,/]?)\d*(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,/])(\d+))?")
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?([1-9]\d{0,2})/([1-9]\d{0,3})")
_COMMON_DENOMINATORS = (3, 4, 8, 16, 32, 64)
_INCH_DENOMINATORS = (2, 4, 8, 16, 32, 64)
_COMMA_GROUPS = "1,000"


@frozen
class Marks:
    """The decimal mark that the project states, and the marks that a table's numbers show beyond doubt. Cells
    are parted `with_semicolons` mostly where the comma is that mark."""

    stated: str | None = None
    seen: frozenset[str] = frozenset()
    with_semicolons: bool = False


UNKNOWN_MARKS = Marks()


def marks_in(cells: Iterable[object], stated: str | None = None) -> Marks:
    seen = set()
    for cell in () if stated else cells:
        if isinstance(cell, float) and not cell.is_integer():
            seen.add(".")
        elif isinstance(cell, str) and (match := _NUMERAL.match(plain(cell))):
            seen.update(_shown_by(match[0]))
    return Marks(stated, frozenset(seen))


def _shown_by(text: str) -> tuple[str, ...]:
    if _EITHER.fullmatch(text) or _fraction(text) is not None:
        return ()
    if simple := _SIMPLE.fullmatch(text):
        return (simple[1],) if simple[1] else ()
    if grouped := _GROUPED.fullmatch(text):
        return {",": (".", _COMMA_GROUPS), ".": (",",)}.get(grouped[2], (grouped[3],) if grouped[3] else ())
    return ()


def _fraction(text: str) -> float | None:
    """Its value, if it is a fraction that an engineer might type. `0/85` and `12/5` are not."""
    if "/" not in text or not (match := _FRACTION.fullmatch(text)):
        return None
    whole, above, below = float(match[2] or 0), int(match[3]), int(match[4])
    if above >= below or not (above == 1 or below in _COMMON_DENOMINATORS):
        return None
    return (whole + above / below) * (-1 if match[1] == "-" else 1)


def may_be_fraction(text: str) -> bool:
    return bool(_FRACTION.fullmatch(text))


def _unusual_fraction(match: re.Match[str], marks: Marks, in_inches: bool) -> float | None:
    """Such as `9/8` or `3/10`. None where the slash can only be a decimal mark."""
    text, above, below = match[0], int(match[3]), int(match[4])
    value, usual = above / below * (-1 if match[1] == "-" else 1), below in _INCH_DENOMINATORS
    if marks.stated == "/" or match[2]:
        return None
    if in_inches and usual and above > 9:
        hint = "write it as a decimal, or with a space after the whole inches, as in `1 1/2 in`"
        raise BadValue(f"`{text}` is ambiguous: it may be a fraction, or have lost a space", hint)
    if in_inches and usual and "/" not in marks.seen:
        return value
    if not marks.stated and (in_inches or ((usual or below == 3 or above < below) and marks.seen - {"/"})):
        hint = 'write it with a decimal point, or set decimal = "/" under [project]'
        raise BadValue(f"`{text}` is ambiguous: it may mean {text.replace('/', '.')} or {value:.4g}", hint)
    return None


def read_number(text: str, marks: Marks, in_inches: bool = False) -> float:
    """`text` matches NUMERAL. Inches are the one unit in which a fraction is expected."""
    if (fraction := _fraction(text)) is not None:
        slashes = marks.stated == "/" or "/" in marks.seen
        if not _SIMPLE.fullmatch(text) or (not slashes and (marks.stated or in_inches)):
            return fraction
        if not slashes or (in_inches and not marks.stated) or marks.seen - {"/"}:
            raise _ambiguous(text, f"{text.replace('/', '.')} or {fraction:.4g}", '"/" or "."')
    elif match := _FRACTION.fullmatch(text):
        if (fraction := _unusual_fraction(match, marks, in_inches)) is not None:
            return fraction
    elif _EITHER.fullmatch(text):
        return _thousand_or_one(text, marks)
    if simple := _SIMPLE.fullmatch(text):
        mark, digits = simple[1], text.replace(",", ".").replace("/", ".")
    elif grouped := _GROUPED.fullmatch(text):
        mark, digits = grouped[3], f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}"
    else:
        raise BadValue(f"`{text}` is not a number")
    if marks.stated and mark and mark not in (marks.stated, "."):
        raise BadValue(f"`{text}` is not a number where the decimal mark is `{marks.stated}`")
    return float(digits)


def _thousand_or_one(text: str, marks: Marks) -> float:
    mark = text[-4]
    small, large = float(text.replace(",", ".")), float(text.replace(mark, ""))
    if marks.stated:
        return small if mark == marks.stated or (mark, marks.stated) == (".", "/") else large
    points = "," not in marks.seen and ("." in marks.seen or not marks.with_semicolons)
    if (mark == "." and points) or (mark == "," and marks.seen == {","}):
        return small
    if mark == "," and marks.seen == {".", _COMMA_GROUPS}:
        return large
    raise _ambiguous(text, f"{small:g} or {large:g}", '"," or "."')


def _ambiguous(text: str, meanings: str, choices: str) -> BadValue:
    hint = f"say which is the decimal mark: set decimal = {choices} under [project]"
    return BadValue(f"`{text}` is ambiguous: it may mean {meanings}", hint)
