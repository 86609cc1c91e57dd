"""Compiles what is checked: the clauses' own statements, and a guard for every force that none answers for."""

from __future__ import annotations

from clausework.compiler.declarations import clause_of
from clausework.compiler.expressions import Compiler, Where
from clausework.compiler.graph import ANY, OTHER_PART, PART, PLAIN, TRUTH, reachable
from clausework.compiler.model import Check, Gap
from clausework.compiler.operators import RELATIONS
from clausework.errors import BadValue
from clausework.language import syntax as s
from clausework.language.diagnostics import error_at, pointing_at


def compile_check(compiler: Compiler, line: s.Check, block: s.Block) -> Check:
    graph, where, clause = compiler.graph, Where(block), clause_of(block)
    assert clause is not None
    conditions = [compiler.condition(test, where) for test in (block.when, line.when) if test is not None]
    applies = _joined(compiler, "and", conditions)
    if line.condition is None:
        assert line.text is not None
        return Check("gap", clause.title, clause, applies, graph.add("gap", (), ANY, Gap(line.text, clause)))
    outcome = compiler.condition(line.condition, where)
    relation = graph[outcome].op
    sides = graph[outcome].args if relation in RELATIONS else ()
    if relation in (">", ">="):
        sides = sides[::-1]
    with pointing_at(line.condition.at):
        if (graph[outcome].level | graph[applies].level) & (PART | OTHER_PART):
            part = graph[outcome].part or graph[applies].part
            raise BadValue(f"this differs from one {part} to the next", f"use max(... over {part}) or all(...)")
        if line.strength == "check":
            if relation not in ("<=", ">="):
                raise BadValue("a `check` reads demand <= capacity", "for a limit that has no ratio, use `require`")
            outcome = graph.add("ratio", sides, PLAIN)
    citing = None
    if line.citing:
        citing = compiler.compile(line.citing, where)
    elif sides and line.strength == "check":
        citing = sides[0] if graph[sides[1]].op == "number" else sides[1]
    equation = compiler.equation(line.equation, line.at)
    inferred = line.inferred or clause.inferred
    reads_forces = any(graph[index].op == "force" for index in reachable(graph.nodes, outcome))
    title = line.text or clause.title
    return Check(line.strength, title, clause, applies, outcome, sides, citing, equation, inferred, reads_forces)


def refuse_empty_answers(compiler: Compiler, block: s.Block, checks: list[Check]) -> None:
    """A clause may only answer for a force that one of its checks reads."""
    nodes = compiler.graph.nodes
    read = reachable(nodes, *(check.outcome for check in checks if check.strength == "check"))
    forces = {nodes[index].data[1] for index in read if nodes[index].op == "force"}
    for name in block.answers:
        fact = nodes[compiler.force(compiler.scope.force(name, block.at))].data[1]
        if fact not in forces and not any(check.strength == "gap" for check in checks):
            raise error_at(block.at, f"this clause answers for `{name}`, but none of its checks reads it")


def guard_forces(
    compiler: Compiler, checks: list[tuple[s.Block, Check]], excuses: list[tuple[s.Guard, int]]
) -> list[Check]:
    graph, guards = compiler.graph, []
    for fact in compiler.scope.forces.values():
        for name in fact.sides[:2] if fact.sides else (fact.name,):
            answering = [
                check.applies
                for block, check in checks
                if check.strength in ("check", "gap") and {name, fact.name} & set(block.answers)
            ]
            # Where it is unknown whether a clause applies, that clause is itself incomplete.
            unanswered = graph.add("surely", (compiler.apply("not", _joined(compiler, "or", answering)),), TRUTH)
            left = compiler.apply("and", compiler.apply("!=", compiler.force(name), compiler.number(0)), unanswered)
            title = s.Text(name if fact.sides else f"{name} ({fact.text})")
            for guard, small in excuses:
                if guard.name in (name, fact.name):
                    applies = graph.add("surely", (compiler.apply("and", left, small),), TRUTH)
                    note = s.Text(f"{title} is neglected: {guard.text}")
                    guards.append(Check("negligible", note, None, applies, compiler.graph.truth(True)))
                    left = compiler.apply("and", left, compiler.apply("not", graph.add("surely", (small,), TRUTH)))
            gap = graph.add("gap", (), ANY, Gap(s.Text(f"no clause of this edition checks {title} here"), None))
            guards.append(Check("unanswered", s.Text(f"Unchecked force {name}"), None, left, gap))
    return guards


def _joined(compiler: Compiler, op: str, conditions: list[int]) -> int:
    conditions = list(dict.fromkeys(conditions))
    if len(conditions) < 2:
        return conditions[0] if conditions else compiler.graph.truth(op == "and")
    return compiler.apply(op, *conditions)
