"""Rules as typeset mathematics, as they are written and with no values."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import frozen

from clausework.compiler.model import Edition
from clausework.compiler.operators import FUNCTIONS
from clausework.compiler.source_text import present_number, quoted
from clausework.language import syntax as s
from clausework.reports.layout import document as d
from clausework.reports.layout import maths as m
from clausework.reports.layout.maths import Math
from clausework.reports.layout.symbols import symbol
from clausework.reports.translator import Translator
from clausework.units import pretty

_STRENGTHS = {"check": "check", "require": "limit", "advise": "advice", "gap": "not covered"}


@frozen
class Notation:
    edition: Edition
    say: Translator

    def formula(self, expr: s.Expr) -> Math:
        match expr:
            case s.Number():
                unit = pretty(expr.unit or "")
                return m.quantity(f"{expr.digits} {unit}".strip() if expr.digits else f"[{unit}]")
            case s.Word():
                return m.word(expr.word)
            case s.Name():
                return m.number("π") if expr.name == "pi" else symbol(expr.name)
            case s.Under():
                return symbol(f"{expr.force} under {expr.load}")
            case s.Among():
                return m.among(self.formula(expr.value), expr.words, negated=False)
            case s.Operation():
                return self._operation(expr)
            case s.Call(function="given", arguments=(fact,)):
                return m.row(self.formula(fact), m.SPACE, m.word(self.say("given")))
            case s.Call():
                args = [self.formula(argument) for argument in expr.arguments]
                if expr.function in FUNCTIONS:
                    return m.applied(expr.function, args)
                return m.row(symbol(expr.function), m.listing(args), binding=m.POWER)
            case s.Aggregate():
                inner = [self.formula(each) for each in (expr.value, expr.where) if each]
                return m.reduction(expr.function, "other " * expr.others + expr.over, inner, self.say("where"))
            case s.Root():
                span = m.listing([self.formula(expr.low), self.formula(expr.high)], "[]")
                zero = (m.operator(self.say("where")), self.formula(expr.residual), m.operator("="), m.number("0"))
                return m.row(symbol(expr.variable), m.operator("∈"), span, *zero, binding=m.OR)
            case s.Cited() | s.Assume():
                return self.formula(expr.value)
        return m.number("∞") if isinstance(expr, s.Unbounded) else m.word(self.say("not covered"))

    def _operation(self, expr: s.Operation) -> Math:
        op, first = expr.operator, expr.operands[0]
        if op == "not" and isinstance(first, s.Among):
            return m.among(self.formula(first.value), first.words, negated=True)
        args = [self.formula(operand) for operand in expr.operands]
        if op == "not":
            return m.row(m.word(self.say("not")), m.SPACE, m.within(args[0], m.ATOM))
        if op in ("and", "or"):
            # `and` within `or` keeps its brackets, so that no reader need know which binds tighter.
            nested = (getattr(operand, "operator", "") == op for operand in expr.operands)
            parts = [arg if same else m.within(arg, m.RELATION) for arg, same in zip(args, nested, strict=True)]
            return m.joined(parts, m.operator(self.say(op)), m.AND if op == "and" else m.OR)
        return m.applied(op, args)

    def blocks(self, line: s.Syntax, aside: str = "") -> Iterator[d.Block]:
        """`aside` stands with the line's first equation number."""
        say = self.say
        match line:
            case s.Definition() | s.Fallback():
                yield from self._value(line, aside)
            case s.Check():
                title = (d.Span(say(_STRENGTHS[line.strength]), "tag"), " ", say.text(line.text) * bool(line.condition))
                forms = (self.formula(line.condition),) if line.condition else ()
                remark = "" if line.condition else say.text(line.text)
                yield d.Derivation(title, self._reference(line, aside), None, forms, self._when(line.when), remark)
            case s.Combine():
                forms = (self.formula(line.loads),)
                yield d.Derivation(say("combination"), self._reference(line, aside), None, forms, self._when(line.when))
            case s.Guard():
                guarded = (d.Span(say(line.role), "tag"), " ", symbol(line.name))
                yield d.Derivation(guarded, aside, None, (), self._when(line.when), say.text(line.text))
            case s.Example():
                pass
            case _:
                yield d.Paragraph((d.Span(quoted(line, self.edition), "code"), " ", d.Span(aside, "faint")))

    def _when(self, condition: s.Expr | None) -> tuple[tuple[str, Math], ...]:
        return ((self.say("when"), self.formula(condition)),) if condition else ()

    def _reference(self, cited: s.Syntax, aside: str) -> d.Content:
        label = getattr(cited, "equation", None)
        number = self.say("eq. {}", present_number(label, cited, self.edition)) if label else ""
        marks = [d.Span(self.say("inferred"), "tag")] * getattr(cited, "inferred", False)
        return " · ".join(filter(None, (number, aside))), " ", *marks

    def _value(self, line: s.Definition | s.Fallback, aside: str) -> Iterator[d.Block]:
        say, left, body = self.say, symbol(line.name), line.body
        caption = say.text(line.text) if isinstance(line, s.Definition) else say("where it is not given")
        if isinstance(line, s.Definition) and line.parameters:
            left = m.row(left, m.listing(map(symbol, line.parameters)))
        branches: list[tuple[Math | None, s.Expr]] = [(None, body)]
        if isinstance(body, s.Cases):
            branches = [(self.formula(test) if test else None, result) for test, result in body.branches]
        elif isinstance(body, s.Table):
            sign, key = "==" if body.interpolated else "<=", self.formula(body.key)
            branches = [(m.applied(sign, [key, self.formula(at)]) if at else None, each) for at, each in body.rows]
            caption += f" ({say('interpolated')})" * body.interpolated
        for number, (test, result) in enumerate(branches):
            opening = say("otherwise") if test is None else say("or else, when") if number else say("when")
            conditions = ((opening, test or m.row()),) if isinstance(body, s.Cases | s.Table) else ()
            reference = self._reference(result, "" if number else aside)
            forms = (self.formula(result),)
            yield d.Derivation("" if number else caption, reference, left, forms, conditions, self._remark(result))

    def _remark(self, result: s.Expr) -> str:
        inner = result.value if isinstance(result, s.Cited) else result
        if isinstance(inner, s.Assume):
            return ": ".join(filter(None, (self.say("Assumed"), self.say.text(inner.note))))
        return self.say.text(inner.reason) if isinstance(inner, s.NotCovered | s.Unbounded) else ""
