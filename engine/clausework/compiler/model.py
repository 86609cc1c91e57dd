"""A compiled edition: what each kind of subject may be told, and what is checked."""

from __future__ import annotations

from attrs import field, frozen

from clausework.compiler.graph import Node, Type
from clausework.compiler.serialize import Deferred
from clausework.errors import Place
from clausework.language import syntax as s
from clausework.language.syntax import Text
from clausework.units import Dimension

# Load combinations are written for this subject, whose facts are a project's [loading] table.
LOADING = "loading"
METHODS = ("lrfd", "asd")


@frozen
class Clause:
    number: str
    title: Text
    sources: tuple[str, ...]
    inferred: bool


@frozen
class Catalog:
    name: str
    folder: str | None
    band: Dimension | None
    properties: dict[str, tuple[Text, Type]] = field(hash=False)


@frozen(eq=False)
class Fact:
    """A fact or a force. A part's fact is named with its part, as in `line.x1`."""

    name: str
    text: Text
    type: Type
    bounds: tuple[tuple[str, float, str], ...] = ()
    flags: frozenset[str] = frozenset()
    part: str = ""
    options: tuple[str, ...] = ()
    noise: float = 0.0
    sides: tuple[str, str, str] | None = None

    @property
    def varies(self) -> bool:
        return "varies" in self.flags


@frozen(eq=False)
class Named:
    """A value that gets a line of its own in a trace."""

    name: str
    text: Text | None
    clause: Clause | None = None
    fact: Fact | None = None


@frozen
class Literal:
    value: float
    text: str


@frozen
class Citation:
    clause: Clause | None
    equation: str | None
    inferred: bool


@frozen
class Assumed:
    name: str
    text: Text | None
    note: Text | None
    clause: Clause | None


@frozen
class Gap:
    reason: Text
    clause: Clause | None


@frozen
class Reduction:
    function: str
    over: str
    others: bool = False
    optional: bool = False


@frozen(eq=False)
class Check:
    """`strength` is check, require, advise or gap; or, for a force that no clause answers for, unanswered or
    negligible. `outcome` is a ratio for a check and a yes or no for the rest."""

    strength: str
    title: Text
    clause: Clause | None
    applies: int
    outcome: int
    sides: tuple[int, ...] = ()
    citing: int | None = None
    equation: str | None = None
    inferred: bool = False
    reads_forces: bool = False


@frozen
class Invalid:
    fact: str
    when: int
    message: Text


@frozen
class Expectation:
    """`value` is a node, or `ratio` or `verdict`."""

    place: Place
    text: str
    value: int | str
    expected: float | str | None
    tolerance: float
    cited: tuple[str, str] | None


@frozen
class Example:
    title: str
    place: Place
    clause: Clause | None
    given: dict[str, object]
    expectations: tuple[Expectation, ...]


@frozen
class CombinationRule:
    """One `combine` line. Each alternative pairs its types of load with the nodes of their factors."""

    clause: Clause
    equation: str | None
    applies: int
    alternatives: tuple[tuple[tuple[str, int], ...], ...]
    marks: tuple[s.Mark, ...]


@frozen(eq=False)
class Program:
    """Everything about one kind of subject. `tied` lists, under a fact, those that hold only for its given value."""

    kind: str
    title: Text | None
    nodes: list[Node]
    names: dict[str, int]
    facts: dict[str, Fact]
    forces: dict[str, Fact]
    parts: tuple[str, ...]
    catalogs: dict[str, Catalog]
    checks: tuple[Check, ...]
    invalid: tuple[Invalid, ...]
    examples: tuple[Example, ...]
    combination_rules: tuple[CombinationRule, ...]
    tied: dict[str, list[str]]

    @property
    def has_rules(self) -> bool:
        return any(check.clause for check in self.checks)


@frozen(eq=False)
class Edition:
    """A design code or a load standard. `equations` gives the present number of each pack's equations, and `tested`
    names the packs whose examples hold for it."""

    id: str
    kind: str
    title: Text
    year: str | None
    amends: str | None
    methods: tuple[str, ...]
    load_standard: str | None
    units: str
    digest: str
    loads: dict[str, s.Load]
    written: Deferred[tuple[s.Block, ...]]
    programs: dict[str, Program]
    equations: dict[str, dict[str, str]]
    tested: frozenset[str]
    libraries: frozenset[str]

    @property
    def blocks(self) -> tuple[s.Block, ...]:
        """Its text as resolved, amendments applied. A check needs none of it."""
        return self.written.get()

    @property
    def clauses(self) -> tuple[s.Block, ...]:
        return tuple(block for block in self.blocks if block.role == "clause")

    @property
    def subjects(self) -> dict[str, Program]:
        return {kind: program for kind, program in self.programs.items() if kind != LOADING}
