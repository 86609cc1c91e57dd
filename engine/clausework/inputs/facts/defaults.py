"""Passes a kind's defaults on to the components of that kind."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import evolve

from clausework.compiler.model import Program
from clausework.inputs.tables.table import Table


def for_components(tables: list[Table], programs: dict[str, Program]) -> Iterator[Table]:
    """A default of the parent's own comes first, as does a value that the parent's rules give."""
    defaults = [table for table in tables if table.defaults and table.where is None]
    for kind, program in programs.items():
        own = {key for table in defaults if table.kind == kind for key in table.columns}
        for prefix, contained in program.components.items():
            for table in (table for table in defaults if table.kind == contained):
                columns = {prefix + key: cells for key, cells in table.columns.items()}
                if kept := {key: cells for key, cells in columns.items() if key in program.facts and key not in own}:
                    yield evolve(table, kind=kind, columns=kept)
