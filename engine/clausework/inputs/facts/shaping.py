"""The facts that shape a catalog's entry, such as the gap of a pair."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from clausework.arrays import Floats
from clausework.compiler import nodes as n
from clausework.compiler.model import Fact, Program
from clausework.inputs.facts.model import Column


def shaping_values(fact: Fact, columns: Mapping[str, Column], program: Program) -> dict[str, Floats]:
    """Each option of `fact`: as given, or as the rules derive it from another entry, such as the steel."""
    found = {}
    for option in fact.options:
        given = columns[option].values if option in columns else None
        derived = _from_an_entry(option, columns, program)
        if given is not None:
            found[option] = given if derived is None else np.where(np.isnan(given), derived, given)
        elif derived is not None and not np.isnan(derived).all():
            found[option] = derived
    return found


def _from_an_entry(option: str, columns: Mapping[str, Column], program: Program) -> Floats | None:
    """An entry is looked up before anything is evaluated, so only a plain property counts, in its first band."""
    fallback = program.nodes[program.names[option]].args if option in program.names else ()
    op = program.nodes[fallback[0]].op if fallback else None
    if not isinstance(op, n.Property) or op.fact.name not in columns:
        return None
    column = columns[op.fact.name]
    if not column.entries:
        return None
    by_entry = np.array([*(float(entry.rows[0].get(op.key, math.nan)) for entry in column.entries), math.nan])
    derived: Floats = by_entry[np.nan_to_num(column.values, nan=-1).astype(int)]
    return derived
