"""The ways in which people type a section's name. Each function takes and gives keys (see `name_key`)."""

from __future__ import annotations

import re
from collections.abc import Iterator

from clausework.errors import BadValue

FRACTION = r"(?:\d{1,6}-)?\d{1,2}/\d{1,2}"
SIZE = rf"(?:{FRACTION}|\d{{1,9}}(?:\.\d{{1,9}})?|\.\d{{1,9}})"

_HALF = r"(?:1/2)?"
_RESPELLINGS = [
    (rf"({_HALF}HE)(\d+)([ABM])", r"\1\3\2"),
    (rf"({_HALF}IPE)(\d+)([OV])", r"\1\3\2"),
    (r"(?:U|NPU)(\d+)", r"UPN\1"),
    (r"NPI(\d+)", r"IPN\1"),
    (r"[∠∟](.*)", r"L\1"),
    (r"UK([BC]\d.*)", r"U\1"),
    (r"(\d[\d.X]*)UK?([BC])", r"U\2\1"),
    (r"(\d[\d.X]*)UK?([BC])(\d+)", r"U\2\1X\3"),
    (r"(\d[\d.X]*)(PFC|(?:HF|CF)?[RSC]HS)", r"\2\1"),
]


def size_of(text: str) -> float:
    """A decimal, or a fraction of an inch such as `3-1/2`."""
    if "/" not in text:
        return float(text)
    whole, _, fraction = text.rpartition("-")
    above, below = map(int, fraction.split("/"))
    if below not in (2, 4, 8, 16, 32, 64) or above >= below:
        raise BadValue(f"`{text}` is not a fraction of an inch", "write a size like `1-1/2` or `1.5`")
    return int(whole or 0) + above / below


def respelt(key: str) -> str:
    """The series first and then the size: `HE260B` is `HEB260`."""
    for pattern, replacement in _RESPELLINGS:
        if match := re.fullmatch(pattern, key):
            return match.expand(replacement)
    return key


def by_value(key: str) -> str:
    """Each size to a thousandth, so that `HSS6X1/2`, `HSS6X.500` and `HSS6.000X0.500` are one."""

    def thousandths(size: re.Match[str]) -> str:
        try:
            return f"<{int(size_of(size[0]) * 1000 + 0.500001)}>"
        except BadValue:
            return size[0]

    return re.sub(SIZE, thousandths, key)


def readings(key: str) -> Iterator[str]:
    """What a key may stand for, the most literal first. Iranians write `/` for the decimal point."""
    yield key
    yield respelt(key)
    yield re.sub(r"(?<=[A-Z])(\d+)/(?=\d(?!\d))", r"\1.", key)


def from_centimetres(key: str) -> tuple[str, int] | None:
    """`IPE18` and `UNP08` as a key in millimetres, and the size as typed. A short series name is too often American."""
    if match := re.fullmatch(rf"({_HALF}[A-Z]{{3,4}})(\d{{1,2}})", respelt(key)):
        return f"{match[1]}{int(match[2]) * 10}", int(match[2])
    return None


def split_pair(key: str) -> tuple[str, str, str] | None:
    """`2L4X3X1/2X3/8LLBB` as its part, its gap and which legs are together. The last two may be empty."""
    if not (pair := re.fullmatch(r"2X?(\D.*?)(LLBB|SLBB)?", key)):
        return None
    gapped = re.fullmatch(rf"(L{SIZE}X{SIZE}X{SIZE})X({SIZE})", pair[1])
    return (gapped[1], gapped[2], pair[2] or "") if gapped else (pair[1], "", pair[2] or "")


def series_and_sizes(key: str) -> tuple[str, list[float]]:
    series = re.split(r"(?<!^)(?<!^1/)[\d.]", key, maxsplit=1)[0]
    sizes = []
    for size in re.findall(SIZE, key[len(series) :]):
        try:
            sizes.append(size_of(size))
        except BadValue:
            break
    return series, sizes
