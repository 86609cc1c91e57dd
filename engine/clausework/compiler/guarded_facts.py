"""Finds the facts that must not be given in vain."""

from __future__ import annotations

from collections.abc import Iterator

from clausework.compiler.model import Guarded
from clausework.compiler.subjects import SubjectCompiler
from clausework.language import syntax as s
from clausework.language.syntax import of_type


def guarded_facts(compiler: SubjectCompiler, harmless: dict[str, list[int]]) -> Iterator[Guarded]:
    """`harmless` holds the conditions under which each name may go unread. A user's pack opts in with its first
    `harmless` line, since an older one has none."""
    scope, always = compiler.scope, compiler.graph.truth(True)
    opted = {line.pack for block in compiler.rules.blocks for line in of_type(block.lines, s.Harmless)}

    def guarded(name: str, line: s.Syntax) -> bool:
        return (line.at.source.shipped or line.pack in opted) and always not in harmless.get(name, ())

    for line in (line for block in scope.blocks if block.role == "subject" for line in block.lines):
        fact = scope.facts.get(scope.key(line.name, line.at)) if isinstance(line, s.Declaration) else None
        if fact and guarded(fact.name, line) and not compiler.is_bound(fact):
            yield Guarded(fact.name, fact.text, (fact,), compiler.joined("or", harmless.get(fact.name, [])))
    for part, block in scope.parts.items():
        if guarded(name := scope.prefix + part, block):
            facts = tuple(fact for fact in scope.facts.values() if fact.part == name)
            yield Guarded(name, block.title, facts, compiler.joined("or", harmless.get(name, [])))
