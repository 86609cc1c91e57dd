"""Makes a component's checks those of its parent."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from clausework.compiler import nodes as n
from clausework.compiler.checks import gap_check, surely
from clausework.compiler.model import Check, Invalid, Program
from clausework.compiler.nodes import PART, ROW
from clausework.compiler.reductions import reduce
from clausework.compiler.subjects import ComponentCompiler
from clausework.messages import Message

_RELATIONS = {"above": ">", "below": "<", "at least": ">=", "at most": "<="}


def checks_of(child: ComponentCompiler, program: Program) -> Iterator[Check]:
    """Each applies where the component is present, and has the component's name before its title."""
    name, present = child.line.text or child.line.name, child.present()
    for check in (*program.checks, *_refusals(child, program)):
        applies = check.applies if child.line.when is None else child.apply("and", present, check.applies)
        title = check.title if check.strength == "negligible" else Message("{}: {}", name, check.title)
        yield evolve(check, title=title, applies=applies)


def input_errors(child: ComponentCompiler, program: Program) -> Iterator[Invalid]:
    for invalid in program.invalid:
        if _blames_the_input(child, program, invalid):
            yield evolve(
                invalid, fact=child.as_input(invalid.fact), when=child.apply("and", child.present(), invalid.when)
            )


def _blames_the_input(child: ComponentCompiler, program: Program, invalid: Invalid) -> bool:
    by_row = (child.graph[invalid.when].level | child.graph[child.present()].level) & ROW
    if child.line.sealed:
        return not child.as_input(invalid.fact).startswith(child.scope.prefix) and not by_row
    return invalid.fact in program.facts and not by_row


def _refusals(child: ComponentCompiler, program: Program) -> Iterator[Check]:
    """What would be an input error for a subject of its own leaves the parent incomplete, if the parent computed it."""
    graph, title = child.graph, Message("The values given to it")
    if not program.has_rules:
        reason = Message("this edition has no rule for a {}", program.kind)
        yield gap_check(child, Message("Nothing was checked"), reason, graph.truth(True))
    if (forces := child.scope.forces.values()) and not any(map(child.is_bound, forces)):
        idle = child.apply("not", child.joined("or", [*map(child.given, forces)]))
        yield gap_check(child, Message("Nothing was checked"), Message("no force is given"), idle)
    for invalid in (each for each in program.invalid if not _blames_the_input(child, program, each)):
        when = surely(child, invalid.when)
        if graph[when].level & PART:
            part = graph[when].part.removeprefix(child.scope.prefix)
            when = surely(child, reduce(graph, child.scope, "any", when, graph.truth(True), part, others=False))
        yield gap_check(child, title, Message("{}: {}", invalid.fact, invalid.message), when)
    for fact in filter(child.is_bound, child.scope.facts.values()):
        value = child.fact(fact, child.line.at)
        for relation, limit, text in fact.bounds:
            within = child.apply(_RELATIONS[relation], value, graph.add(n.Literal(limit, text), (), fact.type))
            reason = Message("{} must be {} {}", fact.name, Message(relation), text)
            yield gap_check(child, title, reason, surely(child, child.apply("not", within)))
        if "whole" in fact.flags:
            broken = surely(child, child.apply("!=", value, child.apply("floor", value)))
            yield gap_check(child, title, Message("{} must be a whole number", fact.name), broken)
