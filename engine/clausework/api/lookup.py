"""The catalogs of a run: the user's own, and then the shipped ones."""

from __future__ import annotations

from pathlib import Path

from clausework.catalogs import read_rows
from clausework.compiler.loader import load_pack
from clausework.errors import BadValue, InputError, Problem
from clausework.inputs.facts.entries import Lookup
from clausework.inputs.settings import Inputs
from clausework.messages import Message, listing
from clausework.packs.registry import PackRegistry


def lookup_of(registry: PackRegistry, inputs: Inputs | None = None) -> Lookup:
    """The user's catalogs join the files of `inputs`, so that a report names them and gives their hashes."""
    files = [file.resolve() for folder in registry.catalogs for file in sorted(folder.rglob("*.csv"))]
    if inputs is not None and files:
        inputs.files += files
        inputs.notes.append(
            Message("Names were looked up in {} before the shipped catalogs.", listing(file.name for file in files))
        )
    return Lookup(registry.catalogs)


def check_catalogs(folder: Path, registry: PackRegistry, lookup: Lookup) -> None:
    """Reads every row, as the rules that declare its catalog would."""
    packs = (
        pack
        for pack in registry.packs.values()
        if pack.kind == "library" or pack.files[0].is_relative_to(folder.parent)
    )
    catalogs = {
        catalog.folder or catalog.name: catalog
        for pack in packs
        for program in load_pack(pack, registry, ()).programs.values()
        for catalog in program.catalogs.values()
    }
    problems: list[Problem] = []
    for name, catalog in catalogs.items():
        for row in read_rows(folder / name):
            try:
                lookup.find(catalog, row.name, {})
            except BadValue as error:
                problems.append(error.at(row.place))
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*problems)
