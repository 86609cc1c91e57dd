"""Rule text as an edition has it today: its equations under their present numbers."""

from __future__ import annotations

import re
import textwrap

from clausework.compiler.model import Edition
from clausework.language import syntax as s

_STRING = r'"[^"\n]*"'
_EQUATION = re.compile(rf'\beq +(?:"([^"\n]*)"|([\w.()\-]+))|{_STRING}|#[^\n]*')
_ASIDE = re.compile(rf"\s+[a-z]{{2}}: *{_STRING}|({_STRING})|\s*#[^\n]*")


def present_number(label: str, at: s.Syntax, edition: Edition) -> str:
    return edition.equations.get(at.at.source.pack, {}).get(label, label)


def equations_of(line: s.Syntax, edition: Edition) -> tuple[str, ...]:
    labels = (node.equation for node in s.walk(line) if isinstance(node, s.Cited | s.Check | s.Combine))
    return tuple(present_number(label, line, edition) for label in labels if label)


def as_written(line: s.Syntax, edition: Edition) -> str:
    """With its layout, comments and translations."""

    def renumbered(match: re.Match[str]) -> str:
        if not (label := match[1] or match[2]):
            return match[0]
        number = present_number(label, line, edition)
        return f'eq "{number}"' if " " in number else f"eq {number}"

    before = line.at.source.text[: line.at.start].rpartition("\n")[2]
    indent = " " * (len(before) - len(before.lstrip()))
    return textwrap.dedent(indent + _EQUATION.sub(renumbered, line.at.text)).removeprefix("replace ").rstrip()


def quoted(line: s.Syntax, edition: Edition) -> str:
    """Without comments, translations or a value's description and kind, and on one line but for its branches."""
    text = _ASIDE.sub(lambda match: match[1] or "", as_written(line, edition))
    if isinstance(line, s.Definition):
        text = re.sub(rf'^([^="|]*?)\s*{_STRING}', r"\1", text)
        text = re.sub(r"^([^=|:]*):[^=|]*=", r"\1 =", text)
    return "\n  ".join(" ".join(piece.split()) for piece in re.split(r"\n\s*(?=\|)", text))
