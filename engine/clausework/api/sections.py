"""Looking at a section."""

from __future__ import annotations

from typing import Any

from clausework.api.basis import Folders, registry_of
from clausework.api.lookup import lookup_of
from clausework.compiler.loader import load_pack
from clausework.compiler.model import Catalog, Fact
from clausework.errors import BadValue, InputError, Problem, did_you_mean
from clausework.inputs.tables.table import Cells
from clausework.inputs.tables.values import read_column
from clausework.number_text import format_quantity
from clausework.reports.text.terminal import columns, harmless
from clausework.sections.catalog import FOLDER
from clausework.sections.section import Section
from clausework.units import SYSTEMS, as_quantity

# The library whose rules name the properties of a section, and the facts that shape one.
_SHARED = "steel"


def _find(name: str, options: dict[str, str], rules: Folders) -> tuple[Section, Catalog]:
    registry = registry_of(rules)
    programs = load_pack(registry.packs[_SHARED], registry, ()).subjects.values()
    catalog = next(each for program in programs for each in program.catalogs.values() if each.folder == FOLDER)
    facts = {
        option: program.facts[option]
        for program in programs
        for fact in program.facts.values()
        for option in fact.options
    }
    try:
        sizes = {key: _option(key, value, facts) for key, value in options.items()}
        found = lookup_of(registry).sections.find(name, sizes)
    except BadValue as error:
        raise InputError(error.at(None)) from None
    return found, catalog


def _option(key: str, value: str, facts: dict[str, Fact]) -> float:
    if key not in facts:
        raise BadValue(f"`{key}` does not shape a section", did_you_mean(key, facts))
    values, faults = read_column(Cells.of([value]), facts[key], None)
    if faults:
        raise BadValue(f"{key}: {faults[0][1].message}", faults[0][1].hint)
    return float(values[0])


def section(name: str, *, rules: Folders = (), **options: str) -> dict[str, Any]:
    """A section's properties, as pint quantities. Options shape a built-up section: `gap="10 mm"`."""
    found, catalog = _find(name, options, rules)
    properties: dict[str, Any] = {"name": found.name, "source": found.source}
    for key, (_, type) in catalog.properties.items():
        if key in found.rows[0]:
            value = found.rows[0][key]
            properties[key] = value if type.dimension is None else as_quantity(float(value), type.dimension)
    return properties


def describe_section(name: str, units: str = "si", *, rules: Folders = (), **options: str) -> str:
    """A section's properties as text."""
    if units not in SYSTEMS:
        raise InputError(Problem(f"`{units}` is not a system of units", hint=f"use {', '.join(SYSTEMS)}"))
    found, catalog = _find(name, options, rules)
    rows = []
    for key, (text, type) in catalog.properties.items():
        if (value := found.rows[0].get(key)) is not None:
            shown = (
                str(value).lower() if type.dimension is None else format_quantity(float(value), type.dimension, units)
            )
            rows.append([key, shown, str(text)])
    if not rows:
        return "".join(harmless(f"{reason}.") + "\n" for reason in found.lacking.values())
    notes = [harmless(f"For the rest, {reason}.") for reason in dict.fromkeys(found.lacking.values())]
    return "\n".join([harmless(f"{found.name}, from {found.source}"), *columns(rows, indent="  "), *notes, ""])
