"""Runs every check over every force row, a chunk at a time, and keeps each one's governing row."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from attrs import evolve, frozen

from clausework import progress
from clausework.arrays import Array, Floats, Ints, Mask
from clausework.compiler.model import Check
from clausework.evaluation.evaluator import Evaluator
from clausework.evaluation.kernels import CLOSE, select
from clausework.evaluation.optimizer import OptimizedProgram, as_written, specialised
from clausework.evaluation.view import Design, View
from clausework.inputs.facts.model import Block
from clausework.recursion import deep_recursion

# Small enough that a chunk's columns stay in the processor's cache.
CHUNK_ROWS = 16_384
# Work on rows is spread over this many chunks at a time, to make up for the many small calls that go with it.
CHUNKS_AT_ONCE = 4
# A block of fewer rows is not worth a plan of its own.
PLANNED_ROWS = 32_768

PASS, INCOMPLETE, FAIL = 0, 1, 2
VERDICTS = ("pass", "incomplete", "fail")
# A row's score is its ratio. These stand in where there is none, and NaN where it is unknown.
NOT_APPLICABLE, MET, BROKEN = -1.0, 0.0, math.inf
_SCORE_OF_TRUTH = np.array([math.nan, MET, BROKEN])


@frozen(eq=False)
class Outcome:
    """One check, for each subject. The governing row is the worst that fails, or else one that is unknown, or else
    the worst; `worst` is the largest score that is known."""

    worst: Floats
    unknown: Mask
    combination: Ints
    station: Ints

    @classmethod
    def blank(cls, count: int) -> Outcome:
        return cls(np.full(count, NOT_APPLICABLE), np.zeros(count, bool), *np.zeros((2, count), np.int32))

    @property
    def applies(self) -> Mask:
        return (self.worst >= 0) | self.unknown

    @property
    def verdicts(self) -> Ints:
        return verdicts_of(self.worst > 1 + CLOSE, self.unknown)


def verdicts_of(fails: Mask, unknown: Mask) -> Ints:
    return np.add(fails, fails | unknown, dtype=np.int8)


@contextmanager
def evaluating() -> Iterator[None]:
    with np.errstate(all="ignore"), deep_recursion():
        yield


def batches(design: Design) -> Iterator[Evaluator]:
    """Evaluators for the values that do not vary by row."""
    for block in design.subjects.blocks:
        for view in _spans(design, block, CHUNK_ROWS):
            yield Evaluator(view)


def _spans(design: Design, block: Block, most: int) -> Iterator[View]:
    size = max(
        min(most, CHUNKS_AT_ONCE * CHUNK_ROWS // block.depth) // View(design, block, slice(0, 1)).pairs_of_parts, 1
    )
    for start in range(0, len(block.subjects), size):
        yield View(design, block, slice(start, min(start + size, len(block.subjects))))


def run_checks(design: Design) -> dict[Check, Outcome]:
    """The outcome of each check that applies to some subject, in the order of the rules."""
    count = len(design.subjects.ids)
    outcomes: dict[Check, Outcome] = defaultdict(lambda: Outcome.blank(count))
    stage = progress.begin("Checking", count)
    with evaluating():
        for block in design.subjects.blocks:
            whole = View(design, block, slice(0, len(block.subjects)))
            large = len(block.subjects) * whole.rows_each >= PLANNED_ROWS
            program = specialised(whole) if large else as_written(design.program)
            # One thread: numpy's calls on a chunk are so short that two would mostly wait for each other.
            for evaluator in _evaluators(whole, program, large):
                for check, planned in program.checks.items():
                    if (score := scores(evaluator, planned)) is not None:
                        _keep_governing(score, evaluator.view.index, outcomes[check])
                stage.done += len(evaluator.view.subjects)
    return {check: outcomes[check] for check in design.program.checks if check in outcomes}


def _evaluators(whole: View, program: OptimizedProgram, planned: bool) -> Iterator[Evaluator]:
    if whole.rows_each == 1:
        # A plan keeps few columns, so they may be longer.
        for span in _spans(whole.design, whole.block, CHUNK_ROWS * (2 if planned else 1)):
            yield Evaluator(span, plan=program.plan)
        return
    for span in _spans(whole.design, whole.block, CHUNK_ROWS):
        batch = Evaluator(span, plan=program.plan)
        for chosen in _chunks(batch, program.forks):
            yield Evaluator(evolve(span, chosen=chosen), batch)


def _chunks(batch: Evaluator, forks: list[int]) -> Iterator[slice | Ints]:
    """Subjects that take the same branches share a chunk, which then skips the other branches."""
    view = batch.view
    count, rows = len(view.subjects), view.rows_each
    size = max(CHUNKS_AT_ONCE * CHUNK_ROWS // (rows * view.pairs_of_parts), 1)
    keys = [key.ravel() for fork in forks if count > size and (key := batch.value(fork)).shape == (1, count, 1)]
    order = np.lexsort(keys[::-1]) if keys else None
    for start in range(0, count, size):
        yield slice(start, start + size) if order is None else order[start : start + size]


def scores(evaluator: Evaluator, check: Check) -> Array | None:
    applies = evaluator.value(check.applies)
    if not applies.ndim and applies < 0:
        return None
    score = evaluator.value(check.outcome)
    if score.dtype == np.int8:
        score = _SCORE_OF_TRUTH.take(score)
    if not applies.ndim and applies > 0:
        return score
    score = select(applies > 0, score, np.float64(NOT_APPLICABLE))
    return score if applies.all() else np.where(applies == 0, math.nan, score)


def _keep_governing(score: Array, subjects: slice | Ints, outcome: Outcome) -> None:
    score = score.reshape((1,) * (3 - score.ndim) + score.shape)
    worst, station, combination = _largest(score)
    if math.isnan(worst.max()):
        outcome.unknown[subjects] = np.isnan(worst)
        worst, known_station, known_combination = _largest(np.where(np.isnan(score), NOT_APPLICABLE, score))
        fails = worst > 1 + CLOSE
        station, combination = np.where(fails, known_station, station), np.where(fails, known_combination, combination)
    outcome.worst[subjects] = worst
    if len(score) > 1:
        outcome.station[subjects] = station
    if score.shape[2] > 1:
        outcome.combination[subjects] = combination


def _largest(score: Floats) -> tuple[Floats, Array, Array]:
    """Each subject's largest score, its station and its combination. NaN is largest; of equals, the first wins."""
    depth, count, width = score.shape
    if depth == width == 1:
        return score[0, :, 0], 0, 0
    each = np.arange(count)
    combination = (score.max(axis=0) if depth > 1 else score[0]).argmax(axis=1)
    station = score[:, each, combination].argmax(axis=0)
    return score[station, each, combination], station, combination
