"""A traced formula as typeset mathematics, in symbols or in numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping

from attrs import evolve, frozen

from clausework.compiler.graph import Type
from clausework.compiler.operators import RELATIONS
from clausework.evaluation.value_text import format_value
from clausework.number_text import SIGNIFICANT_FIGURES
from clausework.reports.layout import maths as m
from clausework.reports.layout.maths import Math
from clausework.reports.layout.symbols import symbol
from clausework.reports.math.rounding import figures_needed, is_substituted_whole
from clausework.reports.translator import Translator
from clausework.tracing.steps import Step, Term


@frozen
class Typesetter:
    """A symbol links to its step if that has one of the `anchors`."""

    units: str
    translator: Translator
    anchors: Mapping[Step, str]
    _numbers: bool = False
    _figures: int = SIGNIFICANT_FIGURES

    def symbols(self, term: Term) -> Math:
        return self._set(term)

    def numbers(self, term: Term) -> Math:
        return evolve(self, numbers=True, figures=figures_needed(term, self.units))._set(term)

    def value(self, value: float, type: Type) -> Math:
        text = format_value(value, type, self.units, self._figures)
        if type.kind == "truth" or math.isnan(value):
            return m.word(self.translator(text))
        return m.word(text) if type.kind == "choice" else m.quantity(text)

    def statement(self, term: Term) -> Math:
        """One of a condition's grounds, with each side's value: `λ = 45.5 ≤ Cc = 134.2`."""
        if not term.value:
            return self._set(term)
        if term.op in RELATIONS:
            values = self.sides(term).parts[::2]
            sides = [
                self._set(side) if side.op == "literal" else _equation(self._set(side), value)
                for side, value in zip(term.args, values, strict=True)
            ]
            if term.op == "==":
                sides[0] = self._set(term.args[0])
            return m.joined(sides, m.operator(m.SIGNS[term.op]), m.RELATION)
        if term.op == "given":
            return self._given(term, term.value > 0)
        shown = term.args[0] if term.op == "is" else term
        return _equation(m.within(self._set(shown), m.SUM), self.value(shown.value, shown.type))

    def sides(self, comparison: Term) -> Math:
        return self.numbers(comparison.with_sides_worked())

    def _given(self, term: Term, given: bool) -> Math:
        return m.row(symbol(term.text), m.SPACE, m.word(self.translator("given" if given else "not given")))

    def _among(self, term: Term, negated: bool) -> Math:
        return m.among(self._set(term.args[0]), term.text.split(" or "), negated)

    def _set(self, term: Term) -> Math:
        op, args = term.op, term.args
        if self._numbers and is_substituted_whole(term):
            return self.value(term.value, term.type)
        match op:
            case "literal":
                return m.quantity(term.text) if term.type.kind == "number" else self.value(term.value, term.type)
            case "symbol":
                anchor = self.anchors.get(term.step) if term.step else None
                name = symbol(term.text)
                return m.linked(name, anchor) if anchor else name
            case "gap" | "unbounded":
                return self.value(term.value, term.type)
            case "given":
                return self._given(term, True)
            case "is":
                return self._among(term, False)
            case "not" if args[0].op in ("is", "given"):
                return self._among(args[0], True) if args[0].op == "is" else self._given(args[0], False)
            case "not" if args[0].op == "symbol":
                return _equation(self._set(args[0]), self.value(-1, term.type))
            case "not":
                return m.row(m.word(self.translator("not")), m.SPACE, m.within(self._set(args[0]), m.ATOM))
            case "and" | "or":
                binding = m.AND if op == "and" else m.OR
                return m.joined(
                    (m.within(self._set(arg), binding) for arg in args), m.operator(self.translator(op)), binding
                )
            case "at":
                return m.row(m.within(self._set(args[0]), m.ATOM), m.fenced(self._set(args[1])))
            case "root":
                residual = _equation(self._set(args[1]), m.number("0"))
                return m.row(symbol(args[0].text), m.operator(self.translator("where")), residual, binding=m.OR)
            case "reduce":
                return self._reduced(term)
        return m.applied("<=" if op == "ratio" else op, [self._set(arg) for arg in args])

    def _reduced(self, term: Term) -> Math:
        function, _, over = term.text.partition(" ")
        if self._numbers and len(term.items) == 1 and term.args:
            return self._set(term.args[0])
        if not self._numbers and term.general:
            return m.reduction(function, over, [*map(self._set, term.general)], self.translator("where"))
        if not term.items:
            return self.value(term.value, term.type)
        items = [self.value(item, term.type) for item in term.items]
        if function != "sum":
            return m.applied(function, items)
        return m.joined([m.within(item, m.PRODUCT) for item in items], m.operator("+"), m.SUM)


def _equation(left: Math, right: Math) -> Math:
    return left if left == right else m.row(left, m.operator("="), right, binding=m.RELATION)
