"""Makes the parts of a component that its parent counts, such as the bolts of a pattern."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from clausework.arrays import Ints
from clausework.evaluation.run import batches, evaluating
from clausework.evaluation.trials import block_part
from clausework.evaluation.view import Design
from clausework.inputs.facts.assembly import MOST_PARTS
from clausework.inputs.facts.model import Block, Column, Parts


def with_made_parts(design: Design) -> Design:
    """A count that is unknown, or too large, makes none, and so leaves the subject incomplete."""
    subjects = design.subjects
    if not design.program.made_parts:
        return design
    parts, blocks = dict(subjects.parts), subjects.blocks
    for number, count in design.program.made_parts:
        found = np.zeros(len(subjects.ids))
        with evaluating():
            for batch in batches(design):
                found[batch.view.subjects] = batch.value(count).ravel()
        counts = np.where((found > 0) & (found <= MOST_PARTS), found.round(), 0).astype(np.intp)
        starts = counts.cumsum() - counts
        numbers = 1.0 + np.arange(counts.sum()) - starts.repeat(counts)
        parts[number.part] = Parts(starts, counts, {number.name: Column(numbers, subjects.origins.repeat(counts))})
        blocks = [piece for block in blocks for piece in _by_count(block, counts)]
    return evolve(design, subjects=evolve(subjects, parts=parts, blocks=blocks))


def _by_count(block: Block, counts: Ints) -> Iterator[Block]:
    own = counts[block.subjects]
    for count in np.unique(own):
        positions = np.flatnonzero(own == count)
        yield block_part(block, positions, block.subjects[positions])
