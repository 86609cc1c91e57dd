"""Makes any text fit to be typeset, in either direction."""

from __future__ import annotations

import re
from functools import lru_cache

from clausework.reports.text.terminal import harmless

_ARABIC = "\u0600-\u06ff\u200c\ufb50-\ufdff\ufe70-\ufefc"
_LETTER = "A-Za-z0-9\u00c0-\u024f\u0370-\u03ff²³⁴⁵⁶∞"
_RUN = re.compile(rf"(?:--|[(\[+−-])?[{_LETTER}](?:[^{_ARABIC}]*[{_LETTER}%'′])?[)\]]*")
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    return text if text.isprintable() else _NOT_XML.sub("\ufffd", harmless(text))


def is_rtl(text: str) -> bool:
    return bool(re.match(rf"[^A-Za-z]*?[{_ARABIC}]", text))


@lru_cache(maxsize=4096)
def runs(text: str) -> list[tuple[str, bool]]:
    """Splits right-to-left text, and marks the stretches that must be isolated as left-to-right: without that,
    `345 MPa` reads `MPa 345`. A bracket that opens outside a stretch closes outside it."""
    found, position = [], 0
    while match := _RUN.search(text, position):
        start, end = _balanced(text, *match.span())
        found += [(text[position:start], False), (text[start:end], True)]
        position = end
    return [(piece, ltr) for piece, ltr in [*found, (text[position:], False)] if piece]


def _balanced(text: str, start: int, end: int) -> tuple[int, int]:
    opened: list[int] = []
    for index in range(start, end):
        if text[index] in "([":
            opened.append(index)
        elif text[index] in ")]" and not opened:
            return start, index
        elif text[index] in ")]":
            opened.pop()
    if opened and opened[0] == start:
        return _balanced(text, start + 1, end)
    return start, (start + len(text[start : opened[0]].rstrip()) if opened else end)
