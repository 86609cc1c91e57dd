"""Parses a rule file, and words its syntax errors for an engineer."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedInput

from clausework.errors import InputError, did_you_mean, listed
from clausework.language import syntax as s
from clausework.language.blocks import gather
from clausework.language.builder import Builder
from clausework.language.diagnostics import Source, Span, error_at

_TERMINALS = {
    "NAME": "a name",
    "NUMBER": "a number",
    "STRING": 'text in "quotes"',
    "UNIT": "a [unit]",
    "LABEL": "a clause number or id",
    "RELATION": "a comparison",
    "MINUS": "`-`",
    "_NL": "the end of the line",
}


@cache
def _lark() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True, maybe_placeholders=True)


def parse(source: Source) -> list[s.Syntax]:
    """The headers, blocks and amendments of one file, in order."""
    try:
        tree = _lark().parse(source.text + "\n")
    except UnexpectedInput as error:
        raise _worded(source, error) from None
    return gather(Builder(source).build(tree))


@lru_cache(maxsize=512)
def tokens_of(source: Source) -> list[Token]:
    """The file's tokens, as far as it can be parsed."""
    tokens: list[Token] = []
    with suppress(UnexpectedInput):
        tokens.extend(_lark().parse_interactive(source.text + "\n").iter_parse())
    return tokens


def _clause_numbers(source: Source) -> Iterator[str]:
    before = "_NL"
    for token, following in pairwise(tokens_of(source)):
        if token.type == "CLAUSE" and before in ("_NL", "REPLACE", "AMEND"):
            yield following
        before = token.type


def _worded(source: Source, error: UnexpectedInput) -> InputError:
    text = source.text
    start = min(error.pos_in_stream or 0, len(text))
    at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
    if at_end:
        start = len(text.rstrip())
    found = re.match(r"""[\w.']+|"[^"\n]*"|->|\S""", text[start:])
    what = f"`{found[0]}`" if found and not at_end else "the end of the line"
    clauses = list(_clause_numbers(source))
    before = text[text.rfind("\n", 0, start) + 1 : start]
    expected = set(getattr(error, "accepts", None) or getattr(error, "allowed", None) or ())
    return error_at(
        Span(source, start, start + (found.end() if found else 1)),
        f"did not expect {what} here",
        _likely_fix(before, found[0] if found else "", expected),
        f"in clause {clauses[-1]}" if clauses else "",
    )


def _likely_fix(before: str, found: str, expected: set[str]) -> str:
    spelled = {terminal.name: terminal.pattern.value for terminal in _lark().terminals}
    first, *rest = before.split() or [""]
    if first and not rest and "EQUAL" in expected:
        start: Any = _lark().parse_interactive("")
        keywords = [name.lstrip("_").lower() for name in start.accepts() - {"NAME", "_NL"}]
        if hint := did_you_mean(first, sorted(word for word in keywords if word.isalpha())):
            return hint
    if found == '"':
        return "close the quotes on the same line"
    if found == "[":
        return "close the unit with `]`"
    if found == "*" and before.endswith("*"):
        return "write a power with `^`"
    if found == "=" and "RELATION" in expected:
        return "compare numbers with `==`, `<=` or `>=`, and choices with `is`"
    if found == "=" and not rest and first:
        return f"`{first}` is a keyword: choose another name"
    if "UNIT" in expected and "TIMES" in expected and found[:1].isalpha():
        return f"write a unit in brackets, `[{found}]`, or a product with `*`"
    if "TIMES" in expected and (found[:1].isalnum() or found == "("):
        return "an operator is missing: write a product with `*`"
    if "RPAR" in expected and not found:
        return "close the bracket with `)`"
    if {"NAME", "NUMBER", "LPAR"} <= expected:
        return "a value is missing"
    names = sorted(_TERMINALS.get(name, f"`{spelled.get(name, name)}`") for name in expected - {"$END"})
    return f"expected {listed(names, 'or')}" if 0 < len(names) <= 8 else ""
