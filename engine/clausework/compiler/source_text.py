"""Rule text as an edition has it today: its equations under their present numbers."""

from __future__ import annotations

import textwrap
from bisect import bisect_left
from collections.abc import Iterator
from typing import TYPE_CHECKING

from clausework.compiler.model import Edition
from clausework.language import syntax as s

if TYPE_CHECKING:
    from lark import Token


def present_number(label: str, at: s.Syntax, edition: Edition) -> str:
    return edition.equations.get(at.pack, {}).get(label, label)


def equations_of(line: s.Syntax, edition: Edition) -> tuple[str, ...]:
    labels = (node.equation for node in s.walk(line) if isinstance(node, s.Cited | s.Check | s.Combine))
    return tuple(present_number(label, line, edition) for label in labels if label)


def _pieces(line: s.Syntax, edition: Edition) -> Iterator[tuple[str, Token, str]]:
    """Each token of a line: the spaces and comments before it, the token, and its text today."""
    from clausework.language.parser import tokens_of

    every, end, before = tokens_of(line.at.source), None, ""
    first, last = (
        bisect_left(every, at, key=lambda token: token.start_pos or 0) for at in (line.at.start, line.at.end)
    )
    for token in (token for token in every[first:last] if token.type != "REPLACE"):
        text = str(token)
        if before == "EQ":
            number = present_number(text.strip('"'), line, edition)
            text = f'"{number}"' if " " in number else number
        yield "" if end is None else line.at.source.text[end : token.start_pos], token, text
        end, before = token.end_pos, token.type


def as_written(line: s.Syntax, edition: Edition) -> str:
    """With its layout, comments and translations."""
    before = line.at.source.text[: line.at.start].rpartition("\n")[2]
    indent = " " * (len(before) - len(before.lstrip()))
    return textwrap.dedent(indent + "".join(space + text for space, _, text in _pieces(line, edition)))


def quoted(line: s.Syntax, edition: Edition) -> str:
    """Without comments, translations or a value's description and kind, and on one line but for its branches."""
    pieces = list(_pieces(line, edition))
    types = [token.type for _, token, _ in pieces]
    translations = (
        at for at in range(1, len(types)) if types[at - 1 : at + 3] == ["STRING", "NAME", "COLON", "STRING"]
    )
    dropped = {each for at in translations for each in range(at, at + 3)}
    if isinstance(line, s.Definition) and not isinstance(line.body, s.Solution):
        body = next(at for at, type in enumerate(types) if type in ("EQUAL", "BANDED", "INTERPOLATED"))
        dropped |= set(range(next((at for at in range(body) if types[at] in ("STRING", "COLON")), body), body))
    return "".join(
        ("\n  " if text == "|" and "\n" in space else " " * bool(space)) + text
        for at, (space, _, text) in enumerate(pieces)
        if at not in dropped
    )
