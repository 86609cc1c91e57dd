"""Tells whether a schedule is plainly metric, so that its `tonf` is too."""

from __future__ import annotations

from clausework.inputs.tables.table import Table
from clausework.inputs.tables.values import number_and_unit
from clausework.units import system_of

# Cells with their own units are sampled, since a column seldom mixes systems.
_SAMPLE = 200


def is_metric(table: Table) -> bool:
    """Some unit in it is metric, and none is American."""
    units = {cells.unit for cells in table.columns.values()}
    for cells in (cells for key, cells in table.columns.items() if key not in ("id", "case", "combination")):
        units |= {typed[1] for cell in cells.distinct[:_SAMPLE] if (typed := number_and_unit(cell))}
    return {system for unit in units if unit for system in system_of(unit)} == {"metric"}
