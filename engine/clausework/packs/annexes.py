"""A pack's annex holds kinds of subject that most designs lack, so a check reads it only when its input needs it.
Its text is scanned, since parsing it is the cost to be saved."""

from __future__ import annotations

import re
from collections.abc import Iterable

from clausework.language.diagnostics import Source

_SUBJECTS = re.compile(r"^subject[ \t]+(\w+(?:,\s*\w+)*)([ \t]+\")?", re.MULTILINE)
_FACTS = re.compile(r"^[ \t]+(?:fact|force)[ \t]+(\w+)", re.MULTILINE)


def kinds_declared(sources: Iterable[Source]) -> list[str]:
    """Those that get their title here."""
    return [found[1] for source in sources for found in _SUBJECTS.finditer(source.text) if found[2]]


def facts_declared(sources: Iterable[Source]) -> set[str]:
    return {name for source in sources for name in _FACTS.findall(source.text)}


def mention(sources: Iterable[Source], kinds: Iterable[str]) -> bool:
    names = set(kinds)
    return any(names & set(re.findall(r"\w+", source.text)) for source in sources)
