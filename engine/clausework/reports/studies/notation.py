"""Rules as typeset mathematics, as they are written and with no values."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import frozen

from clausework.compiler.model import Edition
from clausework.compiler.source_text import present_number, quoted
from clausework.language import syntax as s
from clausework.reports.layout import document as d
from clausework.reports.layout import maths as m
from clausework.reports.layout.maths import Math
from clausework.reports.layout.symbols import symbol
from clausework.reports.math.typeset import Typesetter
from clausework.reports.math.written import term_of
from clausework.reports.translator import Translator

_STRENGTHS = {"check": "check", "require": "limit", "advise": "advice", "gap": "not covered"}


@frozen
class Notation:
    edition: Edition
    say: Translator

    def formula(self, expr: s.Expr) -> Math:
        if isinstance(inner := expr.value if isinstance(expr, s.Cited) else expr, s.NotCovered):
            return m.word(self.say("not covered"))
        return Typesetter(self.edition.units, self.say, {}).symbols(term_of(inner))

    def blocks(self, line: s.Syntax, aside: str = "") -> Iterator[d.Block]:
        """`aside` stands with the line's first equation number."""
        say = self.say
        if ours := getattr(line, "interpretation", None):
            aside = " · ".join(filter(None, (say("our interpretation: {}", ours), aside)))
        if only := getattr(line, "only", ()):
            aside = " · ".join(filter(None, (say("For: {}", ", ".join(only)), aside)))
        match line:
            case s.Definition() | s.Fallback():
                yield from self._value(line, aside)
            case s.Check():
                title = (
                    d.Span(say(_STRENGTHS[line.strength]), "tag"),
                    " ",
                    say.words(line.text) * bool(line.condition),
                )
                forms = (self.formula(line.condition),) if line.condition else ()
                remark = "" if line.condition else say.words(line.text)
                yield d.Derivation(title, self._reference(line, aside), None, forms, self._when(line.when), remark)
            case s.Combine():
                forms = (self.formula(line.loads),)
                yield d.Derivation(say("combination"), self._reference(line, aside), None, forms, self._when(line.when))
            case s.Guard():
                guarded = (d.Span(say(line.role), "tag"), " ", symbol(line.name))
                yield d.Derivation(guarded, aside, None, (), self._when(line.when), say.words(line.text))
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
        caption = say.words(line.text) if isinstance(line, s.Definition) else say("where it is not given")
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
            assumed = ": ".join(filter(None, (self.say("Assumed"), self.say.words(inner.note))))
            return self.say("{}; or else {}", assumed, inner.other.note) if inner.other else assumed
        return self.say.words(inner.reason) if isinstance(inner, s.NotCovered | s.Unbounded) else ""
