"""Compiles an `example`: its facts as a project file would give them, and what it expects."""

from __future__ import annotations

from typing import Any

from clausework.compiler.declarations import clause_of, measure_as
from clausework.compiler.expressions import Compiler, Where
from clausework.compiler.graph import PLAIN
from clausework.compiler.model import METHODS, Example, Expectation
from clausework.errors import listed
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, error_at

DEFAULT_PERCENT = 0.5
VERDICTS = ("pass", "fail", "incomplete")


def compile_example(compiler: Compiler, line: s.Example, block: s.Block) -> Example:
    if not line.expects:
        raise error_at(line.at, "this example expects nothing", "add a line such as `expect ratio = 0.95`")
    expectations = tuple(_expectation(compiler, expect, Where(block)) for expect in line.expects)
    given = _record(line.given, line.at)
    if given.get("method", METHODS[0]) not in METHODS:
        raise error_at(line.at, "this example gives an unknown `method`", f"use {listed(METHODS, 'or')}")
    return Example(line.title, line.at.place, clause_of(block), given, expectations)


def _record(pairs: Any, at: Span) -> dict[str, object]:
    record: dict[str, Any] = {}
    for path, datum in pairs:
        inner = record
        for key in path[:-1]:
            inner = inner.setdefault(key, {}) if isinstance(inner, dict) else inner
        if not isinstance(inner, dict) or path[-1] in inner:
            raise error_at(at, f"this example gives `{'.'.join(path)}` twice")
        inner[path[-1]] = _datum(datum, at)
    return record


def _datum(datum: object, at: Span) -> object:
    if isinstance(datum, s.Number):
        return f"{datum.digits} {datum.unit}" if datum.unit else datum.value
    if isinstance(datum, s.Attribute):
        return _record(datum.values, at)
    return [_datum(item, at) for item in datum] if isinstance(datum, tuple) else datum


def _expectation(compiler: Compiler, line: s.Expect, where: Where) -> Expectation:
    value: int | str
    expected: float | str | None = None
    match line.value:
        case s.Among(value=s.Name(name="verdict"), words=(word,)):
            if word not in VERDICTS:
                raise error_at(line.at, f"`{word}` is not a verdict", "it is pass, fail or incomplete")
            value, expected = "verdict", word
        case s.Name(name="ratio") if line.expected and not compiler.scope.definition("ratio", where.block):
            value, expected = "ratio", measure_as(line.expected, PLAIN)
        case _ if line.expected:
            value = compiler.compile(line.value, where)
            expected = measure_as(line.expected, compiler.graph[value].type)
        case _:
            value = compiler.condition(line.value, where)
    if isinstance(value, int) and compiler.graph[value].part:
        raise error_at(line.at, "this differs from part to part", "use max(... over PART) or sum(... over PART)")
    cited = line.cited
    if cited and cited[0] == "eq":
        cited = ("eq", compiler.equation(cited[1], line.at) or "")
    elif cited and not any(block.name == cited[1] and not block.former_numbers for block in compiler.rules.blocks):
        renumbered = (block.name for block in compiler.rules.blocks if cited and cited[1] in block.former_numbers)
        inherited = line.at.source.pack != next(reversed(compiler.rules.equations))
        cited = ("clause", next(renumbered, cited[1]) if inherited else cited[1])
    tolerance = (DEFAULT_PERCENT if line.percent is None else line.percent) / 100
    return Expectation(line.at.place, " ".join(line.at.text.split()[1:]), value, expected, tolerance, cited)
