"""Reads one value off many subjects at once: as it is, or at the largest forces that the rules allow."""

from __future__ import annotations

import math
from collections.abc import Collection

import numpy as np
from attrs import define, field

from clausework.arrays import Floats
from clausework.compiler import nodes as n
from clausework.compiler.nodes import Node
from clausework.evaluation.evaluator import Evaluator
from clausework.evaluation.kernels import CLOSE
from clausework.evaluation.run import batches, evaluating
from clausework.evaluation.scoring import FAIL, PASS
from clausework.evaluation.trials import repeated, scaled
from clausework.evaluation.value_text import assumption
from clausework.evaluation.view import Design
from clausework.messages import Message
from clausework.preparation.job import Basis
from clausework.results.verdicts import Verdicts
from clausework.tracing.dependencies import rests_on_inference, used_nodes, value_where
from clausework.tracing.reasons import reasons

MOST_PASSES = 60
PROPORTIONAL_PASSES = 3
TOLERANCE = 1e-7


@define
class Footnotes:
    """What the values assumed, why some are missing, and whether any rests on an inferred provision."""

    units: str
    blanks: dict[Message, None] = field(factory=dict)
    inferred: bool = False
    _taken: dict[Message, tuple[Node, set[float]]] = field(factory=dict)

    def assume(self, node: Node, values: Floats) -> None:
        """`values` are NaN where the assumption was not used."""
        if len(used := values[~np.isnan(values)]):
            self._taken.setdefault(assumption(node, None, self.units), (node, set()))[1].update(used.tolist())

    @property
    def assumed(self) -> list[Message]:
        """With its value, where that is the same throughout."""
        return [
            assumption(node, min(values), self.units) if len(values) == 1 else general
            for general, (node, values) in self._taken.items()
        ]


def values_of(design: Design, index: int, notes: Footnotes) -> Floats:
    """On each subject's first force row."""
    found = np.full(len(design.subjects.ids), math.nan)
    with evaluating():
        for batch in batches(design):
            evaluator, subjects = Evaluator(batch.view, batch), batch.view.subjects
            found[subjects] = (evaluator.value(index) + np.zeros((1, 1, 1)))[0, :, 0]
            used = used_nodes(evaluator, [(index, np.ones((1, len(subjects), 1), bool))])
            for each, mask in sorted(used.items()):
                node = evaluator.nodes[each]
                if isinstance(node.op, n.Assumed):
                    notes.assume(node, value_where(evaluator.value(each), mask))
            notes.inferred |= bool(rests_on_inference(evaluator, used).any())
            if np.isnan(found[subjects]).any():
                notes.blanks |= {reason: None for each in reasons(evaluator, used) for reason in each}
    return found


def largest_of(design: Design, basis: Basis, index: int, forces: Collection[str], notes: Footnotes) -> Floats:
    """Unknown unless every check then passes."""
    factors = _limits(design, basis, forces)
    design = scaled(design, forces, np.where(factors > 0, factors, 1.0))
    verdicts = Verdicts(design, basis, {})
    passes = (verdicts.verdicts == PASS) & (factors > 0)
    for node, values in sorted(verdicts.findings.assumed.items()):
        notes.assume(design.program.nodes[node], values[passes])
    for check, found in verdicts.findings.checks.items():
        if check.strength not in ("advise", "negligible"):
            notes.inferred |= bool(found.inferred[passes].any())
            notes.blanks |= {reason: None for each in found.reasons.values() for reason in each}
            if check.clause and (verdicts.outcomes[check].verdicts == FAIL).any():
                notes.blanks[Message("{} {} is not met", check.clause.label, check.title)] = None
    return np.where(passes, values_of(design, index, notes), math.nan)


def _limits(design: Design, basis: Basis, forces: Collection[str]) -> Floats:
    """The factor on the forces at which the ratio reaches 1, or 0 if none was found. Most ratios are proportional
    to the forces, and are settled in two passes; the rest are bisected."""
    count = len(design.subjects.ids)
    low, high, guess = np.zeros(count), np.full(count, math.inf), np.ones(count)
    open_ = np.arange(count)
    for number in range(MOST_PASSES):
        tried = guess[open_]
        ratios = Verdicts(scaled(repeated(design, open_), forces, tried), basis, {}).ratios
        allowed = ratios <= 1 + CLOSE
        low[open_[allowed]], high[open_[~allowed]] = tried[allowed], tried[~allowed]
        below, above = low[open_], high[open_]
        with np.errstate(all="ignore"):
            proportional = tried / ratios
        trusted = (below < proportional) & (proportional < above) & (number < PROPORTIONAL_PASSES)
        guess[open_] = np.where(trusted, proportional, np.where(np.isinf(above), 4 * tried, (below + above) / 2))
        settled = (allowed & (ratios > 1 - TOLERANCE)) | (above - below < TOLERANCE * below) | np.isnan(ratios)
        if not len(open_ := open_[~settled]):
            break
    low[open_] = 0.0
    return low
