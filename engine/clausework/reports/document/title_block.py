"""What a report is of, and what it was made from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from clausework.compiler.model import Edition
from clausework.reports.layout import document as d
from clausework.reports.layout.workbook import Cell, Worksheet
from clausework.reports.translator import Translator
from clausework.results.run import Results
from clausework.units import DIMENSIONS, display_unit
from clausework.version import __version__

# What it is, its name and its hash.
Source: TypeAlias = tuple[str, str, str]


def title_of(results: Results, say: Translator) -> str:
    """A project with no name goes by its first file."""
    return results.name or next((name for name, _ in results._provenance.files), say("Design check"))


def title_block(results: Results, say: Translator) -> list[tuple[str, str]]:
    units = (display_unit(DIMENSIONS[name], results.units).text for name in ("force", "length", "stress"))
    return [
        (say("Code"), f"{results.code}, {results.method.upper()}"),
        (say("Load combinations"), results.loads or say("as given")),
        (say("Units"), ", ".join(units)),
        (say("Designed by"), results._job.inputs.setting("designed_by") or ""),
        (say("Checked by"), results._job.inputs.setting("checked_by") or ""),
        (say("Date and signature"), ""),
    ]


def sources(say: Translator, runs: Sequence[Results] = (), editions: Iterable[Edition] = ()) -> list[Source]:
    made_from = [run._provenance for run in runs]
    found = [
        (say("Version"), f"Clausework {__version__}", ""),
        *((say("Rules"), edition.id, edition.digest) for edition in editions),
        *((say("Rules"), id, digest) for each in made_from for id, digest in each.rules.items()),
        *((say("Input file"), name, digest or "") for each in made_from for name, digest in each.files),
        *((say("Design as read"), run.code * (len(runs) > 1), run._provenance.design) for run in runs),
    ]
    return list(dict.fromkeys(found))


def provenance_blocks(say: Translator, made_from: Iterable[Source]) -> Iterator[d.Block]:
    words = "A rerun with the same version, rules and input gives the same results. Hashes are SHA-256."
    yield d.Paragraph(say(words), "faint")
    rows = (d.Row((what, d.Span(name), d.Span(digest, "code"))) for what, name, digest in made_from)
    yield d.Table((d.Column("", 15), d.Column("", 26), d.Column("", 59)), tuple(rows))


def about_sheet(say: Translator, kicker: str, title: str, rows: Sequence[Sequence[Cell]]) -> Worksheet:
    return Worksheet(say("About"), [(say(kicker), 22), (title, 80), ("SHA-256", 70)], rows, prose=True)
