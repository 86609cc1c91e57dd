"""One subject's calculation as text: each step in symbols, then numbers, then its result."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain

from clausework.compiler.operators import RELATIONS
from clausework.evaluation.value_text import format_value
from clausework.number_text import format_quantity
from clausework.reports.deduplicate import alike_together, by_need, inputs_in_order
from clausework.reports.grouped_messages import ADVICE, check_ratio, guess_lines
from clausework.reports.math.plain_text import PlainText
from clausework.reports.text.summary import heading
from clausework.reports.text.terminal import WIDTH, columns, harmless, styled, titled, wrapped
from clausework.results.calculation import Calculation, Working
from clausework.results.run import Results, shown_ratio
from clausework.tracing.steps import Step, Term
from clausework.units import LENGTH

_INSET = "    "


def explanation_text(calculation: Calculation, results: Results, colour: bool = False) -> str:
    subject, writer = calculation.subject, _Writer(results.units, colour)
    name = harmless(f"{subject.id}: {subject.kind.replace('_', ' ')} {subject.section or ''}".strip())
    verdict = styled(subject.verdict, subject.verdict, colour)
    lines = [*heading(results, colour), f"{styled(name, 'heading', colour)}, {verdict}, ratio {shown_ratio(subject)}"]
    lines += writer.statics(calculation.statics)
    for working in calculation.workings:
        lines += ["", *writer.working(working)]
    notes: dict[str, list[str]] = {
        "Rests on": list(guess_lines(subject)),
        "Not checked": [reason for check in subject.checks if not check._rule for reason in check.reasons],
        "Does not apply": writer.skipped(calculation),
        "Warnings": list(subject.warnings),
        "Assumed": list(subject.assumptions),
        "Given but not used": [", ".join(subject.unused)] if subject.unused else [],
    }
    lines += titled({title: [*chain(*map(wrapped, entries))] for title, entries in notes.items()}, colour)
    return "\n".join([*lines, ""])


class _Writer:
    def __init__(self, units: str, colour: bool) -> None:
        self._units = units
        self._colour = colour
        self._symbols, self._numbers = PlainText(units).symbols, PlainText(units).numbers

    def statics(self, steps: tuple[Step, ...]) -> list[str]:
        if not steps:
            return []
        worked = [line for step in steps for line in self._steps(step)]
        return ["", styled("Statics", "heading", self._colour), *self._inputs(inputs_in_order(steps)), "", *worked]

    def working(self, working: Working) -> list[str]:
        result = working.result
        title = harmless(f"{result.citation} {result.title}".strip() + " (inferred)" * result.inferred)
        lines = [styled(title, "heading", self._colour)]
        if result._cited:
            lines += wrapped(f"source: {'; '.join(result._cited.sources)}")
        if result._rule and result._rule.interpretation:
            lines += wrapped(f"our interpretation: {result._rule.interpretation}")
        row = [f"combination {result.combination}"] if result.combination else []
        row += [f"at {format_quantity(result._station, LENGTH, self._units)}"] if result._station >= 0 else []
        lines += wrapped(" ".join(row)) if row else []
        lines += self._since(working.applies, "applies since", "  ")
        if inputs := inputs_in_order(working.steps):
            lines += ["", *self._inputs(inputs)]
        worked = [line for group in alike_together(working.steps) for line in self._steps(*group)]
        return [*lines, *[""] * bool(worked), *worked, "", *self._conclusion(working)]

    def _since(self, terms: Iterable[Term], opening: str, indent: str) -> list[str]:
        """On one line if they fit, and otherwise one to a line."""
        if not (said := list(dict.fromkeys(map(self._ground, terms)))):
            return []
        if len(whole := f"{indent}{opening} {' and '.join(said)}") <= WIDTH:
            return [harmless(whole)]
        return [line for n, each in enumerate(said) for line in wrapped(f"{'and' if n else opening} {each}", indent)]

    def _ground(self, term: Term) -> str:
        symbols = self._symbols(term)
        numbers = self._numbers(term.with_sides_worked() if term.op in RELATIONS else term)
        if not term.value:
            return f"it is unknown whether {symbols}"
        if term.op == "is":
            return f"{self._symbols(term.args[0])} is {self._numbers(term.args[0])}"
        if term.op == "given":
            return symbols if term.value > 0 else f"{term.text} is not given"
        if term.op in ("symbol", "reduce"):
            return f"{symbols} is {format_value(term.value, term.type, self._units)}"
        evident = numbers == symbols or (term.op == "==" and term.args[1].op == "literal")
        return symbols if evident else f"{symbols} ({numbers})"

    def skipped(self, calculation: Calculation) -> list[str]:
        return [
            f"{'; '.join(f'{clause.label} {clause.title}' for clause in clauses)}: only if {' or '.join(needs)}"
            for needs, clauses in by_need(calculation.skipped, self._symbols).items()
        ]

    def _result(self, step: Step) -> str:
        return step.entry or format_value(step.value, step.type, self._units)

    def _inputs(self, steps: list[Step]) -> list[str]:
        """A combined force gets a line for each load case."""
        rows = [
            [f"{step.name} = {self._result(step)}", str(step.note or step.text or ""), step.source] for step in steps
        ]
        table = columns([["", "", ""], *([harmless(cell) for cell in row] for row in rows)], indent="  ")[1:]
        lines = []
        for line, step in zip(table, steps, strict=True):
            lines.append(line)
            for index, share in enumerate(step.shares):
                force = format_value(share.value, step.type, self._units)
                product = f"{share.factor:g} × {f'({force})' if share.value < 0 else force}"
                lines += wrapped(f"{'+' if index else '='} {product} ({share.case}, {share.origin})", _INSET)
        return lines

    def _steps(self, step: Step, *alike: Step) -> list[str]:
        """Parts that are worked `alike` get their numbers only."""
        if step.formula is None or step.is_input:
            return []
        cited = [step.clause.label] if step.clause else []
        cited += [f"{'using ' * step.partly}eq. {step.equation}"] if step.equation else []
        cited += [f"our interpretation: {step.interpretation}"] * bool(step.interpretation)
        cited += ["inferred"] * step.inferred + [f"default: {step.note}" if step.note else "default"] * step.assumed
        caption = " ".join(filter(None, (str(step.text or step.name), f"[{', '.join(cited)}]" * bool(cited))))
        lines = [styled(line, "faint", self._colour) for line in wrapped(caption)]
        lines += self._since(step.reasons, "since", _INSET)
        lines += self._chain(step, [self._symbols, self._numbers])
        return [*lines, *(line for each in alike for line in self._chain(each, [self._numbers]))]

    def _chain(self, step: Step, writers: list[Callable[[Term], str]]) -> list[str]:
        result, formula = self._result(step), step.formula
        if formula and formula.op in ("gap", "unbounded"):
            return wrapped(f"{step.name} = {result}: {formula.text}", _INSET)
        forms = [write(formula) for write in writers] if formula and step.is_worked else []
        first, *rest = dict.fromkeys([*forms, result])
        if len(whole := " = ".join([_INSET + step.name, first, *rest])) <= WIDTH:
            return [harmless(whole)]
        hanging = _INSET + " " * (len(step.name) + 1)
        later = (line for form in rest for line in wrapped(f"= {form}", hanging))
        return [*wrapped(f"{step.name} = {first}", _INSET), *later]

    def _conclusion(self, working: Working) -> list[str]:
        result, lines = working.result, self._since(working.conditions, "since", "  ")
        if working.comparison and (finding := working.finding):
            forms = [self._symbols(working.comparison)]
            if result.verdict != "incomplete":
                worked = finding.with_sides_worked() if finding.op in RELATIONS else finding
                forms += [self._numbers(finding), self._numbers(worked)]
            for form in dict.fromkeys(forms):
                lines += wrapped(form)
        ratio = f"ratio {check_ratio(result)}: " if result.strength == "check" and result._score >= 0 else ""
        verdict = styled(result.verdict, result.verdict, self._colour)
        if result.strength == "advise":
            verdict = ADVICE[result.verdict]
        return [*lines, f"  {ratio}{verdict}", *(line for reason in result.reasons for line in wrapped(reason, "    "))]
