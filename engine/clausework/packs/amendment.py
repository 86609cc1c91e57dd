"""Lays a pack over those below it: clauses added, replaced, amended, repealed and renumbered.

An amendment always names a clause by the number it has in the edition amended, so its lines may come in any order.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from attrs import define, evolve, field

from clausework.errors import did_you_mean, listed
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, error_at
from clausework.packs.ordering import in_order

Line = TypeVar("Line", bound=s.Syntax)


@define
class Resolved:
    """The rules so far. `equations` holds, for each pack, the later numbers of the equations that it wrote."""

    blocks: list[s.Block] = field(factory=list)
    loads: dict[str, s.Load] = field(factory=dict)
    equations: dict[str, dict[str, str]] = field(factory=dict)

    def lay(self, pack: str, lines: list[s.Syntax]) -> None:
        for load in of_type(lines, s.Load):
            if self.loads.setdefault(load.name, load) is not load:
                raise error_at(load.at, f"the load `{load.name}` is declared twice")
        blocks = of_type(lines, s.Block)
        self._change_clauses(pack, [block for block in blocks if block.action], of_type(lines, s.Repeal))
        added = [self._replace_values(pack, block) for block in blocks if not block.action]
        credits = [name for header in of_type(lines, s.Header) for name in header.setting("credits")]
        moved = self._renumber(pack, of_type(lines, s.Renumber), "".join(f"{name} " for name in credits))
        amends = any(header.amends for header in of_type(lines, s.Header))
        for block in added:
            if amends and block.role == "clause":
                moved.add(len(self.blocks))
            self._add(evolve(block, history=(f"from {pack}",)))
        self.blocks = in_order(self.blocks, moved)
        self.equations[pack] = {
            equation: equation for line in lines for equation in re.findall(r'\beq +"?([\w.()\-]+)', _text_of(line))
        }

    def clauses(self, number: str, at: Span) -> list[int]:
        found = [index for index, block in enumerate(self.blocks) if block.role == "clause" and block.name == number]
        if not found:
            numbers = [block.name for block in self.blocks if block.role == "clause"]
            hint = did_you_mean(number, numbers, "only an edition that `amends` another can change its clauses")
            raise error_at(at, f"the edition amended has no clause {number}", hint)
        return found

    def _target(self, change: s.Block) -> int:
        found = self.clauses(change.name, change.at)
        tests: list[Callable[[s.Block], bool]] = [
            lambda block: bool(set(block.subjects) & set(change.subjects)),
            lambda block: str(block.title) == str(change.title),
        ]
        for test in tests:
            found = [index for index in found if test(self.blocks[index])] or found
        if len(found) > 1:
            titles = listed([f'"{self.blocks[index].title}"' for index in found], "or")
            raise error_at(change.at, f"several clauses are numbered {change.name}", f"add the title: {titles}")
        return found[0]

    def _change_clauses(self, pack: str, changes: list[s.Block], repeals: list[s.Repeal]) -> None:
        gone = {index for line in repeals for number in line.numbers for index in self.clauses(number, line.at)}
        targets: dict[int, s.Block] = {}
        for change in changes:
            index = self._target(change)
            if index in gone or targets.setdefault(index, change) is not change:
                raise error_at(change.at, f"clause {change.name} is changed twice in this edition")
        for index, change in targets.items():
            old = self.blocks[index]
            new = _amended(old, change) if change.action == "amend" else _replaced(old, change)
            done = "amended" if change.action == "amend" else "replaced"
            self.blocks[index] = evolve(new, action=None, history=(*old.history, f"{done} by {pack}"))
        self.blocks = [block for index, block in enumerate(self.blocks) if index not in gone]

    def _replace_values(self, pack: str, block: s.Block) -> s.Block:
        """Outside `amend clause`, a `replace` or `drop` line reaches its target wherever that stands."""
        changes = [line for line in block.lines if isinstance(line, s.Drop) or getattr(line, "replaces", False)]
        for line in changes:
            homes = [
                index
                for index, old in enumerate(self.blocks)
                if (set(old.subjects) & set(block.subjects) or not old.subjects)
                and (old.role == "part") == (block.role == "part")
                and any(_key(other) == _key(line) and not getattr(other, "local", False) for other in old.lines)
            ]
            if not homes:
                _apply([other for old in self.blocks for other in old.lines if _key(other) != _key(line)], line, block)
            for index in homes:
                old = self.blocks[index]
                lines = _apply(list(old.lines), line, block)
                history = tuple(dict.fromkeys((*old.history, f"amended by {pack}")))
                self.blocks[index] = evolve(old, lines=tuple(lines), history=history)
        return evolve(block, lines=tuple(line for line in block.lines if not any(line is other for other in changes)))

    def _renumber(self, pack: str, lines: list[s.Renumber], credit: str) -> set[int]:
        """Returns where the renumbered clauses stand."""
        first: dict[tuple[bool, str], s.Renumber] = {}
        for line in lines:
            if (other := first.setdefault((line.equation, line.old), line)).new != line.new:
                raise error_at(line.at, f"{line.old} is already renumbered as {other.new}, at {other.at.place}")
        moves = {index: line for line in lines if not line.equation for index in self.clauses(line.old, line.at)}
        staying = [block for index, block in enumerate(self.blocks) if index not in moves]
        for index, line in moves.items():
            old = self.blocks[index]
            self.blocks[index] = evolve(
                old,
                name=line.new,
                history=(*old.history, f"renumbered from {line.old} by {pack}"),
                former_numbers=(*old.former_numbers, line.old),
            )
            _refuse_twin(evolve(self.blocks[index], at=line.at), staying)
        numbers = {line.old: line.new for line in lines if line.equation}
        known = {now for written in self.equations.values() for now in written.values()}
        for line in lines:
            if line.equation and line.old not in known:
                raise error_at(line.at, f"the edition amended has no eq {line.old}", did_you_mean(line.old, known))
        for written in self.equations.values():
            written.update({label: numbers.get(now, credit + now) for label, now in written.items()})
        return set(moves)

    def _add(self, block: s.Block) -> None:
        _refuse_twin(block, self.blocks)
        self.blocks.append(block)


def of_type(lines: list[s.Syntax] | tuple[s.Syntax, ...], kind: type[Line]) -> list[Line]:
    return [line for line in lines if isinstance(line, kind)]


def _text_of(line: s.Syntax) -> str:
    return "\n".join(inner.at.text for inner in line.lines) if isinstance(line, s.Block) else ""


def _refuse_twin(block: s.Block, others: list[s.Block]) -> None:
    """One number may serve several subjects, but each subject only once."""
    for other in others:
        same_subject = set(other.subjects) & set(block.subjects) or other.subjects == block.subjects
        if block.role == other.role == "clause" and block.name == other.name and same_subject:
            raise error_at(
                block.at,
                f"clause {block.name} already stands at {other.at.place}",
                "to change an inherited clause, write `replace clause` or `amend clause`",
            )


def _key(line: s.Syntax) -> tuple[str, str]:
    match line:
        case s.Definition():
            return "value", line.name
        case s.Check():
            return "check", str(line.text or "")
        case s.Example():
            return "example", line.title
        case s.Combine():
            return "combination", line.equation or ""
        case s.Drop():
            return line.what, line.name
    return "", ""


def _apply(lines: list[s.Syntax], change: s.Syntax, block: s.Block) -> list[s.Syntax]:
    what, name = key = _key(change)
    found = [index for index, line in enumerate(lines) if _key(line) == key]
    if len(found) != 1:
        names = [other for kind, other in map(_key, lines) if kind == what]
        message = f"there is {'more than one' if found else 'no'} {what} `{name}` to change here"
        raise error_at(change.at, message, did_you_mean(name, set(names) - {name}), block.context)
    old = lines[found[0]]
    if isinstance(change, s.Definition) and isinstance(old, s.Definition):
        change = evolve(change, text=change.text or old.text, local=old.local, replaces=False, replaced=old)
    elif isinstance(change, s.Check):
        change = evolve(change, replaces=False)
    return [*lines[: found[0]], *([] if isinstance(change, s.Drop) else [change]), *lines[found[0] + 1 :]]


def _amended(old: s.Block, change: s.Block) -> s.Block:
    lines = list(old.lines)
    for line in change.lines:
        changes = isinstance(line, s.Drop) or getattr(line, "replaces", False)
        lines = _apply(lines, line, change) if changes else [*lines, line]
    return evolve(
        old,
        title=change.title or old.title,
        subjects=change.subjects or old.subjects,
        when=change.when if change.subjects else old.when,
        sources=change.sources or old.sources,
        inferred=old.inferred if change.inferred is None else change.inferred,
        answers=change.answers or old.answers,
        lines=tuple(lines),
    )


def _replaced(old: s.Block, change: s.Block) -> s.Block:
    before = {line.name: line for line in of_type(old.lines, s.Definition) if not line.local}
    lines = [
        evolve(line, replaced=before.get(line.name)) if isinstance(line, s.Definition) else line
        for line in change.lines
    ]
    return evolve(change, lines=tuple(lines), former_numbers=old.former_numbers)
