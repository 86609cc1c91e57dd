"""Checks the names in a function that nothing calls. Its dimensions must wait for a call."""

from __future__ import annotations

from clausework.compiler import reductions
from clausework.compiler.expressions import SPECIAL_FORMS, Compiler
from clausework.compiler.names import Where
from clausework.compiler.scope import Defined
from clausework.language import syntax as s
from clausework.language.diagnostics import pointing_at


def check_names(compiler: Compiler, defined: Defined) -> None:
    nodes, where = list(s.walk(defined.line.body)), Where(defined.block, defined.name, defined=defined)
    bound = {*(defined.line.parameters or ()), *(node.variable for node in nodes if isinstance(node, s.Root))}
    # `given`, `present` and `count` take a name that is not a value.
    settled: set[int] = set()
    for node in nodes:
        with pointing_at(node.at):
            match node:
                case s.Call(function="given" | "present" | "count"):
                    compiler.compile(node, where)
                    settled.add(id(node.arguments[0]))
                case s.Call() if node.function not in SPECIAL_FORMS:
                    compiler.function(node, where)
                case s.Aggregate():
                    reductions.count(compiler.graph, compiler.scope, node.over)
                case s.Among(value=s.Name(name=name)) | s.Name(name=name) if name in bound:
                    pass
                case s.Among(value=s.Name()) | s.Name() | s.Under() | s.Number() if id(node) not in settled:
                    compiler.compile(node, where)
