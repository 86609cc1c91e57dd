"""Formulas that choose: cases, and tables, which become cases on their key so that a trace shows the row used."""

from __future__ import annotations

from functools import partial
from itertools import pairwise

from clausework.compiler import nodes as n
from clausework.compiler import operators
from clausework.compiler.graph import Graph
from clausework.compiler.value_types import ANY
from clausework.errors import BadValue
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, pointing_at
from clausework.messages import Message

# A condition, its value, and where that is written.
Branch = tuple[int, int, Span]
# The same with a key in place of the condition. The row `otherwise` has none.
Row = tuple[int | None, int, Span]


def cases(graph: Graph, branches: list[Branch], owner: str) -> int:
    type = ANY
    for _, value, at in branches:
        with pointing_at(at):
            type = operators.alike([type, graph[value].type], "choose between")
    args = [index for test, value, _ in branches for index in (test, value)]
    if args[-2] != graph.truth(True):
        args += [graph.truth(True), graph.add(n.Gap(Message("no case of {} applies", owner)), (), ANY)]
    # Each branch keeps its place in the text, so that `test` can name those that no example takes.
    return graph.add(n.Cases(tuple(at for _, _, at in branches)), tuple(args), type)


def table(graph: Graph, written: s.Table, key: int, rows: list[Row], owner: str) -> int:
    apply = partial(operators.apply, graph)
    keyed = [(up_to, value, at) for up_to, value, at in rows if up_to is not None]
    limits = [operators.constant(graph, up_to) for up_to, _, _ in keyed]
    if None in limits or any(low >= high for low, high in pairwise(limit or 0.0 for limit in limits)):
        raise BadValue("a table's keys must be numbers, in rising order")
    outside = graph.add(n.Gap(Message("outside the table {}", owner)), (), ANY)
    branches = [(apply("<=", key, up_to), value, at) for up_to, value, at in keyed]
    if written.interpolated and keyed:
        branches[0] = (apply("<", key, keyed[0][0]), outside, written.at)
        for index, ((x0, y0, _), (x1, y1, at)) in enumerate(pairwise(keyed), start=1):
            with pointing_at(at):
                share = apply("/", apply("-", key, x0), apply("-", x1, x0))
                value = apply("+", y0, apply("*", apply("-", y1, y0), share))
            branches[index] = (branches[index][0], value, at)
    last_key, last, at = rows[-1]
    return cases(graph, [*branches, (graph.truth(True), last if last_key is None else outside, at)], owner)
