"""Applies the rules' `invalid` lines: facts that are each in range, but cannot hold together."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from clausework.arrays import Mask
from clausework.compiler.model import Invalid
from clausework.compiler.nodes import ROW
from clausework.errors import Problem
from clausework.evaluation.evaluator import Evaluator
from clausework.evaluation.run import batches, evaluating, row_evaluators
from clausework.evaluation.view import Design
from clausework.inputs.facts.rows import MOST_ROWS_PER_FAULT
from clausework.inputs.tables.table import Origins
from clausework.tracing.dependencies import by_subject


def invalid_facts(design: Design, origins: Origins) -> list[Problem]:
    program, problems = design.program, []
    with evaluating():
        for batch, lines in _work(design):
            subjects = batch.view.subjects
            for invalid in lines:
                fact, holds = program.facts[invalid.fact], batch.value(invalid.when) > 0
                for position in np.flatnonzero(by_subject(holds, len(subjects)))[:MOST_ROWS_PER_FAULT]:
                    subject, column = subjects[position], design.column(fact)
                    origin = design.subjects.origins[subject]
                    if column is not None:
                        rows, chosen = column.origins[batch.view.positions(fact)], holds
                        rows = np.where(chosen & (rows >= 0), rows, np.iinfo(np.int32).max)
                        first = rows[..., position, :].min(initial=np.iinfo(np.int32).max)
                        origin = first if first < np.iinfo(np.int32).max else origin
                    context = f"{program.kind} {design.subjects.ids[subject]}, {fact.name}"
                    problems.append(Problem(str(invalid.message), origins.place(origin, fact.name), context=context))
    return problems


def refused(design: Design) -> Mask:
    """The subjects that some `invalid` line refuses."""
    found = np.zeros(len(design.subjects.ids), bool)
    for batch, lines in _work(design):
        for invalid in lines:
            found[batch.view.subjects] |= by_subject(batch.value(invalid.when) > 0, len(batch.view.subjects))
    return found


def _work(design: Design) -> Iterator[tuple[Evaluator, list[Invalid]]]:
    lines, nodes = design.program.invalid, design.program.nodes
    # Load cases that could not be combined make no rows, and have their own error.
    rows = design.loading.combinations or not any(block.cased for block in design.subjects.blocks)
    for evaluators, level in ((batches, 0), *([(row_evaluators, ROW)] if rows else ())):
        if some := [line for line in lines if nodes[line.when].level & ROW == level]:
            yield from ((evaluator, some) for evaluator in evaluators(design))
