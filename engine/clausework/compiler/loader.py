"""From an id to a compiled Edition."""

from __future__ import annotations

import copy
from collections.abc import Collection
from functools import lru_cache

from attrs import evolve

from clausework.compiler import cache
from clausework.compiler.model import METHODS, Edition
from clausework.compiler.serialize import Deferred
from clausework.errors import InputError, Problem, listed
from clausework.language import syntax as s
from clausework.language.diagnostics import Source, error_at
from clausework.packs.amendment import Resolved, of_type
from clausework.packs.registry import Pack, PackRegistry, digest
from clausework.recursion import deep_recursion
from clausework.units import SYSTEMS

_CHOICES = {"methods": METHODS, "units": tuple(SYSTEMS), "examples": ("inherited", "own")}


def load_edition(id: str, registry: PackRegistry) -> Edition:
    return load_pack(registry.find(id, ("edition",), "edition"), registry)


def load_standard(id: str, registry: PackRegistry) -> Edition:
    """A load standard, or an edition for the combinations that it holds."""
    if id in registry.packs and registry.packs[id].kind == "edition":
        return load_pack(registry.packs[id], registry)
    return load_pack(registry.find(id, ("standard",), "load standard"), registry)


def load_pack(pack: Pack, registry: PackRegistry) -> Edition:
    layers = {layer.id: layer.sources() for layer in registry.layers(pack)}
    with deep_recursion():
        return cache.cached([source for sources in layers.values() for source in sources], lambda: _compile(layers))


def amended(edition: Edition, source: Source, kinds: Collection[str]) -> Edition:
    """The edition with a few more lines, and with programs for only these kinds of subject."""
    from clausework.compiler.programs import compile_programs

    rules = Resolved(list(edition.blocks), dict(edition.loads), copy.deepcopy(edition.equations))
    with deep_recursion():
        rules.lay(source.pack, _parse({source.pack: [source]})[source.pack])
        programs = compile_programs(rules, METHODS, set(), kinds)
    return evolve(edition, written=Deferred(tuple(rules.blocks)), programs=programs)


def _compile(layers: dict[str, list[Source]]) -> Edition:
    # Imported here so that a run on a warm cache pays for neither Lark nor the compiler.
    from clausework.compiler.programs import compile_programs

    rules, headers = Resolved(), {}
    for id, lines in _parse(layers).items():
        headers[id] = header = _header(of_type(lines, s.Header))
        if unseen := [base for base in (header.amends, *header.setting("uses")) if base and base not in headers]:
            raise error_at(header.at, f"cannot find `{unseen[0]}`", "write its id bare, with a space on each side")
        rules.lay(id, lines)
    lineage = [next(reversed(headers.values()))]
    while lineage[-1].amends:
        lineage.append(headers[lineage[-1].amends])
    header = lineage[0]

    def inherited(setting: str) -> tuple[str, ...]:
        return next((values for ancestor in lineage if (values := ancestor.setting(setting))), ())

    tested = {header.id}
    for ancestor in lineage:
        if not ancestor.amends or ancestor.setting("examples") != ("inherited",):
            break
        tested.add(ancestor.amends)
    return Edition(
        id=header.id,
        kind=header.kind,
        title=header.title,
        year=next(iter(header.setting("year")), None),
        amends=header.amends,
        methods=inherited("methods") or METHODS,
        load_standard=next(iter(inherited("loads")), None),
        units=next(iter(inherited("units")), "si"),
        digest=digest(source for sources in layers.values() for source in sources),
        loads=rules.loads,
        written=Deferred(tuple(rules.blocks)),
        programs=compile_programs(rules, METHODS, tested),
        equations=rules.equations,
        tested=frozenset(tested),
        libraries=frozenset(headers.keys() - {ancestor.id for ancestor in lineage}),
    )


@lru_cache(maxsize=512)
def _lines_of(path: str, text: str, pack: str) -> tuple[s.Syntax, ...]:
    """Editions that stand on the same packs parse them once."""
    from clausework.language.parser import parse

    return tuple(parse(Source(path, text, pack)))


def _parse(layers: dict[str, list[Source]]) -> dict[str, list[s.Syntax]]:
    parsed: dict[str, list[s.Syntax]] = {id: [] for id in layers}
    problems: list[Problem] = []
    for id, sources in layers.items():
        for source in sources:
            try:
                parsed[id] += _lines_of(source.path, source.text, source.pack)
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*problems)
    return parsed


def _header(headers: list[s.Header]) -> s.Header:
    header, *others = headers
    if others:
        raise error_at(others[0].at, f"this pack already has a header, at {header.at.place}", "use a folder for each")
    for setting in header.settings:
        for value in setting.values:
            if value not in _CHOICES.get(setting.name, (value,)):
                hint = f"use {listed(_CHOICES[setting.name], 'or')}"
                raise error_at(setting.at, f"`{value}` is not a choice for `{setting.name}`", hint)
    return header
