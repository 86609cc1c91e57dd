"""Why one subject's result differs between two editions: the values at which their calculations part."""

from __future__ import annotations

import math
from collections.abc import Iterator

from attrs import asdict, frozen

from clausework.compiler import nodes as n
from clausework.compiler.value_types import TRUTH
from clausework.evaluation.run import evaluating
from clausework.evaluation.scoring import VERDICTS
from clausework.evaluation.value_text import format_value
from clausework.messages import Message
from clausework.results.model_comparison import worst_ratio
from clausework.results.records import CheckResult, SubjectResult
from clausework.results.run import Results
from clausework.tracing.steps import Step, Term, blank_step, steps_behind
from clausework.tracing.tracer import Position, Tracer

MOST_CAUSES = 4
SAME_VALUE = 1e-4

Side = tuple[Results, SubjectResult]


@frozen
class Reading:
    """A value under one edition, as text, with the clause that gives it. `note` is a force's combination, or
    `default`."""

    name: str
    value: str
    clause: str | None
    equation: str | None
    note: str | None = None

    @property
    def source(self) -> str:
        return " ".join(filter(None, (self.clause, self.equation and f"eq. {self.equation}", self.note)))

    def __str__(self) -> str:
        return f"{self.name} = {self.value}" + (f" ({self.source})" if self.source else "")


@frozen
class Cause:
    before: Reading
    after: Reading

    def __str__(self) -> str:
        return f"{self.before} → {self.after}"

    def to_dict(self) -> dict[str, object]:
        return asdict(self)


class _Working:
    """One check of one subject, traced."""

    def __init__(self, results: Results, id: str, check: CheckResult) -> None:
        assert check._rule is not None
        kind, subject = results._find(id)
        outcome, self._check, self._units = kind.outcomes[check._rule], check, results.units
        tracer, top = Tracer(kind.design, subject, results._job.origins, results.units), blank_step()
        tracer.select(int(outcome.combination[subject]))
        at = Position(station=int(outcome.station[subject]))
        with evaluating():
            term = tracer.term(check._rule.outcome, at, top)
            cited = tracer.term(check._rule.outcome if check._rule.citing is None else check._rule.citing, at, top)
        steps = (step for step in steps_behind([term], set()) if step.type.kind == "number")
        # Of a force's two sides, the one that acts comes last and stands.
        self.steps = {self.key(step): step for step in sorted(steps, key=lambda step: abs(step.value))}
        capacity = [step for step in steps_behind(term.args[1:2], set()) if step.type == term.args[1].type]
        self.resistance = capacity[-1] if capacity else cited.step

    def key(self, step: Step) -> str:
        """One edition may read `compression` where another reads `P`."""
        own_force = isinstance(step.op, n.Force) and not step.op.load and not step.owner
        return step.op.fact.name if own_force and isinstance(step.op, n.Force) else step.name

    def reading(self, step: Step) -> Reading:
        op, name, number = step.op, step.name, step.value
        if isinstance(op, n.Force) and name == op.fact.name and op.fact.sides:
            name, number = op.fact.sides[number < 0], abs(number)
        value = format_value(number, step.type, self._units)
        if step is self.resistance:
            return Reading(name, value, self._check._label, self._check.equation)
        note = self._check.combination if step.shares else Message("default") if step.assumed else None
        # A value that only passes another on is cited where that one is worked.
        while not step.equation and step.formula and step.formula.step and step.formula.step.clause:
            step = step.formula.step
        equation = None if step.partly else step.equation
        return Reading(name, value, step.clause.label if step.clause else None, equation, note)


def causes(before: Side, after: Side) -> tuple[Cause, ...]:
    """The check that governs the worse result is held against its namesake, or else against what governs the other."""
    worse, better = sorted((before[1], after[1]), key=_severity, reverse=True)
    if (lead := worse.governing) is None or not _traceable(lead):
        return ()
    namesakes = [check for check in better.checks if check.title == lead.title and _traceable(check)]
    match = max(namesakes, key=lambda check: check.ratio or 0, default=better.governing)
    if match is None or not _traceable(match):
        return ()
    old, new = (lead, match) if worse is before[1] else (match, lead)
    first, second = _Working(before[0], worse.id, old), _Working(after[0], worse.id, new)
    pairs = list(_partings(first, second))[:MOST_CAUSES]
    # Editions that share no formulas still each end in a resistance.
    if first.resistance and second.resistance and (first.resistance, second.resistance) not in pairs:
        pairs.append((first.resistance, second.resistance))
    found = (Cause(first.reading(one), second.reading(other)) for one, other in pairs)
    return tuple(cause for cause in found if cause.before.value != cause.after.value)


def _severity(result: SubjectResult) -> tuple[int, float]:
    return VERDICTS.index(result.verdict), worst_ratio(result) or 0.0


def _traceable(check: CheckResult) -> bool:
    return check._rule is not None and check.strength != "scope" and check.verdict != "incomplete"


def _partings(first: _Working, second: _Working) -> Iterator[tuple[Step, Step]]:
    """The values that both calculations hold and that differ, though nothing that they rest on does."""
    differing = {
        name: (one, other)
        for name, one in first.steps.items()
        if (other := second.steps.get(name))
        and (one.type, str(one.text)) == (other.type, str(other.text))
        and not math.isclose(abs(one.value), abs(other.value), rel_tol=SAME_VALUE)
    }
    for name, pair in sorted(differing.items(), key=lambda item: -_share(*item[1])):
        behind = {
            working.key(step)
            for working, top in zip((first, second), pair, strict=True)
            for step in steps_behind([Term("symbol", 0.0, TRUTH, step=top)], set())
        }
        if behind & differing.keys() == {name}:
            yield pair


def _share(one: Step, other: Step) -> float:
    return abs(abs(one.value) - abs(other.value)) / max(abs(one.value), abs(other.value))
