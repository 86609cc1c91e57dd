"""Looking at editions, and running their examples."""

from __future__ import annotations

import os
from pathlib import Path

from attrs import frozen

from clausework.api.basis import Folders, registry_of
from clausework.api.lookup import check_catalogs, lookup_of
from clausework.api.reporting import refuse_bad_report
from clausework.compiler.loader import load_edition, load_pack, load_standard, own_lines
from clausework.compiler.model import Edition
from clausework.errors import InputError, Place, Problem
from clausework.packs.registry import packs_in
from clausework.packs.translations import untranslated
from clausework.preparation.job import Basis
from clausework.reports.files import write_whole
from clausework.reports.text.rule_listing import coverage_table, rules_text
from clausework.results import examples
from clausework.studies.differences import Differences, differences

_ANY_PACK = ("edition", "standard", "library", "supplement")


@frozen
class Code:
    """`kind` is `edition`, `supplement`, or `standard` for a load standard."""

    id: str
    kind: str
    title: str
    amends: str | None


def codes(rules: Folders = ()) -> list[Code]:
    """The editions, supplements and load standards that can be used."""
    packs = sorted(registry_of(rules).packs.values(), key=lambda pack: (pack.kind, pack.id))
    return [Code(pack.id, pack.kind, pack.title, pack.amends) for pack in packs if pack.kind != "library"]


def _edition(id: str, rules: Folders) -> Edition:
    registry = registry_of(rules)
    if "+" in id:
        return load_edition(id, registry)
    return load_pack(registry.find(id, _ANY_PACK, "edition"), registry)


def describe_rules(id: str, rules: Folders = ()) -> str:
    """An edition's clauses with its amendments applied, each saying where it came from."""
    return rules_text(_edition(id, rules))


def write_rules(id: str, path: str | os.PathLike[str], *, rules: Folders = (), lang: str | None = None) -> None:
    """Typesets an edition as a rule book, in HTML or PDF as the path ends."""
    from clausework.reports.studies.book import rule_book
    from clausework.reports.studies.study_output import document_bytes

    path = Path(path)
    refuse_bad_report([path], lang)
    if path.suffix.lower() == ".xlsx":
        raise InputError(Problem("a rule book is not a workbook", Place(str(path)), "end its name in .html or .pdf"))
    write_whole(path, document_bytes(rule_book(_edition(id, rules), (lang or "en").lower()), path.suffix.lower()))


def diff(old: str, new: str, *, rules: Folders = ()) -> Differences:
    """The clauses added, repealed, renumbered and changed. It compares meaning, not layout, wording or examples."""
    return differences(_edition(old, rules), _edition(new, rules))


def coverage(id: str, rules: Folders = ()) -> str:
    """A Markdown table of an edition's clauses: covered, inferred or not covered."""
    return coverage_table(_edition(id, rules))


def run_examples(*targets: str | os.PathLike[str], rules: Folders = ()) -> dict[str, examples.ExampleResults]:
    """Loads each edition or folder of rules, or else all that are known, and runs its examples."""
    known = registry_of(rules).packs
    paths = [Path(target) for target in targets if target not in known and Path(target).exists()]
    folders = [path if path.is_dir() else path.parent for path in paths]
    registry = registry_of(rules, *folders)
    packs = [
        registry.find(str(target), _ANY_PACK, "edition or folder") for target in targets if Path(target) not in paths
    ]
    packs += [pack for folder in folders for pack in packs_in(folder)]
    results, lookup = {}, lookup_of(registry)
    for folder in registry.catalogs:
        check_catalogs(folder, registry, lookup)
    for pack in packs if targets else registry.packs.values():
        edition = load_pack(pack, registry)
        standard = load_standard(edition.load_standard, registry) if edition.load_standard else edition
        results[pack.id] = examples.run_examples(Basis(edition, standard, edition.methods[0], edition.units), lookup)
        folder = pack.files[0].parent
        neighbours = (each for each in registry.packs.values() if each.files[0].parent == folder)
        results[pack.id].translations = tuple(
            untranslated(folder, (line for each in neighbours for line in own_lines(each)))
        )
        results[pack.id].notices = edition.notices
    return results
