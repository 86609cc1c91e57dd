"""What changed between two editions."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher

from attrs import evolve, frozen

from clausework.reports.document.title_block import about_sheet, sources
from clausework.reports.layout import document as d
from clausework.reports.layout.workbook import Worksheet
from clausework.reports.studies.notation import Notation
from clausework.reports.studies.study_output import document_of, worksheet_of
from clausework.reports.text.data import Rows
from clausework.reports.text.terminal import harmless, styled
from clausework.reports.translator import Translator
from clausework.studies.differences import ClauseChange, Differences, LineChange


@frozen
class DifferencesView:
    differences: Differences

    def text(self, colour: bool) -> str:
        old, new = self.differences._editions
        lines = [styled(harmless(f"From {old.title} ({old.id}) to {new.title} ({new.id})"), "heading", colour)]
        for change in self.differences.changes:
            title = " ".join(filter(None, (" and ".join(change.kinds), _numbers(change), f'"{change.title}"')))
            lines += ["", styled(harmless(title), "heading", colour)]
            for line in change.lines:
                lines += _marked(line, colour)
        counts = ", ".join(f"{count} {kind}" for kind, count in self.differences.counts.items())
        return "\n".join([*lines, "", counts if self.differences.changes else "No differences.", ""])

    def rows(self) -> Rows:
        rows = [
            (
                " and ".join(change.kinds),
                change.old,
                change.new,
                change.title,
                line.name,
                *map(_flat, (line.old, line.new)),
            )
            for change in self.differences.changes
            for line in change.lines or (LineChange("", None, None),)
        ]
        return [("change", "old_clause", "new_clause", "title", "name", "old", "new"), *rows]

    def worksheets(self, language: str) -> list[Worksheet]:
        old, new = editions = self.differences._editions
        say = Translator(language)
        title = say("From {} to {}", old.id, new.id)
        about = about_sheet(say, "Changes between editions", title, sources(say, editions=editions))
        return [worksheet_of(say("Changes"), self.rows()), about]

    def document(self, language: str) -> d.Document:
        old, new = editions = self.differences._editions
        say = Translator(language, editions)
        notations = (Notation(old, say), Notation(new, say))
        chapters = [
            (
                (
                    d.Span(_numbers(change)),
                    "\u2002" * bool(_numbers(change)),
                    say.words(change.title),
                    *_tags(change, say),
                ),
                [*_lines(change, notations)] or [d.Paragraph(say("Only its number changes."), "faint")],
            )
            for change in self.differences.changes
        ]
        fields = {kind: str(count) for kind, count in self.differences.counts.items()}
        opening = [] if chapters else [d.Paragraph(say("No differences."), "pass")]
        titles = (say("From {} to {}", old.id, new.id), say.words(new.title))
        digests = {edition.id: edition.digest for edition in editions}
        return document_of(say, "Changes between editions", titles, fields, opening, chapters, digests)


def _marked(line: LineChange, colour: bool) -> Iterator[str]:
    """The branches that stay as they were have no sign."""
    if line.renumbered:
        yield harmless(f"    {line.name}: {line.old} → {line.new}")
        return
    old, new = ((text or "").splitlines() for text in (line.old, line.new))
    for kind, old_from, old_to, new_from, new_to in SequenceMatcher(None, old, new).get_opcodes():
        if kind == "equal":
            yield from (harmless(f"    {each}") for each in new[new_from:new_to])
        else:
            yield from (styled(harmless(f"  - {each}"), "fail", colour) for each in old[old_from:old_to])
            yield from (styled(harmless(f"  + {each}"), "pass", colour) for each in new[new_from:new_to])


def _flat(text: str | None) -> str | None:
    return text and " ".join(text.split())


def _numbers(change: ClauseChange) -> str:
    return " → ".join(dict.fromkeys(filter(None, (change.old, change.new))))


def _tags(change: ClauseChange, say: Translator) -> list[d.Inline]:
    return [piece for kind in change.kinds for piece in ("\u2002", d.Span(say(kind), "tag"))]


def _lines(change: ClauseChange, notations: tuple[Notation, Notation]) -> Iterator[d.Block]:
    for line in change.lines:
        for notation, text, syntax, sign in zip(notations, (line.old, line.new), line._syntax, "−+", strict=True):
            if text is not None:
                label = d.Span(f"{sign} {notation.edition.id}", "fail" if sign == "−" else "pass")
                blocks = [*notation.blocks(syntax)] if syntax else []
                if blocks and isinstance(first := blocks[0], d.Derivation):
                    yield from (evolve(first, caption=(label, "\u2002", *d.inlines(first.caption))), *blocks[1:])
                else:
                    plain = f"{line.name}: {text}" if line.renumbered else text
                    yield d.Paragraph((label, "\u2002", d.Span(plain, "code")))
