"""One value of a subject's calculation, by its name."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from clausework.errors import InputError, Problem, did_you_mean
from clausework.evaluation.run import evaluating
from clausework.evaluation.value_text import format_value
from clausework.results.calculation import Calculation, calculate
from clausework.results.run import Results
from clausework.tracing.steps import Step, blank_step, steps_behind
from clausework.tracing.tracer import Position, Tracer
from clausework.units import as_quantity


def value_of(results: Results, id: str, name: str, clause: str | None) -> Any:
    calculation = calculate(results, id, clause)
    steps = list(_steps(calculation))
    step = next((step for step in steps if step.name == name), None) or _unworked(results, id, name, calculation)
    if step is None:
        known = dict.fromkeys([*(step.name for step in steps), *results._find(id)[0].design.program.names])
        raise InputError(Problem(f"the calculation of `{id}` has no value `{name}`", hint=did_you_mean(name, known)))
    if step.type.kind == "truth":
        return None if math.isnan(step.value) or not step.value else step.value > 0
    if math.isnan(step.value):
        return None
    if step.type.dimension is not None:
        return as_quantity(step.value, step.type.dimension)
    return (
        step.entry or format_value(step.value, step.type, results.units) if step.type.kind != "number" else step.value
    )


def _steps(calculation: Calculation) -> Iterator[Step]:
    """A value may differ from check to check, so those of the largest ratio come first."""
    seen: set[Step] = set()
    for working in sorted(calculation.workings, key=lambda each: -(each.result.ratio or 0)):
        terms = [*filter(None, [working.comparison]), *working.conditions, *working.applies]
        yield from steps_behind(terms, seen)
    yield from calculation.statics


def _unworked(results: Results, id: str, name: str, calculation: Calculation) -> Step | None:
    """A value that no check needed, on the row of the largest ratio."""
    kind, subject = results._find(id)
    if (index := kind.design.program.names.get(name)) is None:
        return None
    tracer, at = Tracer(kind.design, subject, results._job.origins, results.units), Position()
    largest = max(calculation.workings, key=lambda each: each.result.ratio or 0, default=None)
    if largest and largest.result._rule:
        outcome = kind.outcomes[largest.result._rule]
        tracer.select(int(outcome.combination[subject]))
        at = Position(station=int(outcome.station[subject]))
    with evaluating():
        return tracer.term(index, at, blank_step()).step
