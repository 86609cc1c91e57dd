"""Cuts the rules' graph down to what one block of subjects needs, for a run that wants scores and no working.

Whatever the block's facts settle is folded, with the same kernels that would otherwise meet it on every row. Nothing
is reordered, so the numbers are those that a trace of the whole graph gives.
"""

from __future__ import annotations

from collections import Counter

import numpy as np
from attrs import evolve, frozen

from clausework.arrays import Array
from clausework.compiler.graph import ROW, SUBJECT, Node
from clausework.compiler.model import Check, Fact, Program
from clausework.evaluation.evaluator import Evaluator, Plan
from clausework.evaluation.kernels import ARITHMETIC, KERNELS, LABELS, NO, UNKNOWN, YES, as_truth
from clausework.evaluation.view import NAN, View

_SAME_FOR_ALL = ("number", "word", "truth", "gap", "unbounded", "method", "present")
_MAKE_NEW_NUMBERS = (*ARITHMETIC, "^", "sqrt", "abs", "tabled")
_POINTWISE = (*KERNELS, "is", "and", "or", "cases")


@frozen(eq=False)
class OptimizedProgram:
    """`checks` maps the rules' checks to the same over the plan's nodes. `forks` are the conditions, each the same
    on all of a subject's rows, that choose between kinds of work on rows; the outermost come first."""

    plan: Plan
    checks: dict[Check, Check]
    forks: list[int]


def as_written(program: Program) -> OptimizedProgram:
    return OptimizedProgram(Plan(program.nodes), {check: check for check in program.checks}, [])


def specialised(view: View) -> OptimizedProgram:
    """`view` spans a whole block."""
    planner, checks = _Planner(view), {}
    for check in view.design.program.checks:
        if not planner.is_constant(applies := planner.node(check.applies), NO):
            checks[check] = evolve(check, applies=applies, outcome=planner.node(check.outcome))
    nodes, roots = planner.nodes, [root for check in checks.values() for root in (check.applies, check.outcome)]
    users: Counter[int] = Counter()
    kept: set[int] = set()
    forks = {}

    def visit(index: int, from_rows: bool) -> None:
        node = nodes[index]
        if from_rows and not node.level & ROW and view.rows_each > 1:
            kept.add(index)
            if node.type.kind == "truth" and node.level == SUBJECT and not node.unknowns:
                forks[index] = True
        users[index] += 1
        if users[index] == 1:
            # A search asks for its operands at every guess.
            kept.update(node.args if node.unknowns else ())
            for arg in node.args:
                visit(arg, bool(node.level & ROW))

    for root in roots:
        visit(root, True)
    constants = {index: value for index, value in planner.known.items() if index in users and not value.ndim}
    uses = {index: count for index, count in users.items() if index not in kept and index not in constants}
    spare = frozenset(index for index, count in uses.items() if count == 1 and nodes[index].op in _MAKE_NEW_NUMBERS)
    return OptimizedProgram(Plan(nodes, constants, uses, spare), checks, list(forks))


class _Planner:
    """`known` holds the value of each new node that is a constant, or that follows from one catalog entry alone and so
    is a table over the entries. Such a `tabled` node's one argument is the fact that names the entry."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._evaluator = Evaluator(view)
        self.nodes: list[Node] = []
        self.known: dict[int, Array] = {}
        self._made: dict[int, int] = {}
        self._given: dict[Fact, bool | None] = {}
        self._shared: dict[tuple[object, ...], int] = {}

    def node(self, index: int) -> int:
        """The new node that stands for one of the rules'."""
        if index not in self._made:
            self._made[index] = self._make(index, self._evaluator.nodes[index])
        return self._made[index]

    def is_constant(self, index: int, value: Array) -> bool:
        return self.nodes[index].op == "constant" and bool(self.known[index] == value)

    def _make(self, index: int, node: Node) -> int:
        block = self._view.block
        match node.op:
            case op if op in LABELS:
                return self._typed(node, self.node(node.args[0]))
            case op if op in _SAME_FOR_ALL:
                return self._constant(node, self._evaluator.value(index))
            case "force" if node.data[1].name not in block.forces or (node.data[3] and not block.cased):
                return self._constant(node, self._evaluator.value(index))
            case "force":
                return self._add(node, (), by_row=True)
            case "reduce" | "count" if not self._evaluator.count(node.data.over):
                return self._constant(node, self._evaluator.value(index))
            case "given" if isinstance(node.data, Fact):
                if (given := self._is_given(node.data)) is not None:
                    return self._constant(node, YES if given else NO)
                return self._add(node, (), self._view.varies(node.data))
            case "given" | "station" if node.data == "case" or block.stations is None:
                return self._constant(node, self._evaluator.value(index))
            case "given" | "station" | "count" | "at":
                by_row = bool(node.level & ROW) and block.stations is not None and block.stations.shape[2] > 1
                return self._add(node, tuple(map(self.node, node.args)), by_row)
            case "fact":
                return self._fact(node)
            case "property":
                return self._property(node)
            case "and" | "or":
                return self._junction(node)
            case "cases":
                return self._cases(evolve(node, data=None))
            case "ratio":
                # An interaction formula may well divide the same two.
                sides = tuple(map(self.node, node.args))
                return self._apply(node, (*sides, self._apply(evolve(node, op="/"), sides)))
        return self._apply(node, tuple(map(self.node, node.args)))

    def _is_given(self, fact: Fact) -> bool | None:
        """None where that may differ within the block."""
        if self._view.varies(fact):
            return None
        if fact not in self._given:
            absent = np.isnan(self._view.given(fact))
            self._given[fact] = False if absent.all() else None if absent.any() else True
        return self._given[fact]

    def _fact(self, node: Node) -> int:
        fact = node.data.fact
        given = self._is_given(fact)
        if given is False:
            return self._typed(node, self.node(node.args[0])) if node.args else self._constant(node, NAN)
        if given and (values := self._view.given(fact)).flat[0] == values.flat[-1] and values.min() == values.max():
            return self._constant(node, values.flat[0])
        return self._add(node, () if given else tuple(map(self.node, node.args)), self._view.varies(fact))

    def _property(self, node: Node) -> int:
        _, _, fact, key, banded = node.data
        args = tuple(map(self.node, node.args[: 1 + banded]))
        if banded or args[0] in self.known:
            return self._apply(node, args)
        entry, table = self.nodes[args[0]], self._view.design.table(fact, key)[:, 0]
        named = entry.op == "fact" and not entry.args and self._is_given(entry.data.fact)
        return self._tabled(node, args[0], table[:-1] if named else table)

    def _junction(self, node: Node) -> int:
        decisive = NO if node.op == "and" else YES
        args = []
        for arg in map(self.node, node.args):
            if self.is_constant(arg, decisive):
                return arg
            if not self.is_constant(arg, -decisive) and arg not in args:
                args.append(arg)
        if len(args) < 2:
            return args[0] if args else self._constant(node, -decisive)
        # What holds for a whole subject is asked first, since it may spare the rows.
        return self._apply(node, tuple(sorted(args, key=lambda arg: self.nodes[arg].level & ROW)))

    def _cases(self, node: Node) -> int:
        args: list[int] = []
        for test, value in zip(map(self.node, node.args[::2]), node.args[1::2], strict=True):
            if self.is_constant(test, UNKNOWN):
                break
            if self.is_constant(test, YES) and not args:
                return self._typed(node, self.node(value))
            if not self.is_constant(test, NO):
                args += [test, self.node(value)]
            if self.is_constant(test, YES):
                break
        return self._apply(node, tuple(args)) if args else self._constant(node, NAN)

    def _typed(self, node: Node, index: int) -> int:
        """A gap that stands for a yes or no has to become one."""
        if node.type.kind == "truth" and self.nodes[index].type.kind != "truth":
            return self._apply(evolve(node, op="named"), (index,))
        return index

    def _apply(self, node: Node, args: tuple[int, ...]) -> int:
        if node.op in (*_POINTWISE, "property") and all(arg in self.known for arg in args):
            entries = {entry for arg in args for entry in self.nodes[arg].args}
            if len(entries) < 2:
                operands = {place: self.known[arg] for place, arg in enumerate(args)}
                alone = Plan([*(self.nodes[arg] for arg in args), evolve(node, args=tuple(operands))], operands)
                value = Evaluator(self._view, plan=alone).value(len(args))
                return self._tabled(node, entries.pop(), value) if entries else self._constant(node, value)
        side = self.nodes[args[0]].data[2] if args and self.nodes[args[0]].op == "force" else 0
        if side and node.op in (">", "!=", "==") and self.is_constant(args[1], 0):
            return self._acts(node, self.nodes[args[0]], args[1])
        if node.op in ("*", "/") and self.is_constant(args[1], 1):
            return args[0]
        if node.op == "*" and self.is_constant(args[0], 1):
            return args[1]
        return self._add(node, args)

    def _acts(self, node: Node, force: Node, zero: int) -> int:
        """Whether one side of a force acts is told by the force's sign, however it is asked."""
        _, fact, side, load = force.data
        signed = self._add(evolve(force, data=(fact.name, fact, 0, load)), (), by_row=True)
        acts = self._add(evolve(node, op=">" if side > 0 else "<"), (signed, zero))
        return self._add(evolve(node, op="not"), (acts,)) if node.op == "==" else acts

    def _constant(self, node: Node, value: Array) -> int:
        value = value.flat[0]
        if node.type.kind == "truth":
            value = YES if value > 0 else NO if value < 0 else UNKNOWN
        index = self._add(evolve(node, op="constant", data=value.tobytes(), level=0, part=""), ())
        self.known[index] = value
        return index

    def _tabled(self, node: Node, entry: int, table: Array) -> int:
        table = table.ravel()
        if table.tobytes() == table[:1].tobytes() * len(table):
            return self._constant(node, table[0])
        if node.type.kind == "truth":
            table = as_truth(table)
        tabled = evolve(node, op="tabled", data=table, level=self.nodes[entry].level)
        index = self._add(tabled, (entry,), key=table.tobytes())
        self.known[index] = table
        return index

    def _add(self, node: Node, args: tuple[int, ...], by_row: bool = False, key: object = None) -> int:
        """A node varies by row only if it does so itself or through its arguments."""
        identity = (node.op, args, key or node.data, node.type.kind == "truth", node.part)
        if identity not in self._shared:
            inputs = [self.nodes[arg] for arg in args]
            level = node.level & ~ROW | (ROW if by_row or any(each.level & ROW for each in inputs) else 0)
            unknowns = frozenset[int]().union(*(each.unknowns for each in inputs))
            if node.op in ("unknown", "root"):
                unknowns = unknowns - {args[0]} if args else frozenset({len(self.nodes)})
            self._shared[identity] = len(self.nodes)
            self.nodes.append(Node(node.op, args, node.data, node.type, level, node.part, unknowns, 0))
        return self._shared[identity]
