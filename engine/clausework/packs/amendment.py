"""Lays a pack over those below it: clauses added, replaced, amended, repealed and renumbered.

An amendment always names a clause by the number it has in the edition amended, so its lines may come in any order.
What a later release adds to a shipped pack never collides with a user's pack: the user's name keeps its meaning.
"""

from __future__ import annotations

from attrs import define, evolve, field

from clausework.errors import Problem, did_you_mean
from clausework.language import syntax as s
from clausework.language.diagnostics import Span, error_at, problem_at
from clausework.language.syntax import of_type
from clausework.packs import clause_changes, first_release
from clausework.packs.expansion import expanded
from clausework.packs.line_changes import changed, is_change, is_users, no_target, targets
from clausework.packs.ordering import in_order


@define
class Resolved:
    """The rules so far. `equations` holds, for each pack, the later numbers of the equations that it wrote.
    `retired` are shipped clauses that a user's pack has removed, and `hidden_kinds` the new names of shipped kinds of
    subject whose names it has taken. `notices` tell of such names."""

    blocks: list[s.Block] = field(factory=list)
    loads: dict[str, s.Load] = field(factory=dict)
    equations: dict[str, dict[str, str]] = field(factory=dict)
    passages: dict[str, s.Block] = field(factory=dict)
    retired: list[s.Block] = field(factory=list)
    hidden_kinds: dict[str, str] = field(factory=dict)
    notices: dict[Problem, None] = field(factory=dict)

    def copy(self) -> Resolved:
        equations = {pack: dict(numbers) for pack, numbers in self.equations.items()}
        blocks, retired = list(self.blocks), list(self.retired)
        return Resolved(blocks, dict(self.loads), equations, dict(self.passages), retired, dict(self.hidden_kinds))

    def lay(self, pack: str, lines: list[s.Syntax], document: str = "") -> None:
        """`document` is the supplement that the pack is, or that it amends."""
        for load in of_type(lines, s.Load):
            if (other := self.loads.get(load.name)) and not self.gives_way(other, load, load.name, "loads"):
                raise error_at(load.at, f"the load `{load.name}` is declared twice")
            self.loads[load.name] = load
        blocks = expanded(of_type(lines, s.Block), self.passages)
        self._hide_kinds(blocks)
        self._change_clauses([block for block in blocks if block.action], of_type(lines, s.Repeal), document)
        added = [self._replace_values(block) for block in blocks if not block.action]
        credits = [name for header in of_type(lines, s.Header) for name in header.setting("credits")]
        moved = self._renumber(pack, of_type(lines, s.Renumber), "".join(f"{name} " for name in credits), document)
        amends = any(header.amends for header in of_type(lines, s.Header))
        for block in added:
            if amends and block.role == "clause":
                moved.add(len(self.blocks))
            block = evolve(block, history=(f"from {pack}",), document=document)
            self._refuse_twin(block, self.blocks)
            self.blocks.append(block)
        self.blocks = in_order(self.blocks, moved)
        cited = (node for node in s.walk(tuple(lines)) if isinstance(node, s.Cited | s.Check | s.Combine | s.Expect))
        labels = (_equation_of(node) for node in cited)
        self.equations[pack] = {label: label for label in labels if label}

    def is_later_addition(self, line: s.Syntax, name: str, *categories: str) -> bool:
        return not is_users(line) and not first_release.released(name, categories, self.equations)

    def gives_way(self, shipped: s.Syntax, own: s.Syntax, name: str, *categories: str) -> bool:
        """Whether a user's line may take a name that another line has. If so, a notice says that it does."""
        if not is_users(own) or not self.is_later_addition(shipped, name, *categories):
            return False
        message = f"`{name}` is now in {shipped.pack} too, whose rules keep their own"
        self.notices[problem_at(own.at, message, "to change theirs, use `replace` or `amend`")] = None
        return True

    def kind_meant(self, name: str, at: Span) -> str:
        return self.hidden_kinds.get(name, name) if at.source.shipped else name

    def _hide_kinds(self, blocks: list[s.Block]) -> None:
        """A `subject` block with a title or a force declares a kind; any other adds to the kind of that name."""
        declared = {
            kind: block for block in reversed(self.blocks) if block.role == "subject" for kind in block.subjects
        }
        for block in (block for block in blocks if block.role == "subject"):
            declares = block.title or any(line.role == "force" for line in of_type(block.lines, s.Declaration))
            for kind in (kind for kind in block.subjects if declares and kind in declared):
                if kind not in self.hidden_kinds and self.gives_way(declared[kind], block, kind, "subjects"):
                    self.hidden_kinds[kind] = f"{kind}@{declared[kind].pack}"
        for index, block in enumerate(self.blocks if self.hidden_kinds else ()):
            kinds = tuple(self.kind_meant(kind, block.at) for kind in block.subjects)
            lines = tuple(line for line in block.lines if kinds == block.subjects or not isinstance(line, s.Example))
            self.blocks[index] = evolve(block, subjects=kinds, lines=lines)

    def _is_old(self, clause: s.Block) -> bool:
        names = [
            f"{number} for {kind}"
            for number in (clause.name, *clause.aliases)
            for kind in clause.subjects or ("common",)
        ]
        return any(not self.is_later_addition(clause, name, "clauses") for name in names)

    def _change_clauses(self, changes: list[s.Block], repeals: list[s.Repeal], document: str) -> None:
        outcomes: dict[int, list[s.Block]] = {}
        for line in repeals:
            for index in (i for n in line.numbers for i in clause_changes.numbered(self.blocks, n, line.at, document)):
                outcomes[index] = []
                self._retire(self.blocks[index], line)
        for change in changes:
            found = clause_changes.chosen(self.blocks, change, document, self._is_old)
            pieces = [self._unchanged_part(index, outcomes, change) for index in found]
            for index, old, new in zip(found, pieces, clause_changes.applied(pieces, change), strict=True):
                outcomes[index] = [*new, *outcomes.get(index, [])[1:]]
                if change.action == "replace":
                    self._retire(old, change)
        self.blocks = [new for index, block in enumerate(self.blocks) for new in outcomes.get(index, [block])]

    def _unchanged_part(self, index: int, outcomes: dict[int, list[s.Block]], change: s.Block) -> s.Block:
        """A clause may be changed once for each of its subjects."""
        if index not in outcomes:
            return self.blocks[index]
        rest = outcomes[index][:1]
        if rest and rest[0].history == self.blocks[index].history and set(change.subjects) & set(rest[0].subjects):
            return rest[0]
        raise error_at(change.at, f"clause {change.name} is changed twice in this edition")

    def _retire(self, clause: s.Block, by: s.Syntax) -> None:
        """Keeps a removed clause: shipped rules may need the values that a later release added to it."""
        if is_users(by) and not is_users(clause):
            self.retired.append(clause)

    def _replace_values(self, block: s.Block) -> s.Block:
        """Outside `amend clause`, a `replace` or `drop` line reaches its target wherever that stands."""
        for line in filter(is_change, block.lines):
            homes = {
                index: old.lines[found[0]]
                for index, old in enumerate(self.blocks)
                if (set(old.subjects) & set(block.subjects) or not old.subjects)
                and (old.role == "part") == (block.role == "part")
                and (found := [i for i in targets(old, line, block.subjects) if not getattr(old.lines[i], "local", 0)])
            }
            if not homes and not clause_changes.is_outdated_drop(line, self.blocks[0] if self.blocks else block):
                raise no_target(line, (other for old in self.blocks for other in old.lines), block.context)
            for index in [index for index, target in homes.items() if is_users(target)] or homes:
                old = changed(self.blocks[index], line, block.context, block.subjects)
                self.blocks[index] = evolve(
                    old, history=tuple(dict.fromkeys((*old.history, f"amended by {block.pack}")))
                )
        return evolve(block, lines=tuple(line for line in block.lines if not is_change(line)))

    def _renumber(self, pack: str, lines: list[s.Renumber], credit: str, document: str) -> set[int]:
        """Returns where the renumbered clauses stand."""
        first: dict[tuple[bool, str], s.Renumber] = {}
        for line in lines:
            if (other := first.setdefault((line.equation, line.old), line)).new != line.new:
                raise error_at(line.at, f"{line.old} is already renumbered as {other.new}, at {other.at.place}")
        moves = {
            index: line
            for line in lines
            if not line.equation
            for index in clause_changes.numbered(self.blocks, line.old, line.at, document)
        }
        staying = [block for index, block in enumerate(self.blocks) if index not in moves]
        for index, line in moves.items():
            old = self.blocks[index]
            self.blocks[index] = evolve(
                old,
                name=line.new,
                history=(*old.history, f"renumbered from {line.old} by {pack}"),
                former_numbers=(*old.former_numbers, line.old),
                aliases=old.aliases if any(step.endswith(f" by {pack}") for step in old.history) else (),
            )
            self._refuse_twin(evolve(self.blocks[index], at=line.at), staying)
        numbers = {line.old: line.new for line in lines if line.equation}
        known = {now for written in self.equations.values() for now in written.values()}
        for line in lines:
            if line.equation and line.old not in known:
                raise error_at(line.at, f"the edition amended has no eq {line.old}", did_you_mean(line.old, known))
        for written in self.equations.values():
            written.update({label: numbers.get(now, credit + now) for label, now in written.items()})
        return set(moves)

    def _refuse_twin(self, block: s.Block, others: list[s.Block]) -> None:
        """One number may serve several subjects, but each subject only once."""
        for other in others if block.role == "clause" else ():
            if other.role != "clause" or other.label != block.label or not clause_changes.share_a_subject(other, block):
                continue
            kinds = set(other.subjects) & set(block.subjects) or {"common"}
            if not all(self.gives_way(other, block, f"{block.name} for {kind}", "clauses") for kind in kinds):
                hint = "to change an inherited clause, write `replace clause` or `amend clause`"
                raise error_at(block.at, f"clause {block.name} already stands at {other.at.place}", hint)


def _equation_of(node: s.Cited | s.Check | s.Combine | s.Expect) -> str | None:
    if isinstance(node, s.Expect):
        return node.cited[1] if node.cited and node.cited[0] == "eq" else None
    return node.equation
