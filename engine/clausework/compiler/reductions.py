"""Formulas that reach across a subject's parts, or along its stations."""

from __future__ import annotations

from clausework.compiler import nodes as n
from clausework.compiler import operators
from clausework.compiler.graph import Graph
from clausework.compiler.nodes import OTHER_PART, PART, ROW, STATION, SUBJECT
from clausework.compiler.scope import Scope
from clausework.compiler.value_types import PLAIN, TRUTH, Type
from clausework.errors import BadValue, did_you_mean, listed
from clausework.units import LENGTH

_ON_NUMBERS = ("sum", "min", "max")
_ON_TRUTHS = ("all", "any")
SEARCHES = {"best_chain": ("a gain", "the cost of a link", "an order"), "cluster": ("whether two parts are linked",)}


def reduce(graph: Graph, scope: Scope, function: str, value: int, chosen: int, over: str, others: bool) -> int:
    type = graph[value].type
    if function not in (*_ON_NUMBERS, *_ON_TRUTHS):
        raise BadValue(f"`{function}` does not take `over`", f"{listed(_ON_NUMBERS + _ON_TRUTHS)} do")
    if function in _ON_TRUTHS:
        operators.need(type, TRUTH, f"`{function}`")
    elif type.kind != "number":
        raise BadValue(f"`{function}` works on numbers, and this is {type}")
    args = (value, chosen)
    if over == STATION:
        if function == "sum" or others:
            raise BadValue("stations take min, max, all and any")
        return graph.add(n.Reduction(function, over), args, type, SUBJECT | ROW)
    reduction = n.Reduction(function, scope.prefix + over, others, _is_optional(scope, over))
    if others:
        return graph.add(reduction, args, type, SUBJECT | PART, reduction.over, drop=OTHER_PART)
    if (graph[value].level | graph[chosen].level) & OTHER_PART:
        raise BadValue("this still speaks of `other`", f"reduce that first: min(... over other {over})")
    return graph.add(reduction, args, type, SUBJECT, reduction.over, drop=PART)


def count(graph: Graph, scope: Scope, over: str) -> int:
    if over == STATION:
        return graph.add(n.Count(over), (), PLAIN, SUBJECT | ROW)
    return graph.add(n.Count(scope.prefix + over, _is_optional(scope, over)), (), PLAIN, SUBJECT)


def other(graph: Graph, value: int) -> int:
    node = graph[value]
    if not node.level & PART or node.level & OTHER_PART:
        raise BadValue("`other` takes a value of a part, such as other(hole.x)")
    return graph.add(n.Other(), (value,), node.type, level=OTHER_PART, drop=PART)


def search(graph: Graph, function: str, args: tuple[int, ...]) -> int:
    """A number for each part, found from all the parts and the links between them."""
    if len(args) != len(SEARCHES[function]):
        raise BadValue(f"`{function}` takes {listed(SEARCHES[function])}")
    nodes = [graph[arg] for arg in args]
    if function == "cluster":
        operators.need(nodes[0].type, TRUTH, "`cluster`")
    else:
        gain, cost, order = nodes
        if any(node.type.kind != "number" for node in nodes):
            raise BadValue(f"`{function}` works on numbers")
        operators.alike([gain.type, cost.type], "take the difference of")
        if (gain.level | order.level) & OTHER_PART:
            raise BadValue("only the cost of a link may speak of `other`")
    part = next((node.part for node in nodes if node.part), "")
    if not part:
        raise BadValue(f"`{function}` takes values of a part, such as hole.x")
    return graph.add(n.Search(function), args, PLAIN, level=SUBJECT | PART, part=part, drop=OTHER_PART)


def at(graph: Graph, value: int, station: int) -> int:
    operators.need(graph[station].type, Type("number", LENGTH), "the station of `at`")
    if graph[value].type.kind != "number" or graph[value].part or graph[station].part:
        raise BadValue("`at` reads a subject's number at a station, as in at(Mx, L / 4)")
    return graph.add(n.At(), (value, station), graph[value].type, level=SUBJECT | ROW)


def _is_optional(scope: Scope, part: str) -> bool:
    if part not in scope.parts:
        raise BadValue(f"a {scope.kind} has no part `{part}`", did_you_mean(part, [*scope.parts, STATION]))
    return scope.parts[part].optional
