"""What changed from one edition to another."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from attrs import field, frozen

from clausework.compiler.model import Edition
from clausework.compiler.source_text import equations_of, quoted
from clausework.language import syntax as s
from clausework.messages import Message, worded
from clausework.results.run import JSON_FORMAT
from clausework.studies.canonical_form import meaning


@frozen
class LineChange:
    """`old` and `new` are rule text, and None where the line was added or dropped. Where its equations were only
    `renumbered`, they are those numbers."""

    name: str
    old: str | None
    new: str | None
    renumbered: bool = False
    _syntax: tuple[s.Syntax | None, s.Syntax | None] = field(default=(None, None), eq=False, repr=False, alias="syntax")


@frozen
class ClauseChange:
    """`old` and `new` are its numbers: None where it was added or repealed, and empty for rules outside any clause."""

    title: str
    old: str | None
    new: str | None
    lines: tuple[LineChange, ...]

    @property
    def kinds(self) -> tuple[str, ...]:
        if self.old is None or self.new is None:
            return ("added",) if self.old is None else ("repealed",)
        return ("renumbered",) * (self.old != self.new) + ("changed",) * bool(self.lines)


@frozen(eq=False)
class Differences:
    _editions: tuple[Edition, Edition] = field(alias="editions", repr=False)
    changes: tuple[ClauseChange, ...]

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(kind for change in self.changes for kind in change.kinds)
        return {kind: found[kind] for kind in ("added", "repealed", "renumbered", "changed")}

    def to_dict(self) -> dict[str, Any]:
        changes = [
            {"kinds": list(change.kinds), "old": change.old, "new": change.new, "title": change.title}
            | {"lines": [{"name": line.name, "old": line.old, "new": line.new} for line in change.lines]}
            for change in self.changes
        ]
        return {"format": JSON_FORMAT, "old": self._editions[0].id, "new": self._editions[1].id, "changes": changes}


@frozen
class _Item:
    """One thing that an edition says, and the pair of clauses (or -1) in which it says it."""

    home: int
    name: str
    meaning: str
    text: Callable[[], str]
    line: s.Syntax | None = None
    equations: tuple[str, ...] = ()


Pair = tuple[s.Block | None, s.Block | None]
_OUTSIDE = -1


def differences(old: Edition, new: Edition) -> Differences:
    pairs = _paired(list(old.clauses), list(new.clauses))
    kinds = [kind for kind in old.programs if kind in new.programs] or [""]
    before, after = (_items(each, [pair[side] for pair in pairs], kinds) for side, each in enumerate((old, new)))
    _match_retitled(before, after)
    lines: dict[int, dict[LineChange, None]] = {}
    for key in after | before:
        one, other = before.get(key), after.get(key)
        if (item := other or one) and (change := _line_change(one, other)):
            lines.setdefault(item.home, {})[change] = None
    changes = [ClauseChange(Message("Outside the clauses"), "", "", tuple(lines.get(_OUTSIDE, ())))]
    for home, (first, second) in enumerate(pairs):
        numbers = (block.label if block else None for block in (first, second))
        title = next(worded(block.title) for block in (second, first) if block)
        changes.append(ClauseChange(title, next(numbers), next(numbers), tuple(lines.get(home, ()))))
    return Differences((old, new), tuple(change for change in changes if change.kinds))


def _line_change(one: _Item | None, other: _Item | None) -> LineChange | None:
    if one and other and one.meaning == other.meaning:
        # Crediting an equation to the code that it was borrowed from does not renumber it.
        if [each.split()[-1] for each in one.equations] == [each.split()[-1] for each in other.equations]:
            return None
        old, new = (f"eq {', '.join(item.equations) or 'unnumbered'}" for item in (one, other))
        return LineChange(other.name, old, new, renumbered=True)
    name = next(item.name for item in (other, one) if item)
    syntax = (one.line if one else None, other.line if other else None)
    return LineChange(name, one.text() if one else None, other.text() if other else None, syntax=syntax)


def _paired(old: list[s.Block], new: list[s.Block]) -> list[Pair]:
    """Clauses with one ancestor go together; failing that, those with one title, and then those with one number."""

    def ancestor(block: s.Block) -> tuple[str, str]:
        return block.history[0], (*block.former_numbers, block.name)[0]

    keys: list[Callable[[s.Block], object]] = [
        lambda block: (ancestor(block), str(block.title), block.subjects),
        lambda block: (ancestor(block), block.subjects),
        lambda block: (block.label, str(block.title), block.subjects),
        lambda block: (str(block.title), block.subjects),
        lambda block: (block.label, block.subjects),
        lambda block: (block.label, str(block.title)),
        ancestor,
    ]
    partners: dict[int, int] = {}
    for key in keys:
        free = {key(block): index for index, block in reversed(list(enumerate(old))) if index not in partners.values()}
        for index, block in enumerate(new):
            if index not in partners and key(block) in free:
                partners[index] = free.pop(key(block))
    pairs: list[Pair] = [(old[partners[index]] if index in partners else None, each) for index, each in enumerate(new)]
    return [*pairs, *((block, None) for index, block in enumerate(old) if index not in partners.values())]


def _items(edition: Edition, clauses: list[s.Block | None], kinds: list[str]) -> dict[tuple[object, ...], _Item]:
    """A value that every clause can see is keyed by its subject, so that moving it changes nothing. `kinds`
    are the subjects that both editions have."""
    settings = {"methods": ", ".join(edition.methods), "loads": edition.load_standard}
    items: dict[tuple[object, ...], _Item] = {
        (name,): _Item(_OUTSIDE, name, value, partial(str, f"{name} {value}"))
        for name, value in settings.items()
        if value
    }
    for name, load in edition.loads.items():
        items["load", name] = _Item(_OUTSIDE, name, meaning(load.traits), partial(quoted, load, edition))
    homes = {id(block): home for home, block in enumerate(clauses)}
    for block in edition.blocks:
        home = homes.get(id(block), _OUTSIDE)
        if home != _OUTSIDE:
            items |= {(home, item.name): item for item in _scope(block, home, edition)}
        if block.role == "part" and block.optional:
            text = partial(str, f"part {block.name} of {', '.join(block.subjects)} optional")
            items |= {("optional", block.name, kind): _Item(home, block.name, "", text) for kind in block.subjects}
        repeats: Counter[tuple[str, str]] = Counter()
        for line in _statements(block):
            role, name = _named(line)
            item = _Item(home, name, meaning(line), partial(quoted, line, edition), line, equations_of(line, edition))
            if isinstance(line, s.Definition | s.Fallback | s.Declaration) and not getattr(line, "local", False):
                part = block.name if block.role in ("part", "catalog") else ""
                items |= {(role, name, part, kind): item for kind in block.subjects or kinds if s.serves(line, kind)}
            else:
                repeats[role, name] += 1
                items[home if home != _OUTSIDE else block.subjects, role, name, repeats[role, name]] = item
    return items


def _match_retitled(before: dict[tuple[object, ...], _Item], after: dict[tuple[object, ...], _Item]) -> None:
    """Gives a check the key of the one in the same clause that means the same, whatever their titles and order."""

    def checks(items: dict[tuple[object, ...], _Item]) -> dict[tuple[int, str], tuple[object, ...]]:
        kinds = (s.Check, s.Combine, s.Guard)
        return {(item.home, item.meaning): key for key, item in items.items() if isinstance(item.line, kinds)}

    old, new = checks(before), checks(after)
    for shared in (shared for shared in new if shared in old):
        before[shared], after[shared] = before.pop(old[shared]), after.pop(new[shared])


def _scope(block: s.Block, home: int, edition: Edition) -> Iterator[_Item]:
    if block.subjects:

        def text() -> str:
            return f"for {', '.join(block.subjects)}" + (f" when {quoted(block.when, edition)}" if block.when else "")

        yield _Item(home, "for", meaning((frozenset(block.subjects), block.when)), text)
    if block.answers:
        yield _Item(home, "answers", meaning(frozenset(block.answers)), lambda: f"answers {', '.join(block.answers)}")


def _statements(block: s.Block) -> Iterator[s.Syntax]:
    for line in block.lines:
        if not isinstance(line, s.Example):
            yield line
        if isinstance(line, s.Declaration) and line.fallback:
            yield line.fallback


def _named(line: s.Syntax) -> tuple[str, str]:
    match line:
        case s.Check():
            return "check", str(line.text or line.strength)
        case s.Combine():
            return "combine", f"combination {line.equation or ''}".strip()
        case s.Mark():
            return "mark", line.fact
    return type(line).__name__, getattr(line, "name", "")
