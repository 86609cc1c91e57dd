"""Replays one row through the graph, and writes down each step."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from attrs import evolve, frozen

from clausework.arrays import Array
from clausework.compiler.graph import OTHER_PART, PART, ROW, Node
from clausework.compiler.model import Citation, Fact
from clausework.evaluation import kernels
from clausework.evaluation.evaluator import Evaluator
from clausework.evaluation.value_text import format_value
from clausework.evaluation.view import Design, View
from clausework.inputs.tables.table import Origins
from clausework.tracing.steps import Share, Step, Term, blank_step, grounds, outdone

# A node, its other part and its part, and its station and combination if it varies with them.
_Key: TypeAlias = tuple[int, int, int, tuple[int, int] | None]
# The origin of a property, by the source of an entry that is in no catalog.
_UNLISTED = {"the model": "the model's section {}", "its dimensions": "the dimensions of {}"}


@frozen
class Position:
    """`marks` stand for the other part and the part in a formula that is only spelled out, and not worked."""

    other: int = 0
    part: int = 0
    station: int = 0
    marks: tuple[str, str] | None = None

    def along(self, axis: str, index: int) -> Position:
        moved = {"other": self.other, "part": self.part, "station": self.station} | {axis: index}
        return Position(moved["other"], moved["part"], moved["station"], self.marks)

    @property
    def labels(self) -> tuple[str, str]:
        return self.marks or (str(self.other + 1), str(self.part + 1))


def evaluator_for(design: Design, subject: int, combination: int) -> Evaluator:
    for block in design.subjects.blocks:
        position = int(np.searchsorted(block.subjects, subject))
        if position < len(block.subjects) and block.subjects[position] == subject:
            return Evaluator(View(design, block, slice(position, position + 1), np.array([combination])))
    raise LookupError(subject)


def pick(values: Array, at: Position) -> float:
    """The value at one position, for an evaluator of one subject and one combination."""
    index = (at.other, at.part, at.station, 0, 0)[5 - np.ndim(values) :]
    return float(values[tuple(min(i, size - 1) for i, size in zip(index, np.shape(values), strict=True))])


class Tracer:
    """Traces one subject. A value is worked once for all that use it."""

    def __init__(self, design: Design, subject: int, origins: Origins, units: str) -> None:
        self._design = design
        self._subject = subject
        self._origins = origins
        self._units = units
        self._evaluators: dict[int, Evaluator] = {}
        self._known: dict[tuple[object, ...], Step] = {}
        self.select(0)

    def select(self, combination: int) -> None:
        if combination not in self._evaluators:
            self._evaluators[combination] = evaluator_for(self._design, self._subject, combination)
        self._combination, self.evaluator = combination, self._evaluators[combination]

    def term(self, index: int, at: Position, step: Step) -> Term:
        """The branches taken and the assumptions met on the way are noted on `step`."""
        node = self.evaluator.nodes[index]
        term = Term(node.op, pick(self.evaluator.value(index), at), node.type)
        match node.op:
            case "named" | "fact" | "property" | "force":
                key = self._key(index, node, at)
                own = self._known.get(key) if at.marks else self._step(key, node, at, term.value)
                return evolve(term, op="symbol", text=_name(node, at), step=own)
            case "station" | "count":
                return evolve(term, op="symbol", text=f"count({node.data.over})" if node.op == "count" else node.op)
            case "number":
                return evolve(term, op="literal", text=node.data.text)
            case "word" | "truth":
                return evolve(term, op="literal", text=str(node.data).lower() if node.op == "truth" else node.data)
            case "method" | "unknown":
                return evolve(term, op="symbol", text=node.op if node.op == "method" else node.data[0])
            case "given" | "present":
                return evolve(term, op="given", text=node.data if isinstance(node.data, str) else node.data.name)
            case "gap" | "unbounded":
                return evolve(term, text=str(node.data.reason))
            case "assumed":
                step.assumed, step.note = True, node.data.note or step.note
                return self.term(node.args[0], at, step)
            case "cited":
                step.inferred |= node.data.inferred or bool(node.data.clause and node.data.clause.inferred)
                inner = self.term(node.args[0], at, step)
                return evolve(inner, cited=node.data) if node.data.equation else inner
            case "cases":
                return self._branch(node, at, step) or evolve(term, op="gap", text="the case is unknown")
            case "and" | "or" if not at.marks and term.value == (1 if node.op == "or" else -1):
                decisive = next(arg for arg in node.args if pick(self.evaluator.value(arg), at) == term.value)
                return self.term(decisive, at, step)
            case "surely":
                return self.term(node.args[0], at, step)
            case "other":
                marks = at.marks and (at.marks[0], at.marks[0])
                return self.term(node.args[0], evolve(at, part=at.other, marks=marks), step)
            case "reduce":
                return self._reduced(node, term, at, step)
            case "is":
                term = evolve(term, text=" or ".join(node.data))
        return evolve(term, args=tuple(self.term(arg, at, step) for arg in node.args))

    def spelled(self, index: int, at: Position) -> Term:
        """A formula in full, to be shown in symbols. It adds no steps."""
        return self.term(index, evolve(at, marks=at.labels), blank_step())

    def _branch(self, node: Node, at: Position, step: Step) -> Term | None:
        for test, value in zip(node.args[::2], node.args[1::2], strict=True):
            condition = self.term(test, at, step)
            for ground in grounds(condition):
                if ground not in step.conditions:
                    step.conditions = [each for each in step.conditions if not outdone(each, ground)] + [ground]
            if condition.value >= 0:
                return self.term(value, at, step) if condition.value else None
        return None

    def _reduced(self, node: Node, term: Term, at: Position, step: Step) -> Term:
        """Shows the working of every part of a sum, and of the one that governs anything else."""
        reduction, count = node.data, self.evaluator.count(node.data.over)
        axis = "station" if reduction.over == "station" else "other" if reduction.others else "part"
        chosen = kernels.counted(reduction, self.evaluator.value(node.args[1]), count)
        every = (at.along(axis, index) for index in range(count))
        positions = [position for position in every if pick(chosen, position) > 0]
        items = [pick(self.evaluator.value(node.args[0]), position) for position in positions]
        if reduction.function != "sum":
            governing = [item == term.value or math.isnan(item) for item in items]
            positions = positions[governing.index(True) :][:1] if any(governing) else positions[:1]
        terms = [self.term(node.args[0], position, step) for position in positions if not at.marks]
        step.needs += terms[1:]
        other, part = at.labels
        marks = {"other": ("other", part), "part": (other, ""), "station": (other, part)}[axis]
        anywhere = evolve(positions[0] if positions else at, marks=marks)
        general = [self.spelled(arg, anywhere) for arg in node.args if count]
        general[1:] = [test for test in general[1:] if test.op != "literal"]
        over = f"{reduction.function} {'other ' if reduction.others else ''}{reduction.over}"
        return evolve(term, args=tuple(terms[:1]), text=over, items=tuple(items), general=tuple(general))

    def _key(self, index: int, node: Node, at: Position) -> _Key:
        return (
            index,
            at.other if node.level & OTHER_PART else 0,
            at.part if node.level & PART else 0,
            (at.station, self._combination) if node.level & ROW and not self._is_constant_fact(node, at) else None,
        )

    def _step(self, key: _Key, node: Node, at: Position, value: float) -> Step:
        if key not in self._known:
            step = self._describe(node, at, value)
            step.node = key[0]
            step.station = pick(self.evaluator.view.station(), at) if key[-1] else None
            # What another row has already worked in just the same way is not worked again.
            working = (*key[:3], value, step.origin, step.shares, step.formula, *step.conditions)
            self._known[key] = self._known.setdefault(working, step) if key[-1] else step
        return self._known[key]

    def _is_constant_fact(self, node: Node, at: Position) -> bool:
        view = self.evaluator.view
        if node.op != "fact" or node.data.name in (*view.block.varying, *view.design.loading.marks):
            return False
        return not any(self.evaluator.nodes[arg].level & ROW for arg in node.args)

    def _describe(self, node: Node, at: Position, value: float) -> Step:
        step = Step(_name(node, at), None, value, node.type)
        if node.op == "property":
            self._trace_property(step, node, at)
            return step
        if node.op == "force":
            name, fact, _, load = node.data
            step.text = fact.text
            self._trace_force(step, fact, name, load, at)
            return step
        step.text = node.data.text
        if node.op == "fact" and not math.isnan(pick(self.evaluator.view.given(node.data.fact), at)):
            step.origin = self._fact_origin(node.data.fact, at)
            step.entry = self._design.entries(node.data.fact)[int(value)].name if node.type.catalog else ""
        elif node.args:
            step.clause = node.data.clause
            step.inferred = bool(step.clause and step.clause.inferred)
            _settle(step, self.term(node.args[0], at, step))
        else:
            step.origin = "not given"
        return step

    def _trace_property(self, step: Step, node: Node, at: Position) -> None:
        _, step.text, fact, _, banded = node.data
        step.origin, step.is_property = f"needs {fact.name}", True
        step.needs += [self.term(arg, at, step) for arg in node.args[: 1 + banded]]
        size = step.needs[-1] if banded else None
        if (number := int(pick(self.evaluator.entry_index(node), at))) >= 0:
            entry = self._design.entries(fact)[number]
            for option, arg in zip(fact.options, node.args[1 + banded :], strict=True):
                if option in entry.options:
                    step.needs.append(self.term(arg, at, step))
            band = f" at {format_value(size.value, size.type, self._units)}" if size else ""
            step.origin = _UNLISTED.get(entry.source, "catalog: {}").format(entry.name) + band

    def _fact_origin(self, fact: Fact, at: Position) -> str:
        view = self.evaluator.view
        if fact.name in view.block.varying and not math.isnan(pick(view.rows(view.block.varying[fact.name]), at)):
            return str(self._origins.place(int(pick(view.rows(view.block.origins[fact.name]), at)), fact.name))
        column = self._design.column(fact)
        if column is None or (view.block.cased and fact.name in self._design.loading.marks):
            return "the load combination"
        return str(self._origins.place(int(pick(column.origins[view.positions(fact)], at)), fact.name))

    def _trace_force(self, step: Step, fact: Fact, key: str, load: str, at: Position) -> None:
        view, loading = self.evaluator.view, self._design.loading
        if load and not view.block.cased:
            step.origin = "needs load cases"
        elif fact.name not in view.block.forces or (step.value == 0 and key != fact.name):
            step.origin = "none acts"
        elif not view.block.cased:
            step.origin = str(self._origins.place(int(pick(view.rows(view.block.origins[fact.name]), at)), key))
        else:
            factors = loading.of_type(load)[:, 0] if load else loading.matrix[:, self._combination]
            forces = view.block.forces[fact.name][at.station, view.span.start]
            origins = view.block.origins[fact.name][at.station, view.span.start]
            sign = -1 if fact.sides and key == fact.sides[1] else 1
            step.shares = tuple(
                Share(case, float(factor), float(sign * force), str(self._origins.place(origin, key)))
                for case, factor, force, origin in zip(loading.cases, factors, forces, origins, strict=True)
                if factor and force
            )
            step.origin = "the load combination" if step.shares else "none acts"


def _name(node: Node, at: Position) -> str:
    name = node.data[0] if node.op in ("property", "force") else node.data.name
    if node.op == "force" and node.data[3]:
        return f"{name} under {node.data[3]}"
    other, part = at.labels
    labels = [label for label, level in ((part, PART), (other, OTHER_PART)) if label and node.level & level]
    return f"{name}[{', '.join(labels)}]" if labels else str(name)


def _settle(step: Step, formula: Term) -> None:
    """Gives a step its formula and its equation. One that only renames a property takes that property's place."""
    inner = formula.step
    if inner and inner.is_property and not (step.clause or step.conditions or step.assumed):
        step.origin, step.needs, step.is_property = inner.origin, inner.needs, True
        return
    step.formula = formula
    if own := _governing(formula):
        step.equation, step.clause = own.equation, own.clause or step.clause
    elif within := dict.fromkeys(_equations_within(formula)):
        step.equation, step.partly = ", ".join(within), True


def _deciding(term: Term) -> tuple[Term, ...]:
    if term.op in ("min", "max"):
        return tuple(arg for arg in term.args if arg.value == term.value)[:1]
    return term.args


def _governing(term: Term) -> Citation | None:
    """The formula's own equation, or else that of the winner of a `min` or `max`."""
    if term.cited or term.op not in ("min", "max"):
        return term.cited
    return next(map(_governing, _deciding(term)), None)


def _equations_within(term: Term) -> Iterator[str]:
    if term.cited and term.cited.equation:
        yield term.cited.equation
    else:
        for arg in _deciding(term):
            yield from _equations_within(arg)
