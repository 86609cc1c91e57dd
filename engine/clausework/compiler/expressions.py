"""Compiles names and formulas into graph nodes, checking dimensions on the way."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

from attrs import evolve, field, frozen

from clausework.compiler import choices, operators, reductions
from clausework.compiler.declarations import clause_of, measure, type_of
from clausework.compiler.graph import ANY, PART, PLAIN, ROW, SUBJECT, TRUTH, ZERO, Graph, Type
from clausework.compiler.model import Assumed, Citation, Fact, Gap, Literal, Named
from clausework.compiler.scope import Defined, Scope, in_context
from clausework.errors import BadValue, InputError, did_you_mean, listed
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, error_at, pointing_at
from clausework.packs.amendment import Resolved
from clausework.units import LENGTH, pretty

MOST_PENDING = 100
SPECIAL_FORMS = ("given", "present", "at", "other", "count")
BUILT_IN_FUNCTIONS = (*operators.FUNCTIONS, *SPECIAL_FORMS, *reductions.SEARCHES)


@frozen
class Where:
    """Where a formula stands: its block, the value it defines, and the function's parameters."""

    block: s.Block
    owner: str = ""
    text: s.Text | None = None
    parameters: dict[str, int] = field(factory=dict)


class Compiler:
    def __init__(self, scope: Scope, rules: Resolved, methods: tuple[str, ...]) -> None:
        self.scope = scope
        self.rules = rules
        self.graph = Graph()
        self._methods = methods
        self._done: dict[tuple[object, ...], int | InputError] = {}
        self._pending: dict[object, str] = {}

    # Formulas

    def compile(self, expr: s.Expr, where: Where) -> int:
        with pointing_at(expr.at):
            self.graph.step()
            return self._compile(expr, where)

    def condition(self, expr: s.Expr | None, where: Where) -> int:
        if expr is None:
            return self.graph.truth(True)
        index = self.compile(expr, where)
        with pointing_at(expr.at):
            operators.need(self.graph[index].type, TRUTH, "a condition")
        return index

    def number(self, value: float) -> int:
        return self.graph.add("number", (), PLAIN if value else ZERO, Literal(value, f"{value:g}"))

    def apply(self, op: str, *args: int) -> int:
        return operators.apply(self.graph, op, *args)

    def equation(self, label: str | None, at: Span) -> str | None:
        """An equation's number today, after any later renumbering."""
        return label and self.rules.equations.get(at.source.pack, {}).get(label, label)

    def _compile(self, expr: s.Expr, where: Where) -> int:
        graph, clause = self.graph, clause_of(where.block)
        match expr:
            case s.Number():
                value, type = measure(expr)
                text = f"{expr.digits} {pretty(expr.unit or '')}".strip()
                return graph.add("number", (), type, Literal(value, text if expr.digits else f"[{text}]"))
            case s.Word():
                return graph.add("word", (), Type("choice", choices=(expr.word,)), expr.word)
            case s.Name():
                return self.name(expr.name, expr.at, where)
            case s.Under():
                return self._under(expr)
            case s.Operation():
                return self.apply(expr.operator, *(self.compile(operand, where) for operand in expr.operands))
            case s.Among():
                return self._among(self.compile(expr.value, where), expr.words)
            case s.Call():
                return self._call(expr, where)
            case s.Aggregate():
                value = self.compile(expr.value, where)
                chosen = self.condition(expr.where, where)
                return reductions.reduce(graph, self.scope, expr.function, value, chosen, expr.over, expr.others)
            case s.Root():
                return self._root(expr, where)
            case s.Cited():
                citation = Citation(clause, self.equation(expr.equation, expr.at), expr.inferred)
                return self._wrap("cited", self.compile(expr.value, where), citation)
            case s.Assume():
                assumed = Assumed(where.owner, where.text, expr.note, clause)
                return self._wrap("assumed", self.compile(expr.value, where), assumed)
            case s.NotCovered():
                return graph.add("gap", (), ANY, Gap(expr.reason, clause))
            case s.Unbounded():
                return graph.add("unbounded", (), ZERO, Gap(expr.reason, clause))
            case s.Cases():
                branches = [(self.condition(test, where), value) for test, value in expr.branches]
                compiled = [(test, self.compile(value, where), value.at) for test, value in branches]
                return choices.cases(graph, compiled, where.owner, clause)
            case s.Table():
                return self._table(expr, where)
        raise AssertionError(expr)

    def _wrap(self, op: str, value: int, data: object) -> int:
        return self.graph.add(op, (value,), self.graph[value].type, data)

    def _among(self, value: int, words: tuple[str, ...]) -> int:
        type = self.graph[value].type
        if type.kind != "choice":
            raise BadValue(f"`is` tests a choice, and this is {type}", "compare numbers with `==`")
        for word in words:
            if word not in type.choices:
                hint = did_you_mean(word, type.choices, f"it is one of {listed(type.choices, 'or')}")
                raise BadValue(f"`{word}` is not one of the choices", hint)
        return self.graph.add("is", (value,), TRUTH, words)

    def _table(self, table: s.Table, where: Where) -> int:
        key = self.compile(table.key, where)
        rows = [
            (self.compile(up_to, where) if up_to else None, self.compile(value, where), value.at)
            for up_to, value in table.rows
        ]
        return choices.table(self.graph, table, key, rows, where.owner, clause_of(where.block))

    def _root(self, root: s.Root, where: Where) -> int:
        low, high = self.compile(root.low, where), self.compile(root.high, where)
        type = operators.alike([self.graph[low].type, self.graph[high].type], "search between")
        unknown = self.graph.add("unknown", (), type, (root.variable, len(self.graph.nodes)))
        inside = evolve(where, parameters=where.parameters | {root.variable: unknown})
        residual = self.compile(root.residual, inside)
        if self.graph[residual].type.kind != "number" or unknown not in self.graph[residual].unknowns:
            raise BadValue(f"`root` needs a formula in `{root.variable}`, and finds where it is zero")
        if any(self.graph[index].unknowns - {unknown} for index in (residual, low, high)):
            raise BadValue("one `root` cannot depend on the unknown of another")
        return self.graph.add("root", (unknown, residual, low, high), type)

    def _under(self, expr: s.Under) -> int:
        load = self.load(expr.load)
        if "exclusive" in load.traits:
            raise BadValue(f"cases of {load.text} never act together, so they have no sum")
        return self.force(self.scope.force(expr.force, expr.at), expr.load)

    def load(self, name: str) -> s.Load:
        if name not in self.rules.loads:
            raise BadValue(f"`{name}` is not a type of load", did_you_mean(name, self.rules.loads))
        return self.rules.loads[name]

    # Calls

    def _call(self, call: s.Call, where: Where) -> int:
        name = call.function
        if name in SPECIAL_FORMS:
            return self._special(call, where)
        args = tuple(self.compile(argument, where) for argument in call.arguments)
        if name in operators.FUNCTIONS:
            return self.apply(name, *args)
        if name in reductions.SEARCHES:
            return reductions.search(self.graph, name, args)
        if (defined := self.function(call, where)) is None:
            return self._property(name, args)
        try:
            return self.defined(defined, args, call.at)
        except InputError as error:
            first = error.problems[0]
            called = "" if "(called at" in first.message else f" (called at {call.at.place})"
            raise InputError(evolve(first, message=first.message + called)) from None

    def function(self, call: s.Call, where: Where) -> Defined | None:
        """The definition that a call means; none for a built-in function or a banded property."""
        name = call.function
        defined = self.scope.definition(name, where.block)
        if name in BUILT_IN_FUNCTIONS or (defined is None and self._is_property(name)):
            return None
        if defined is None:
            known = [name for name, other in self.scope.definitions.items() if other.line.parameters]
            hint = did_you_mean(name, [*BUILT_IN_FUNCTIONS, *known])
            raise BadValue(f"there is no function `{name}`", hint)
        if defined.line.parameters is None:
            raise BadValue(f"`{name}` is a value, not a function", "write a product with `*`")
        if (given := len(call.arguments)) != len(defined.line.parameters):
            raise BadValue(f"`{name}` takes {listed(defined.line.parameters)}, and is given {given} value(s)")
        return defined

    def uncalled(self) -> list[Defined]:
        called = {key[0] for key in self._done}
        return [each for each in self.scope.all_definitions() if each.line.parameters and each not in called]

    def _special(self, call: s.Call, where: Where) -> int:
        first, *rest = call.arguments
        if len(rest) != (call.function == "at"):
            raise BadValue(
                f"`{call.function}` takes {'a value and a station' if call.function == 'at' else 'one value'}"
            )
        if call.function == "at":
            return reductions.at(self.graph, self.compile(first, where), self.compile(rest[0], where))
        if call.function == "other":
            return reductions.other(self.graph, self.compile(first, where))
        if not isinstance(first, s.Name):
            raise BadValue(f"`{call.function}` takes a name")
        if call.function == "count":
            return reductions.count(self.graph, self.scope, first.name)
        if call.function == "present":
            return self.graph.add("present", (), TRUTH, self.load(first.name).name)
        name = self._in_part(first.name, where)
        if name in ("case", "station"):
            return self.graph.add("given", (), TRUTH, name, SUBJECT | (ROW if name == "station" else 0))
        if name not in self.scope.facts:
            raise BadValue(f"`given` asks about a fact, and `{name}` is not one", did_you_mean(name, self.scope.facts))
        fact = self.scope.facts[name]
        return self.graph.add("given", (), TRUTH, fact, _level(fact), fact.part)

    # Names

    def name(self, name: str, at: Span, where: Where) -> int:
        if name in where.parameters:
            return where.parameters[name]
        name = self._in_part(name, where)
        scope = self.scope
        if defined := scope.definition(name, where.block):
            if defined.line.parameters:
                raise BadValue(f"`{name}` is a function", f"call it: {name}({', '.join(defined.line.parameters)})")
            return self.defined(defined, (), at)
        if where.block.subjects:
            if name in scope.facts:
                return self.fact(scope.facts[name], at)
            if name in scope.forces or name in scope.sides:
                return self.force(name)
            if self._is_property(name):
                return self._property(name, ())
        return self._built_in(name, where)

    def _in_part(self, name: str, where: Where) -> str:
        full = f"{where.block.name}.{name}"
        in_part = where.block.role == "part" and (full in self.scope.facts or self.scope.definition(full, where.block))
        return full if in_part else name

    def _built_in(self, name: str, where: Where) -> int:
        match name:
            case "pi":
                return self.graph.add("number", (), PLAIN, Literal(math.pi, "π"))
            case "true" | "false":
                return self.graph.truth(name == "true")
            case "method":
                return self.graph.add("method", (), Type("choice", choices=self._methods))
            case "station":
                return self.graph.add("station", (), Type("number", LENGTH), level=SUBJECT | ROW)
        if not where.block.subjects:
            raise BadValue(f"`{name}` is not defined", "this block names no subject: is `for member` missing?")
        owner = self.scope.facts.get(name.rpartition(".")[0])
        catalog = self.scope.catalogs.get(owner.type.catalog) if owner else None
        known = [f"{owner.name}.{key}" for key in catalog.properties] if owner and catalog else []
        visible = [*where.parameters, *known, *self.scope.visible(where.block)]
        raise BadValue(f"`{name}` is not defined for a {self.scope.kind}", did_you_mean(name, visible))

    def force(self, name: str, load: str = "") -> int:
        """A force in the combination at hand, or unfactored under one type of load."""
        fact = self.scope.sides.get(name) or self.scope.forces[name]
        side = 0 if name == fact.name or not fact.sides else 1 if name == fact.sides[0] else -1
        return self.graph.add("force", (), fact.type, (name, fact, side, load), SUBJECT | ROW)

    def _owner(self, name: str) -> tuple[Fact | None, str]:
        owner, _, key = name.rpartition(".")
        return self.scope.facts.get(owner) if owner else self.scope.inline.get(name), key

    def _is_property(self, name: str) -> bool:
        fact, key = self._owner(name)
        return bool(fact and fact.type.catalog and key in self.scope.catalogs[fact.type.catalog].properties)

    def _property(self, name: str, args: tuple[int, ...]) -> int:
        fact, key = self._owner(name)
        assert fact is not None
        catalog = self.scope.catalogs[fact.type.catalog]
        if len(args) != (catalog.band is not None):
            wanted = (
                f"depends on {Type('number', catalog.band)}: write {name}(...)" if catalog.band else "takes no values"
            )
            raise BadValue(f"`{name}` {wanted}")
        if args:
            operators.need(self.graph[args[0]].type, Type("number", catalog.band), f"`{name}`")
        at = self.scope.blocks[0].at
        entry = self.fact(fact, at)
        for option in fact.options:
            if option not in self.scope.facts:
                raise BadValue(f"`{fact.name}` is declared `with` `{option}`, which is not a fact")
        options = [self.fact(self.scope.facts[option], at) for option in fact.options]
        text, type = catalog.properties[key]
        shown = key if "inline" in fact.flags else name
        return self.graph.add("property", (entry, *args, *options), type, (shown, text, fact, key, bool(args)))

    @contextmanager
    def _compiling(self, key: object, name: str, at: Span) -> Iterator[None]:
        if key in self._pending:
            names = list(self._pending.values())[list(self._pending).index(key) :]
            raise error_at(at, f"`{name}` depends on itself: {' -> '.join([*names, name])}", "break the circle")
        if len(self._pending) > MOST_PENDING:
            raise error_at(at, f"more than {MOST_PENDING} definitions depend on one another in a chain")
        self._pending[key] = name
        try:
            yield
        finally:
            del self._pending[key]

    def defined(self, defined: Defined, args: tuple[int, ...], at: Span) -> int:
        if (defined, args) not in self._done:
            with self._compiling(defined, defined.name, at):
                try:
                    self._done[defined, args] = self._definition(defined, args)
                except InputError as error:
                    self._done[defined, args] = InputError(*in_context(error, defined.block))
        return self._result((defined, args))

    def _result(self, key: tuple[object, ...]) -> int:
        result = self._done[key]
        if isinstance(result, InputError):
            raise InputError(*result.problems)
        return result

    def _definition(self, defined: Defined, args: tuple[int, ...]) -> int:
        line, clause = defined.line, clause_of(defined.block)
        where = Where(defined.block, defined.name, line.text, dict(zip(line.parameters or (), args, strict=True)))
        body = self.compile(line.body, where)
        type = self.graph[body].type
        with pointing_at(line.at):
            if declared := self._declared_type(line, where):
                operators.need(type, declared, f"`{line.name}`")
                type = declared
            if line.parameters:
                return self._wrap("cited", body, Citation(clause, None, False)) if clause else body
            return self.graph.add("named", (body,), type, Named(defined.name, line.text, clause))

    def _declared_type(self, line: s.Definition, where: Where) -> Type | None:
        """A replacement keeps the dimension of the value that it replaces."""
        if line.kind:
            return type_of(line.kind, {})
        if line.replaced is None or line.replaced.parameters != line.parameters:
            return None
        try:
            old = self._declared_type(line.replaced, where) or self.graph[self.compile(line.replaced.body, where)].type
        except InputError:
            return None  # The old formula leaned on something that has since been repealed.
        return old if old.dimension is not None or old == TRUTH else None

    def fact(self, fact: Fact, at: Span) -> int:
        if (fact,) not in self._done:
            with self._compiling(fact, fact.name, at):
                self._done[fact,] = self._fact(fact)
        return self._result((fact,))

    def _fact(self, fact: Fact) -> int | InputError:
        args: tuple[int, ...] = ()
        clause = None
        if fact.name in self.scope.fallbacks:
            line, block = self.scope.fallbacks[fact.name]
            try:
                fallback = self.compile(line.body, Where(block, fact.name, fact.text))
                with pointing_at(line.at):
                    operators.need(self.graph[fallback].type, fact.type, f"`{fact.name}`")
                    if self.graph[fallback].part not in ("", fact.part):
                        raise BadValue(f"`{fact.name}` cannot differ from one {self.graph[fallback].part} to the next")
            except InputError as error:
                return InputError(*in_context(error, block))
            args, clause = (fallback,), clause_of(block)
        named = Named(fact.name, fact.text, clause, fact)
        return self.graph.add("fact", args, fact.type, named, _level(fact), fact.part)


def _level(fact: Fact) -> int:
    return SUBJECT | (ROW if fact.varies else 0) | (PART if fact.part else 0)
