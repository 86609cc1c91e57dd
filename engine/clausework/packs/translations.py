"""Reads translations: a gettext catalog for each language, such as `fa.po`, in a pack's folder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from attrs import frozen

from clausework.errors import InputError, Place, Problem
from clausework.language import syntax as s


@frozen
class Untranslated:
    """A text of a pack that is `missing` from a catalog, or an entry that is `stale`: no rule has its text."""

    place: str
    language: str
    state: str
    text: str

    def __str__(self) -> str:
        return f'{self.place}: {self.state} translation ({self.language}): "{self.text}"'


def catalog(folder: Path, language: str) -> dict[str, str]:
    """Each English text with its translation. It is empty if the folder has no catalog."""
    file = folder / f"{language}.po"
    return {text: said for text, said, _ in _entries(file, file.stat().st_mtime_ns) if said} if file.is_file() else {}


@cache
def _entries(file: Path, _modified: int) -> list[tuple[str, str, int]]:
    """An entry that is marked `fuzzy` waits for review, and has no translation yet."""
    import polib

    try:
        entries = polib.pofile(file.read_text(encoding="utf-8-sig") + "\n")
    except (OSError, ValueError) as error:
        message = f"cannot read these translations: {error}"
        raise InputError(Problem(message, Place(str(file)), "it is a gettext catalog, saved as UTF-8")) from None
    return [(each.msgid, each.msgstr * each.translated(), each.linenum or 0) for each in entries if not each.obsolete]


def untranslated(folder: Path, lines: Iterable[s.Syntax]) -> Iterator[Untranslated]:
    """For each language that the pack has a catalog of. `lines` are all that the pack's own files hold."""
    texts = [(text, node) for node in s.walk(tuple(lines)) for text in s.texts_of(node)]
    for file in sorted(folder.glob("*.po")):
        language, known = file.stem, catalog(folder, file.stem)
        missing = {
            text.english: node.at.place
            for text, node in reversed(texts)
            if text.english not in known and language not in dict(text.translations)
        }
        for english, place in reversed(missing.items()):
            yield Untranslated(f"{place.file}:{place.line}", language, "missing", english)
        written = {text.english for text, _ in texts}
        for english, _, line in _entries(file, file.stat().st_mtime_ns):
            if english not in written:
                yield Untranslated(f"{file}:{line}", language, "stale", english)
