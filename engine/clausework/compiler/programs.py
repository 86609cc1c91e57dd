"""Compiles resolved rules into a program for each kind of subject, gathering every error on the way."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from clausework.compiler.checks import compile_check, guard_forces, refuse_empty_answers
from clausework.compiler.combinations import check_mark, compile_combination
from clausework.compiler.declarations import catalogs_of
from clausework.compiler.examples import compile_example
from clausework.compiler.expressions import BUILT_IN_FUNCTIONS, Compiler, Where
from clausework.compiler.graph import ROW
from clausework.compiler.model import Check, CombinationRule, Example, Invalid, Program
from clausework.compiler.scope import Scope, in_context
from clausework.compiler.unused_functions import check_names
from clausework.errors import MOST_PROBLEMS_SHOWN, BadValue, InputError, Problem, did_you_mean
from clausework.language import syntax as s
from clausework.language.diagnostics import error_at, problem_at
from clausework.packs.amendment import Resolved, of_type

MOST_KINDS = 100


def compile_programs(
    rules: Resolved, methods: tuple[str, ...], tested_packs: set[str], only: Collection[str] = ()
) -> dict[str, Program]:
    """`tested_packs` are those whose examples hold for this edition. `only` names the kinds, if not all are wanted."""
    kinds = list(dict.fromkeys(kind for block in rules.blocks if block.role == "subject" for kind in block.subjects))
    if len(kinds) > MOST_KINDS:
        block = next(block for block in rules.blocks if kinds[MOST_KINDS] in block.subjects)
        raise error_at(block.at, f"an edition may have {MOST_KINDS} kinds of subject")
    facts = [line for block in rules.blocks for line in of_type(block.lines, s.Declaration)]
    markable = [line.name for line in facts if "varies" in line.flags and line.kind.name == "boolean"]
    problems = [problem for block in rules.blocks for problem in _misplaced(block, kinds, markable)]
    catalogs = catalogs_of(rules.blocks)
    programs = {}
    for kind in only or kinds:
        compiler = Compiler(Scope(kind, rules, catalogs, problems), rules, methods)
        programs[kind] = _ProgramBuilder(compiler, problems, tested_packs).build()
    if problems:
        raise _refusal(problems)
    return programs


def _refusal(problems: list[Problem]) -> InputError:
    # A line that serves several subjects is reported once.
    unique = {(problem.place, problem.hint): problem for problem in reversed(problems)}.values()
    return InputError(*sorted(unique, key=lambda p: (p.place.file, p.place.line or 0) if p.place else ("", 0)))


def _misplaced(block: s.Block, kinds: list[str], markable: list[str]) -> Iterator[Problem]:
    for kind in block.subjects:
        if kind not in kinds:
            hint = did_you_mean(kind, kinds, f"declare it with `subject {kind}`, or add `uses` to the edition")
            yield problem_at(block.at, f"there is no subject `{kind}`", hint, block.context)
    if block.role == "clause" and not block.sources:
        yield problem_at(block.at, "this clause names no source", 'add source "Where it was read"', block.context)
    for line in block.lines:
        if isinstance(line, s.Mark) and line.fact not in markable:
            message = f"`{line.fact}` is not a boolean fact that varies"
            yield problem_at(line.at, message, did_you_mean(line.fact, markable), block.context)
        elif isinstance(line, s.Definition) and line.parameters and line.name in BUILT_IN_FUNCTIONS:
            yield problem_at(line.at, f"`{line.name}` is built into the language", "choose another name", block.context)
        elif isinstance(line, s.Example) and line.subject and line.subject not in block.subjects:
            message = f"this example would never run: its clause is not for `{line.subject}`"
            yield problem_at(line.at, message, did_you_mean(line.subject, block.subjects), block.context)
        elif isinstance(line, s.Drop) or getattr(line, "replaces", False):
            yield problem_at(line.at, "there is nothing here to change", "use `amend clause`", block.context)
        elif not block.subjects and block.role == "clause" and not _needs_no_subject(line):
            yield problem_at(line.at, "this clause does not say what it is for", "add `for member`", block.context)


def _needs_no_subject(line: s.Syntax) -> bool:
    return isinstance(line, s.Definition) or (isinstance(line, s.Check) and line.strength == "gap" and not line.when)


class _ProgramBuilder:
    def __init__(self, compiler: Compiler, problems: list[Problem], tested_packs: set[str]) -> None:
        self._compiler = compiler
        self._problems = problems
        self._tested_packs = tested_packs
        self._checks: list[tuple[s.Block, Check]] = []
        self._excuses: list[tuple[s.Guard, int]] = []
        self._invalid: list[Invalid] = []
        self._examples: list[Example] = []
        self._combination_rules: list[CombinationRule] = []
        self._tied: dict[str, list[str]] = {}

    def build(self) -> Program:
        compiler, scope = self._compiler, self._compiler.scope
        names = self._names()
        for block in scope.blocks:
            if block.subjects:
                self._block(block)
        for defined in compiler.uncalled():
            with self._gathering(defined.block):
                check_names(compiler, defined)
        return Program(
            kind=scope.kind,
            title=next((block.title for block in scope.blocks if block.role == "subject" and block.title), None),
            checks=(*(check for _, check in self._checks), *guard_forces(compiler, self._checks, self._excuses)),
            nodes=compiler.graph.nodes,
            names=names,
            facts=scope.facts,
            forces=scope.forces,
            parts=tuple(scope.parts),
            catalogs=scope.catalogs,
            invalid=tuple(self._invalid),
            examples=tuple(self._examples),
            combination_rules=tuple(self._combination_rules),
            tied=self._tied,
        )

    @contextmanager
    def _gathering(self, block: s.Block) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._problems.extend(in_context(error, block))
        except BadValue as error:
            self._problems.append(problem_at(block.at, error.message, error.hint, block.context))
        else:
            return
        # Going on would only repeat the error, or spend minutes on hints that nobody sees.
        if self._compiler.graph.exhausted or len(set(self._problems)) > 5 * MOST_PROBLEMS_SHOWN:
            raise _refusal(self._problems)

    def _names(self) -> dict[str, int]:
        compiler, scope = self._compiler, self._compiler.scope
        home = next(block for block in scope.blocks if block.role == "subject")
        names = {}
        banded = [name for name, fact in scope.inline.items() if scope.catalogs[fact.type.catalog].band]
        for name in (*scope.facts, *scope.forces, *scope.sides, *(name for name in scope.inline if name not in banded)):
            with self._gathering(home):
                names[name] = compiler.name(name, home.at, Where(home))
        for defined in scope.all_definitions():
            if defined.line.parameters is None:
                with self._gathering(defined.block):
                    index = compiler.defined(defined, (), defined.line.at)
                    names[f"{defined.block.name}:{defined.name}" if defined.line.local else defined.name] = index
        return names

    def _block(self, block: s.Block) -> None:
        errors_before = len(self._problems)
        with self._gathering(block):
            self._compiler.condition(block.when, Where(block))
        for line in block.lines:
            with self._gathering(block):
                self._line(line, block)
        if len(self._problems) == errors_before:
            with self._gathering(block):
                refuse_empty_answers(self._compiler, block, [check for owner, check in self._checks if owner is block])

    def _line(self, line: s.Syntax, block: s.Block) -> None:
        compiler, scope = self._compiler, self._compiler.scope
        match line:
            case s.Check():
                self._checks.append((block, compile_check(compiler, line, block)))
            case s.Mark():
                check_mark(compiler, line)
            case s.Combine():
                self._combination_rules.append(compile_combination(compiler, line, block))
            case s.Example() if line.at.source.pack in self._tested_packs:
                if scope.kind == (line.subject or block.subjects[0]):
                    self._examples.append(compile_example(compiler, line, block))
            case s.Guard(role="negligible"):
                scope.force(line.name, line.at)
                self._excuses.append((line, compiler.condition(line.when, Where(block))))
            case s.Guard():
                self._invalid.append(self._invalid_of(line, block))
            case s.Tie():
                own = [name for name, fact in scope.facts.items() if not fact.part and not fact.varies]
                for name in (name for name in (*line.facts, line.name) if name not in own):
                    raise error_at(line.at, f"`{name}` is not a fact of a whole {scope.kind}", did_you_mean(name, own))
                self._tied.setdefault(line.name, []).extend(line.facts)

    def _invalid_of(self, line: s.Guard, block: s.Block) -> Invalid:
        scope = self._compiler.scope
        name = f"{block.name}.{line.name}" if block.role == "part" else line.name
        if name not in scope.facts:
            raise error_at(line.at, f"a {scope.kind} has no fact `{name}`", did_you_mean(name, scope.facts))
        when = self._compiler.condition(line.when, Where(block))
        if self._compiler.graph[when].level & ROW:
            raise error_at(line.when.at, "`invalid` judges facts, and this depends on the forces", "use `require`")
        return Invalid(name, when, line.text)
