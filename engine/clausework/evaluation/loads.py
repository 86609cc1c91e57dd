"""A project's load combinations, as a matrix over its cases."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from attrs import field, frozen

from clausework.arrays import Floats, Mask
from clausework.compiler.model import Clause
from clausework.compiler.nodes import Side
from clausework.messages import Message


@frozen
class Combination:
    """`marks` names the yes-or-no facts that hold in this combination."""

    name: str
    factors: dict[str, float]
    clause: Clause | None = None
    equation: str | None = None
    marks: frozenset[str] = frozenset()


@frozen(eq=False, slots=False)
class Loading:
    """`cases` gives each load case's type, in the order of a block's labels. `others` are the loadings on the other
    sides of its assumptions."""

    cases: dict[str, str] = field(factory=dict)
    combinations: tuple[Combination, ...] = ()
    assumptions: tuple[Message, ...] = ()
    others: dict[Side, Loading] = field(factory=dict)
    traits: dict[str, frozenset[str]] = field(factory=dict)

    def having(self, trait: str) -> Mask:
        """The cases whose type of load has this trait, such as `permanent`."""
        return np.array([trait in self.traits.get(type, ()) for type in self.cases.values()], bool)

    @cached_property
    def matrix(self) -> Floats:
        return np.array([[each.factors.get(case, 0.0) for each in self.combinations] for case in self.cases])

    def of_type(self, load: str) -> Floats:
        return np.array([[float(type == load)] for type in self.cases.values()])

    @cached_property
    def marks(self) -> dict[str, Floats]:
        marked = {fact for each in self.combinations for fact in each.marks}
        return {fact: np.array([1.0 if fact in each.marks else -1.0 for each in self.combinations]) for fact in marked}
