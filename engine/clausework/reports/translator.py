"""Says things in a report's language.

Results hold their messages in English. A message is translated as a whole if the rules or the phrase book have it,
and otherwise by the phrase book's pattern that it fits. What fits nothing stays in English.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable
from pathlib import Path

from attrs import fields

from clausework.compiler.model import Edition
from clausework.language.syntax import Text, walk

_SLOT = re.compile(r"\{(\w+)\}")
# What fills a slot named `text...` or `value...` is translated in its turn, and of `ids...` only the joining words.
_FILLINGS = {"name": r"[^\s;]+", "value": r"[^(]+?", "list": r"[^\[\]]+?"}
_JOINING = re.compile(", | and | or | as | under | more$")


class Translator:
    def __init__(self, language: str, editions: Iterable[Edition] = ()) -> None:
        self.language = language
        self._known: dict[str, str] = {}
        self._labels: dict[str, str] = {}
        self._patterns: list[tuple[re.Pattern[str], str]] = []
        if language != "en":
            book = tomllib.loads((Path(__file__).parent / f"phrases-{language}.toml").read_text(encoding="utf-8"))
            self._labels = book["labels"]
            self._known = {words: said for words, said in book["messages"].items() if "{" not in words}
            self._patterns = [(_pattern(words), said) for words, said in book["messages"].items() if "{" in words]
            for text in (text for edition in editions for text in _texts(edition) if text.translations):
                self._known.setdefault(text.english, text.spoken(language))

    def __call__(self, label: str, *values: object) -> str:
        """One of the report's own labels, with values for its `{}`."""
        return self._labels.get(label, label).format(*values)

    def text(self, text: Text | None) -> str:
        if text is None:
            return ""
        return text.spoken(self.language) if text.translations else self.message(text.english)

    def message(self, words: str) -> str:
        if self._patterns and words not in self._known:
            self._known[words] = self._by_pattern(words)
        return self._known.get(words, words)

    def _by_pattern(self, words: str) -> str:
        """A rule's text may hold a pattern's own words, so a fit that leaves some text in English is a last resort."""
        partly = None
        for pattern, said in self._patterns:
            if match := pattern.fullmatch(words):
                slots = {slot: self._filled(slot, held) for slot, held in match.groupdict().items()}
                if all(filled != match[slot] for slot, filled in slots.items() if slot.startswith("text")):
                    return said.format_map(slots)
                partly = partly or said.format_map(slots)
        return partly or words

    def _filled(self, slot: str, held: str) -> str:
        if slot.startswith("ids"):
            return _JOINING.sub(lambda joining: self(joining[0]), held)
        return self.message(held) if slot.startswith(("text", "value")) else held


def _pattern(words: str) -> re.Pattern[str]:
    pieces = _SLOT.split(words)
    return re.compile(
        "".join(
            f"(?P<{piece}>{_FILLINGS.get(piece.rstrip('0123456789'), '.+?')})" if index % 2 else re.escape(piece)
            for index, piece in enumerate(pieces)
        )
    )


def _texts(edition: Edition) -> list[Text]:
    nodes = walk((*edition.blocks, *edition.loads.values()))
    held = (getattr(node, attribute.name) for node in nodes for attribute in fields(type(node)))
    return [edition.title, *(text for text in held if isinstance(text, Text))]
