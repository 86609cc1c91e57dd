"""Puts the clauses that an amendment adds or renumbers where their numbers belong."""

from __future__ import annotations

import re

from clausework.language import syntax as s

Rank = list[tuple[int, int, str]]


def in_order(blocks: list[s.Block], moved: set[int]) -> list[s.Block]:
    """Each clause at an index in `moved` comes to follow the one numbered next below. The rest keep their order."""
    placed = [(_rank(block.name), block) for index, block in enumerate(blocks) if index not in moved]
    for block in (blocks[index] for index in sorted(moved)):
        rank = _rank(block.name)
        clauses = [(other, index) for index, (other, each) in enumerate(placed) if _is_peer(each, block)]
        below = [clause for clause in clauses if clause[0] <= rank]
        placed.insert(max(below)[1] + 1 if below else clauses[0][1] if clauses else len(placed), (rank, block))
    return [block for _, block in placed]


def _is_peer(other: s.Block, clause: s.Block) -> bool:
    return other.role == "clause" and other.document == clause.document


def _rank(number: str) -> Rank:
    """`E2` before `E10`, `J8` before `J8 (beams)` before `J8.1`, and a word such as `Appendix` after any letter."""
    bare, _, remark = number.partition(" (")
    pieces = [piece.lstrip("0") or "0" for piece in re.findall(r"[0-9]+|[^\W0-9]+", bare)]
    ranks = [(1 if piece.isdecimal() else 2, len(piece), piece) for piece in pieces]
    return [*ranks, (0, bool(remark), "")]
