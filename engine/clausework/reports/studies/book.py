"""An edition typeset as a rule book, to be held against the printed code."""

from __future__ import annotations

from collections.abc import Iterator

from clausework.compiler.model import Edition
from clausework.language import syntax as s
from clausework.language.syntax import of_type
from clausework.reports.layout import document as d
from clausework.reports.layout.symbols import symbol
from clausework.reports.studies.notation import Notation
from clausework.reports.studies.study_output import document_of
from clausework.reports.text.rule_listing import own_blocks
from clausework.reports.translator import Translator


def rule_book(edition: Edition, language: str) -> d.Document:
    say = Translator(language, [edition])
    notation, own = Notation(edition, say), own_blocks(edition)
    clauses = [
        ((d.Span(block.label), "\u2002", say.words(block.title)), _clause(block, notation)) for block in edition.clauses
    ]
    general = [block for block in own if block.role != "clause"]
    shared, symbols = _borrowed(edition, own)
    chapters: list[tuple[d.Content, Iterator[d.Block]]] = [
        (say("General"), _parts(general, None, notation)),
        *clauses,
        (say("Mechanics that all editions share"), _parts(list(edition.blocks), shared, notation)),
        (say("Symbols"), _symbols(symbols, notation)),
    ]
    fields = {"Code": edition.id, "Amends": edition.amends, "Year": edition.year}
    fields |= {"Method": ", ".join(edition.methods).upper(), "Load combinations": edition.load_standard}
    known = {label: value for label, value in fields.items() if value}
    words = "The rules as they are applied, with every amendment. Of several cases, the first that holds is taken."
    titles, opening = (say.words(edition.title), ""), [d.Paragraph(say(words), "faint")]
    return document_of(say, "Rule book", titles, known, opening, chapters, {edition.id: edition.digest})


def _clause(block: s.Block, notation: Notation) -> Iterator[d.Block]:
    say = notation.say
    origin = " · ".join([*block.sources, ", ".join(block.history)])
    yield d.Paragraph((d.Span(origin), *(" ", d.Span(say("inferred"), "tag")) * bool(block.inferred)), "faint")
    if block.subjects and (block.when or block.answers or block.subjects != tuple(notation.edition.subjects)[:1]):
        conditions = ((say("when"), notation.formula(block.when)),) if block.when else ()
        answers = say("answers for {}", ", ".join(block.answers)) if block.answers else ""
        yield d.Derivation(say("For: {}", ", ".join(block.subjects)), answers, None, (), conditions)
    for line in block.lines:
        pack = line.at.source.pack
        yield from notation.blocks(line, pack if pack != block.at.source.pack else "")


def _parts(blocks: list[s.Block], only: set[int] | None, notation: Notation) -> Iterator[d.Block]:
    for block in blocks:
        lines = [line for line in block.lines if only is None or id(line) in only]
        if found := tuple(each for line in lines for each in notation.blocks(line)):
            title = notation.say.words(block.title) or block.name or ", ".join(block.subjects)
            yield d.Section(title, found, "part", aside=", ".join(block.history))


def _borrowed(edition: Edition, own: list[s.Block]) -> tuple[set[int], list[s.Declaration]]:
    """The libraries' formulas that the edition rests on, by identity, and the facts that any of them names."""
    library = [block for block in edition.blocks if not any(block is each for each in own)]
    definitions: dict[str, list[s.Syntax]] = {}
    for line in (line for block in library for line in block.lines if isinstance(line, s.Definition | s.Fallback)):
        definitions.setdefault(line.name, []).append(line)
    waiting: list[object] = [block.when for block in own]
    waiting += [line for block in own for line in block.lines if not isinstance(line, s.Example)]
    names: set[str] = set()
    while waiting:
        for node in s.walk(waiting.pop()):
            if isinstance(node, s.Name | s.Call):
                for name in set((node.name if isinstance(node, s.Name) else node.function).split(".")) - names:
                    names.add(name)
                    waiting += definitions.get(name, ())
    declared = [line for block in edition.blocks for line in of_type(block.lines, s.Declaration)]
    named = {(line.name, str(line.text)): line for line in declared if names & {line.name, *(line.sides or ())}}
    used = {id(line) for name in names for line in definitions.get(name, ())}
    return used, sorted(named.values(), key=lambda line: line.name.casefold())


def _symbols(lines: list[s.Declaration], notation: Notation) -> Iterator[d.Block]:
    rows = [
        (
            symbol(line.name),
            notation.say.words(line.text),
            notation.formula(line.fallback.body) if line.fallback else "",
        )
        for line in lines
    ]
    yield from [d.table_of(notation.say, {"Symbol": 2, "Meaning": 5, "Where it is not given": 2}, rows)] if rows else ()
