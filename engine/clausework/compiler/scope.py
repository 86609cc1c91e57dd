"""The names that one kind of subject can see, each defined exactly once."""

from __future__ import annotations

from attrs import frozen

from clausework.compiler.declarations import fact_of
from clausework.compiler.model import Catalog, Fact
from clausework.errors import InputError, Problem, did_you_mean
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, error_at
from clausework.packs.amendment import Resolved, of_type

BUILT_IN = ("pi", "true", "false", "method", "station")
# The keys of an input table that are not facts.
RESERVED_KEYS = ("id", "kind", "case", "combination", "station")


@frozen(eq=False)
class Defined:
    line: s.Definition
    block: s.Block

    @property
    def name(self) -> str:
        return f"{self.block.name}.{self.line.name}" if self.block.role == "part" else self.line.name


class Scope:
    def __init__(self, kind: str, rules: Resolved, catalogs: dict[str, Catalog], problems: list[Problem]) -> None:
        self.kind = kind
        self.catalogs = catalogs
        self.blocks = [block for block in rules.blocks if kind in block.subjects or not block.subjects]
        self.parts = {block.name: block for block in reversed(self.blocks) if block.role == "part"}
        self.facts: dict[str, Fact] = {}
        self.forces: dict[str, Fact] = {}
        self.sides: dict[str, Fact] = {}
        self.inline: dict[str, Fact] = {}
        self.definitions: dict[str, Defined] = {}
        self.fallbacks: dict[str, tuple[s.Fallback, s.Block]] = {}
        self._locals: dict[tuple[int, str], Defined] = {}
        self._claimed: dict[str, str] = dict.fromkeys(BUILT_IN, "built into the language")
        packs = list(rules.equations)
        for kind_of_line in (s.Declaration, s.Definition, s.Fallback):
            lines = [(line, block) for block in self.blocks for line in of_type(block.lines, kind_of_line)]
            if kind_of_line is s.Fallback:
                # A later pack's default wins, wherever its clause stands.
                lines.sort(key=lambda pair: packs.index(pair[0].at.source.pack))
            for line, block in sorted(lines, key=lambda pair: getattr(pair[0], "local", False)):
                try:
                    self._enter(line, block)
                except InputError as error:
                    problems.extend(in_context(error, block))

    def definition(self, name: str, block: s.Block) -> Defined | None:
        found = self._locals.get((id(block), name)) or self.definitions.get(name)
        # A block that names no subject serves them all, so it cannot lean on any one of them.
        return found if found and (block.subjects or not found.block.subjects) else None

    def visible(self, block: s.Block) -> list[str]:
        return [*self._claimed, *(name for owner, name in self._locals if owner == id(block))]

    def all_definitions(self) -> list[Defined]:
        return [*self.definitions.values(), *self._locals.values()]

    def force(self, name: str, at: Span) -> str:
        if name not in self.sides and name not in self.forces:
            hint = did_you_mean(name, [*self.sides, *self.forces])
            raise error_at(at, f"a {self.kind} has no force `{name}`", hint)
        return name

    def _enter(self, line: s.Syntax, block: s.Block) -> None:
        if isinstance(line, s.Declaration) and block.role != "catalog":
            self._declare(line, block)
        elif isinstance(line, s.Definition):
            self._define(Defined(line, block))
        elif isinstance(line, s.Fallback):
            self._fall_back(line, block)

    def _claim(self, name: str, at: Span, what: str = "defined") -> None:
        if name in self._claimed:
            hint = "choose another name; in an amendment, write `replace` before it"
            raise error_at(at, f"`{name}` is already {self._claimed[name]}", hint)
        self._claimed[name] = f"{what} at {at.place}"

    def _declare(self, line: s.Declaration, block: s.Block) -> None:
        fact = fact_of(line, block.name if block.role == "part" else "", self.catalogs)
        if fact.name in RESERVED_KEYS:
            raise error_at(line.at, f"`{fact.name}` has its own meaning in input files", "choose another name")
        self._claim(fact.name, line.at, f"a {line.role}, declared")
        for side in (fact.sides or ())[:2]:
            self._claim(side, line.at, "a force, declared")
        self.sides |= dict.fromkeys((fact.sides or ())[:2], fact)
        (self.forces if line.role == "force" else self.facts)[fact.name] = fact
        if "inline" in fact.flags:
            for name in self.catalogs[fact.type.catalog].properties:
                self._claim(name, line.at, f"a property of `{fact.name}`, declared")
                self.inline[name] = fact
        if line.fallback:
            self.fallbacks[fact.name] = (line.fallback, block)

    def _define(self, defined: Defined) -> None:
        line = defined.line
        if not line.local:
            self._claim(defined.name, line.at)
            self.definitions[defined.name] = defined
        elif defined.name in self._claimed:
            self._claim(defined.name, line.at)
        elif (twin := self._locals.setdefault((id(defined.block), defined.name), defined)) is not defined:
            raise error_at(line.at, f"`{line.name}` is already defined at {twin.line.at.place}", "choose another name")

    def _fall_back(self, line: s.Fallback, block: s.Block) -> None:
        if not block.subjects:
            raise error_at(line.at, "this clause does not say whose fact this is", "add a line such as `for member`")
        if line.name not in self.facts:
            raise error_at(line.at, f"a {self.kind} has no fact `{line.name}`", did_you_mean(line.name, self.facts))
        if self.facts[line.name].type.kind == "entry":
            raise error_at(line.at, "a fact from a catalog has no default")
        earlier = self.fallbacks.get(line.name)
        if earlier and earlier[0].at.source.pack == line.at.source.pack:
            raise error_at(line.at, f"`{line.name}` already has a default, at {earlier[0].at.place}")
        self.fallbacks[line.name] = (line, block)


def in_context(error: InputError, block: s.Block) -> list[Problem]:
    return [
        Problem(problem.message, problem.place, problem.hint, problem.context or block.context, problem.excerpt)
        for problem in error.problems
    ]
