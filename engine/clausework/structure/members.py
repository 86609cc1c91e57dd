"""Physical members: frames that continue each other in line, however they were drawn."""

from __future__ import annotations

import itertools
import math

from attrs import frozen

from clausework.structure.mesh import Mesh, Piece
from clausework.structure.model import End, dot

# Frames within this angle of a straight line continue each other.
IN_LINE = math.cos(math.radians(30))


@frozen(eq=False)
class Member:
    """Piece n runs between `joints` n and n + 1, one way or the other. `positions` are measured along the member."""

    pieces: list[Piece]
    joints: list[int]
    positions: list[float]

    def forwards(self, number: int) -> bool:
        return self.pieces[number].ends[0].joint == self.joints[number]

    @property
    def ends(self) -> tuple[End, End]:
        return self.pieces[0].end_at(self.joints[0]), self.pieces[-1].end_at(self.joints[-1])

    @property
    def pin_ended(self) -> bool:
        return all(end.hinged_3 for end in self.ends)


def members_of(mesh: Mesh) -> list[Member]:
    onward = {(piece, joint): other for joint in range(len(mesh.points)) for piece, other in _pairs(mesh, joint)}
    members: list[Member] = []
    taken: set[Piece] = set()
    for piece in mesh.pieces:
        if piece in taken:
            continue
        taken.add(piece)
        pieces, joints = [piece], [piece.ends[1].joint, piece.ends[0].joint]
        for _ in range(2):
            while (following := onward.get((pieces[-1], joints[-1]))) and following not in taken:
                taken.add(following)
                pieces.append(following)
                joints.append(following.other(joints[-1]))
            pieces.reverse()
            joints.reverse()
        members.append(Member(pieces, joints, [0.0, *itertools.accumulate(each.length for each in pieces)]))
    return members


def _pairs(mesh: Mesh, joint: int) -> list[tuple[Piece, Piece]]:
    """A hinge ends a member, unless nothing else is there to hold it. The straightest pairs are made first."""
    meeting = mesh.meeting[joint]
    whole = [piece for piece in meeting if len(meeting) == 2 or not piece.end_at(joint).hinged_3]
    if len(whole) < len(meeting):
        # A chord or a column that was drawn pin-ended still runs on past the web members that meet it.
        whole += [piece for piece in meeting if piece not in whole and not _rests(piece, joint, meeting)]
    away = [piece.away(joint) for piece in whole]
    bends = [(dot(away[a], away[b]), a, b) for a, b in itertools.combinations(range(len(whole)), 2)]
    pairs: dict[Piece, Piece] = {}
    for cosine, a, b in sorted(bends):
        if cosine < -IN_LINE and whole[a] not in pairs and whole[b] not in pairs:
            pairs[whole[a]], pairs[whole[b]] = whole[b], whole[a]
    return list(pairs.items())


def _rests(piece: Piece, joint: int, meeting: list[Piece]) -> bool:
    """Whether a hinged beam ends here on something that can carry it: a frame that is not hinged at this joint."""
    others = (other for other in meeting if abs(dot(other.axes[0], piece.axes[0])) < IN_LINE)
    return not piece.upright and any(not other.end_at(joint).hinged_3 for other in others)
