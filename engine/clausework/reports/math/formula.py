"""A traced formula as one line of text, in symbols or in numbers."""

from __future__ import annotations

from attrs import frozen

from clausework.evaluation.value_text import format_value
from clausework.number_text import SIGNIFICANT_FIGURES
from clausework.reports.math.rounding import is_substituted_whole
from clausework.tracing.steps import Term

_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(9)
_INFIX = {
    "or": (" or ", _OR),
    "and": (" and ", _AND),
    **{op: (f" {sign} ", _RELATION) for op, sign in zip(("<", "<=", ">", ">=", "==", "!="), "<≤>≥=≠", strict=True)},
    "ratio": (" ≤ ", _RELATION),
    "+": (" + ", _SUM),
    "-": (" - ", _SUM),
    "*": (" × ", _PRODUCT),
    "/": (" / ", _PRODUCT),
}
_RAISED = {"2": "²", "3": "³", "4": "⁴"}


@frozen
class Formula:
    units: str
    numbers: bool
    figures: int = SIGNIFICANT_FIGURES

    def write(self, term: Term) -> str:
        return self._written(term)[0]

    def _shown(self, value: float, term: Term) -> str:
        return format_value(value, term.type, self.units, self.figures)

    def _within(self, term: Term, loosest: int) -> str:
        text, binding = self._written(term)
        return text if binding >= loosest else f"({text})"

    def _value(self, text: str) -> tuple[str, int]:
        return text, _SUM if text.startswith("-") else _SIGNED if " " in text and text[0] != "[" else _ATOM

    def _written(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        if self.numbers and is_substituted_whole(term):
            return self._value(self._shown(term.value, term))
        if op in _INFIX:
            sign, binding = _INFIX[op]
            rest = binding + (op in ("-", "/"))
            return sign.join([self._within(args[0], binding), *(self._within(arg, rest) for arg in args[1:])]), binding
        match op:
            case "literal":
                return self._value(term.text)
            case "symbol":
                return term.text, _ATOM
            case "given":
                return f"{term.text} is given", _RELATION
            case "gap" | "unbounded":
                return "∞" if op == "unbounded" else "unknown", _ATOM
            case "is":
                return f"{self.write(args[0])} is {term.text}", _RELATION
            case "not" if args[0].op in ("is", "given"):
                return self.write(args[0]).replace(" is ", " is not ", 1), _RELATION
            case "not":
                return f"not {self._within(args[0], _ATOM)}", _NOT
            case "neg":
                return f"-{self._within(args[0], _SIGNED)}", _SUM
            case "^":
                exponent = self._within(args[1], _ATOM)
                return self._within(args[0], _ATOM) + _RAISED.get(exponent, f"^{exponent}"), _POWER
            case "abs":
                return f"|{self.write(args[0])}|", _ATOM
            case "reduce":
                return self._reduced(term), _ATOM
            case "root":
                return f"the {args[0].text} at which {self.write(args[1])} = 0", _OR
        return f"{'√' if op == 'sqrt' else op}({', '.join(map(self.write, args))})", _ATOM

    def _reduced(self, term: Term) -> str:
        function, _, over = term.text.partition(" ")
        if self.numbers and len(term.items) == 1 and term.args:
            return self._within(term.args[0], _ATOM)
        if not self.numbers and term.general:
            each, *test = map(self.write, term.general)
            return f"{function}({' where '.join([f'{each} over each {over}', *test])})"
        if not term.items:
            return self._shown(term.value, term)
        return f"{function}({', '.join(self._shown(item, term) for item in term.items)})"
