"""What a formula means, whatever its layout, its wording, its units and the order of what commutes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from attrs import fields

from clausework.compiler.declarations import measure
from clausework.language import syntax as s

_COMMUTING = ("+", "*", "and", "or", "min", "max", "hypot", "==", "!=")
_MIRRORED = {">": "<", ">=": "<="}
_FIGURES = 12
# Fields that say where a rule is printed or how it is named, and not what it does.
_LABELS = ("equation", "inferred", "citing", "parameters", "local", "fallback")


def meaning(node: object, parameters: Sequence[str] = ()) -> str:
    """Equal for two pieces of syntax that compute the same."""

    def of(inner: object) -> str:
        return meaning(inner, parameters)

    match node:
        case s.Number():
            value, type = measure(node)
            return f"{value:.{_FIGURES}g} {type}" if value else "0"
        case s.Name() if node.name in parameters:
            return f"#{parameters.index(node.name)}"
        case s.Cited():
            return of(node.value)
        case s.Definition():
            return meaning(node.body, node.parameters or ())
        case s.Among():
            return _applied("is", [of(node.value), *sorted(node.words)])
        case s.Operation(operator=op) if op in _MIRRORED:
            return _applied(_MIRRORED[op], map(of, reversed(node.operands)))
        case s.Operation(operator="*" | "/" | "+" | "-" as op):
            signs = "*/" if op in "*/" else "+-"
            return _applied(signs, sorted(signs[inverse] + of(term) for inverse, term in _terms(node, signs)))
        case s.Operation(operator=op, operands=args) | s.Call(function=op, arguments=args):
            return _applied(op, sorted(map(of, _flat(op, args))) if op in _COMMUTING else map(of, args))
        case s.Syntax():
            kept = (each.name for each in fields(node.__class__) if each.eq and each.name not in _LABELS)
            return _applied(node.__class__.__name__, (of(getattr(node, name)) for name in kept))
        case tuple():
            return _applied("", map(of, node))
        case frozenset():
            return _applied("", sorted(node))
    return "" if isinstance(node, s.Text) or node is None else repr(node)


def _applied(name: str, arguments: Iterable[str]) -> str:
    return f"{name}({','.join(arguments)})"


def _terms(expr: s.Expr, signs: str, inverse: bool = False) -> Iterator[tuple[bool, s.Expr]]:
    if isinstance(expr, s.Operation) and expr.operator in tuple(signs):
        left, right = expr.operands
        yield from _terms(left, signs, inverse)
        yield from _terms(right, signs, inverse != (expr.operator == signs[1]))
    else:
        yield inverse, expr


def _flat(op: str, args: Sequence[s.Expr]) -> Iterator[s.Expr]:
    for arg in args:
        if isinstance(arg, s.Operation) and arg.operator == op and op in ("and", "or"):
            yield from _flat(op, arg.operands)
        else:
            yield arg
