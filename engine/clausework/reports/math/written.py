"""A formula of the rules as a term with no values, so that it is printed like a traced one."""

from __future__ import annotations

import math

from clausework.compiler.operators import FUNCTIONS
from clausework.compiler.value_types import PLAIN, TRUTH, Type, word_code
from clausework.language import syntax as s
from clausework.tracing.steps import Term
from clausework.units import pretty


def term_of(expr: s.Expr) -> Term:
    def term(op: str, *args: s.Expr, text: str = "", words: tuple[str, ...] = ()) -> Term:
        return Term(op, math.nan, TRUTH if op == "not" else PLAIN, tuple(map(term_of, args)), text, words=words)

    match expr:
        case s.Number():
            unit = pretty(expr.unit or "")
            return term("literal", text=f"{expr.digits} {unit}".strip() if expr.digits else f"[{unit}]")
        case s.Word():
            return Term("literal", word_code(expr.word), Type("choice", choices=(expr.word,)), text=expr.word)
        case s.Name():
            return term("literal", text="π") if expr.name == "pi" else term("symbol", text=expr.name)
        case s.Under():
            return term("symbol", text=f"{expr.force} under {expr.load}")
        case s.Among():
            return term("is", expr.value, words=expr.words)
        case s.Operation():
            return term(expr.operator, *expr.operands)
        case s.Call(function="given", arguments=(s.Name() as fact,)):
            return term("given", text=fact.name)
        case s.Call():
            return term(expr.function if expr.function in FUNCTIONS else "call", *expr.arguments, text=expr.function)
        case s.Aggregate():
            general = tuple(term_of(each) for each in (expr.value, expr.where) if each)
            return Term(
                "reduce", math.nan, PLAIN, general=general, words=(expr.function, "other " * expr.others + expr.over)
            )
        case s.Root():
            op = "root" if expr.function == "root" else "sampled"
            return term(op, s.Name(expr.at, expr.variable), expr.residual, expr.low, expr.high, text=expr.function)
        case s.Solution():
            names = (s.Name(each.at, each.name) for each in expr.unknowns)
            sides = (side for equation in expr.equations for side in equation.operands)
            return term("solve", *names, *sides, *(end for each in expr.unknowns for end in (each.low, each.high)))
        case s.Cited() | s.Assume():
            return term_of(expr.value)
        case s.Unbounded():
            return Term("unbounded", math.inf, PLAIN)
    return term("gap")
