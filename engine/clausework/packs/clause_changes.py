"""Replaces, amends and repeals the clauses that a pack inherits."""

from __future__ import annotations

from collections.abc import Callable

from attrs import evolve

from clausework.errors import did_you_mean, listed
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, error_at
from clausework.packs import first_release
from clausework.packs.line_changes import changed, is_change, is_users, key_of, targets

_DONE = {"amend": "amended", "replace": "replaced", "interpret": "interpreted"}


def numbered(blocks: list[s.Block], number: str, at: Span, document: str = "") -> list[int]:
    """The clauses that answer to a number. For a user's pack, they are those that had it in an earlier release too,
    and a clause of the user's own comes before any that a release added. A supplement's own come before its edition's.
    """
    clauses = [(index, block) for index, block in enumerate(blocks) if block.role == "clause"]
    found = [index for index, block in clauses if block.name == number]
    if not at.source.shipped and (moved := [index for index, block in clauses if number in block.aliases]):
        found = sorted({*moved, *(index for index in found if not blocks[index].aliases)})
    if not found:
        numbers = [block.name for _, block in clauses]
        hint = did_you_mean(number, numbers, "only an edition that `amends` another can change its clauses")
        raise error_at(at, f"the edition amended has no clause {number}", hint)
    found = [index for index in found if blocks[index].document == document] or found
    own = [blocks[index] for index in found if is_users(blocks[index])]
    return [i for i in found if is_users(blocks[i]) or not any(share_a_subject(blocks[i], other) for other in own)]


def share_a_subject(first: s.Block, second: s.Block) -> bool:
    return bool(set(first.subjects) & set(second.subjects)) or first.subjects == second.subjects


def chosen(blocks: list[s.Block], change: s.Block, document: str, is_old: Callable[[s.Block], bool]) -> list[int]:
    """The clause that a change names, and then any that a release has split off from it."""
    every = found = numbered(blocks, change.name, change.at, document)
    tests: list[Callable[[s.Block], bool]] = [
        lambda block: bool(set(block.subjects) & set(change.subjects)),
        lambda block: str(block.title) == str(change.title),
        lambda block: not change.at.source.shipped and is_old(block),
    ]
    for test in tests:
        found = [index for index in found if test(blocks[index])] or found
    first = blocks[found[0]]
    pieces = [
        i for i in every if i != found[0] and change.name in blocks[i].aliases and share_a_subject(blocks[i], first)
    ]
    if set(found[1:]) - set(pieces):
        titles = listed([f'"{blocks[index].title}"' for index in found], "or")
        raise error_at(change.at, f"several clauses are numbered {change.name}", f"add the title: {titles}")
    return [found[0], *pieces]


def applied(pieces: list[s.Block], change: s.Block) -> list[list[s.Block]]:
    """What stands in the place of each piece of a clause. Subjects that the change is not for keep the old one."""
    new = _replaced(pieces, change) if change.action == "replace" else _amended(pieces, change)
    done = f"{_DONE[change.action or 'amend']} by {change.pack}"
    results = []
    for old, block in zip(pieces, new, strict=True):
        kept = others_of(old, change)
        results.append([*kept, *([evolve(block, action=None, history=(*old.history, done))] if block else [])])
        if kept and block:
            results[-1] = [_with_own_examples(each, old) for each in results[-1]]
    return results


def others_of(old: s.Block, change: s.Block) -> list[s.Block]:
    others = tuple(kind for kind in old.subjects if kind not in change.subjects)
    return [evolve(old, subjects=others)] if change.subjects and others else []


def _with_own_examples(block: s.Block, whole: s.Block) -> s.Block:
    def belongs(line: s.Syntax) -> bool:
        inherited = isinstance(line, s.Example) and any(line is other for other in whole.lines)
        return not inherited or (getattr(line, "subject", None) or whole.subjects[0]) in block.subjects

    return evolve(block, lines=tuple(filter(belongs, block.lines)))


def _amended(pieces: list[s.Block], change: s.Block) -> list[s.Block | None]:
    pieces = list(pieces)
    for line in change.lines:
        home = next((index for index, piece in enumerate(pieces) if targets(piece, line)), None)
        if not is_change(line):
            pieces[0] = evolve(pieces[0], lines=(*pieces[0].lines, line))
        elif home is not None or not is_outdated_drop(line, pieces[0]):
            pieces[home or 0] = changed(pieces[home or 0], line, change.context)
        elif isinstance(line, s.Check):
            pieces[0] = evolve(pieces[0], lines=(*pieces[0].lines, evolve(line, replaces=False)))
    rescoped = bool(change.subjects) and change.action == "amend"
    return [
        evolve(
            old,
            title=change.title if change.title and not index else old.title,
            subjects=change.subjects or old.subjects,
            when=change.when if rescoped else old.when,
            sources=change.sources or old.sources,
            inferred=old.inferred if change.inferred is None else change.inferred,
            answers=change.answers if change.answers and not index else old.answers,
            aliases=(*old.aliases, *change.aliases),
        )
        for index, old in enumerate(pieces)
    ]


def is_outdated_drop(line: s.Syntax, home: s.Block) -> bool:
    """A release may retitle or remove its examples, and close a gap. A user's pack may still drop either."""
    what, name = key_of(line)
    return (
        (what == "example" or (what == "check" and first_release.is_closed_gap(name)))
        and is_users(line)
        and not is_users(home)
    )


def _replaced(pieces: list[s.Block], change: s.Block) -> list[s.Block | None]:
    before = {line.name: line for old in pieces for line in s.of_type(old.lines, s.Definition) if not line.local}
    lines = [
        evolve(line, replaced=before.get(line.name)) if isinstance(line, s.Definition) else line
        for line in change.lines
    ]
    old = pieces[0]
    new = evolve(change, lines=tuple(lines), former_numbers=old.former_numbers, document=old.document)
    return [new, *[None] * (len(pieces) - 1)]
