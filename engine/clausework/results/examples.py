"""Runs the examples that stand beside the clauses."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve, frozen

from clausework.compiler.graph import PLAIN, TRUTH
from clausework.compiler.model import Example, Expectation, Program
from clausework.errors import InputError, listed
from clausework.evaluation.run import evaluating
from clausework.evaluation.value_text import format_value
from clausework.inputs.facts.entries import Lookup
from clausework.inputs.settings import Inputs
from clausework.inputs.tables.records import RecordTable
from clausework.language.diagnostics import Span
from clausework.preparation.job import Basis, prepare
from clausework.results.records import SubjectResult
from clausework.results.run import Results
from clausework.tracing.branches import Branch, taken_branches, written_branches
from clausework.tracing.steps import Step, Term, blank_step
from clausework.tracing.tracer import Position, Tracer

_ID = "example"


@frozen
class ExampleResult:
    """An example passes when it has no `failures`."""

    title: str
    clause: str | None
    place: str
    failures: tuple[str, ...]


class ExampleResults(list[ExampleResult]):
    """One pack's examples. `branches` counts its branches as written, and `unreached` are those that none takes."""

    branches = 0
    unreached: tuple[Branch, ...] = ()


def run_examples(basis: Basis, lookup: Lookup) -> ExampleResults:
    taken: set[Span] = set()
    results = ExampleResults(
        ExampleResult(
            example.title,
            example.clause.number if example.clause else None,
            str(example.place),
            tuple(_failures(example, program, basis, lookup, taken)),
        )
        for program in basis.edition.subjects.values()
        for example in program.examples
    )
    written = written_branches(basis.edition)
    results.branches, results.unreached = len(written), tuple(each for at, each in written.items() if at not in taken)
    return results


def results_of(example: Example, program: Program, basis: Basis, lookup: Lookup) -> Results:
    given, inputs = dict(example.given), Inputs()
    basis = evolve(basis, method=str(given.pop("method", basis.method)))
    table = RecordTable(example.place.file, program.kind, lambda _: example.place.line or 0, inputs.problems)
    table.add({"id": _ID, **given}, ())
    inputs.tables.append(table.table())
    return Results(prepare(inputs, basis, lookup))


def _failures(example: Example, program: Program, basis: Basis, lookup: Lookup, taken: set[Span]) -> Iterator[str]:
    if example.given.get("method", basis.method) not in basis.edition.methods:
        yield f"this edition's method is {listed(basis.edition.methods, 'or')}"
        return
    try:
        results = results_of(example, program, basis, lookup)
    except InputError as error:
        yield from (f"{problem.context}: {problem.message}".removeprefix(": ") for problem in error.problems)
        return
    expected = [each.value for each in example.expectations if isinstance(each.value, int)]
    taken.update(taken_branches(results._find(_ID)[0].design, expected))
    for expectation in example.expectations:
        if found := _mismatch(expectation, results):
            yield f"expected {expectation.text}, but {found}"


def _mismatch(expectation: Expectation, results: Results) -> str:
    subject, expected = results[_ID], expectation.expected
    if isinstance(expectation.value, str):
        checks = [check for check in subject.checks if expectation.value == "verdict" or check.ratio == subject.ratio]
        deciding = [check for check in checks if expectation.value == "ratio" or check.verdict == subject.verdict]
        cited = {pair for check in deciding for pair in (("clause", check.clause), ("eq", check.equation))}
        if expectation.value == "verdict" and subject.verdict != expected:
            return f"it is {subject.verdict}{_why(subject)}"
        value, type = subject.ratio if subject.ratio is not None else float("nan"), PLAIN
    else:
        value, cited = _traced(expectation.value, results)
        type = results._find(_ID)[0].design.program.nodes[expectation.value].type
    close = isinstance(expected, float) and abs(value - expected) <= (expectation.tolerance + 1e-9) * abs(expected)
    if not (close or isinstance(expected, str) or (type == TRUTH and value > 0)):
        return f"it is {format_value(value, type, results.units, 5)}{_why(subject) if value != value else ''}"
    if expectation.cited and expectation.cited not in cited:
        what = expectation.cited[0]
        labels = sorted(label for kind, label in cited if kind == what and label)
        return f"it comes by {what} {listed(labels)}" if labels else f"no {what} is cited for it"
    return ""


def _why(subject: SubjectResult) -> str:
    reasons = dict.fromkeys(reason for check in subject.checks for reason in check.reasons)
    return f" ({'; '.join(reasons)})" if reasons else ""


def _traced(index: int, results: Results) -> tuple[float, set[tuple[str, str | None]]]:
    """A value on the subject's governing row, with the clauses and equations that govern it."""
    kind, subject = results._find(_ID)
    tracer, at = Tracer(kind.design, subject, results._job.origins, results.units), Position()
    governing = kind.record(subject).governing
    if governing and governing._rule:
        outcome = kind.outcomes[governing._rule]
        tracer.select(int(outcome.combination[subject]))
        at = Position(station=int(outcome.station[subject]))
    with evaluating():
        top = blank_step()
        top.formula = tracer.term(index, at, top)
        steps: dict[Step, None] = {}
        _governing_steps(Term("symbol", 0.0, TRUTH, step=top), steps)
    cited = {("eq", step.equation) for step in steps}
    return top.formula.value, cited | {("clause", step.clause.number) for step in steps if step.clause}


def _governing_steps(term: Term, found: dict[Step, None]) -> None:
    if term.step and term.step not in found:
        found[term.step] = None
        if term.step.formula:
            _governing_steps(term.step.formula, found)
    for arg in term.args:
        if term.op not in ("min", "max") or arg.value == term.value:
            _governing_steps(arg, found)
