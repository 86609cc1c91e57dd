"""Types, catalogs and facts, from the lines that declare them."""

from __future__ import annotations

import math

from clausework.compiler.graph import TRUTH, ZERO, Type
from clausework.compiler.model import Catalog, Clause, Fact
from clausework.errors import BadValue, did_you_mean, listed
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, error_at
from clausework.packs.amendment import of_type
from clausework.units import DIMENSIONS, NUMBER, Unit, read_unit


def unit_at(text: str, at: Span) -> Unit:
    try:
        return read_unit(text)
    except BadValue as error:
        raise error_at(at, error.message, error.hint) from None


def measure(number: s.Number) -> tuple[float, Type]:
    if number.unit is None:
        return number.value, Type("number", NUMBER) if number.value else ZERO
    unit = unit_at(number.unit, number.at)
    if not math.isfinite(number.value * unit.factor):
        raise error_at(number.at, "this number is too large")
    return number.value * unit.factor, Type("number", unit.dimension)


def measure_as(number: s.Number, expected: Type) -> float:
    value, found = measure(number)
    if found not in (expected, ZERO) or expected.kind != "number":
        raise error_at(number.at, f"this is {found}, but {expected} is expected", "give it a unit of that kind")
    return value


def type_of(kind: s.Kind, catalogs: dict[str, Catalog]) -> Type:
    if kind.choices:
        return Type("choice", choices=kind.choices)
    if kind.unit is not None:
        return Type("number", unit_at(kind.unit, kind.at).dimension)
    name = kind.name or ""
    if name in DIMENSIONS:
        return Type("number", DIMENSIONS[name])
    if name in catalogs:
        return Type("entry", catalog=name)
    if name == "boolean":
        return TRUTH
    known = [*DIMENSIONS, "boolean", *catalogs]
    raise error_at(kind.at, f"`{name}` is not a kind of value", did_you_mean(name, known, f"use {listed(known, 'or')}"))


def clause_of(block: s.Block) -> Clause | None:
    if block.role != "clause" or block.title is None:
        return None
    return Clause(block.name, block.title, block.sources, bool(block.inferred))


def catalogs_of(blocks: list[s.Block]) -> dict[str, Catalog]:
    catalogs: dict[str, Catalog] = {}
    for block in blocks:
        if block.role == "catalog":
            band = type_of(block.band, {}).dimension if block.band else None
            catalog = catalogs.setdefault(block.name, Catalog(block.name, block.folder, band, {}))
            for line in of_type(block.lines, s.Declaration):
                if line.name in catalog.properties:
                    raise error_at(line.at, f"the property `{line.name}` is declared twice", context=block.context)
                catalog.properties[line.name] = (line.text, type_of(line.kind, {}))
    return catalogs


def fact_of(line: s.Declaration, part: str, catalogs: dict[str, Catalog]) -> Fact:
    type = type_of(line.kind, catalogs)
    if line.role == "force" and (type.kind != "number" or line.fallback):
        raise error_at(line.at, "a force is a number, and is zero when it is not given")
    if (line.options or "inline" in line.flags) and type.kind != "entry":
        raise error_at(line.at, "only a fact from a catalog can be `inline` or take `with`")
    if "varies" in line.flags and (part or type.kind == "entry"):
        raise error_at(line.at, "a part's fact, or one from a catalog, cannot vary with the combination")
    if type.kind == "entry" and line.fallback:
        raise error_at(line.at, "a fact from a catalog has no default")
    return Fact(
        name=f"{part}.{line.name}" if part else line.name,
        text=line.text,
        type=type,
        bounds=tuple(
            (relation, measure_as(limit, type), f"{limit.digits} {limit.unit or ''}".strip())
            for relation, limit in line.bounds
        ),
        flags=line.flags,
        part=part,
        options=line.options,
        noise=measure_as(line.noise, type) if line.noise else 0.0,
        sides=line.sides,
    )
