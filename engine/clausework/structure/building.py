"""All that follows from a structure's geometry, found once for the rules, the reports and the studies."""

from __future__ import annotations

import math
from collections import defaultdict
from functools import cached_property

from attrs import frozen

from clausework.structure.bracing import Span, spans_of
from clausework.structure.joints import Joints
from clausework.structure.members import Member, members_of
from clausework.structure.mesh import NEAR, Piece, mesh_of
from clausework.structure.model import Structure, Vector
from clausework.structure.surfaces import surfaces_of
from clausework.structure.sway import Sway, sways_of


@frozen(eq=False)
class Bracing:
    """How one frame is held. `along_2` and `along_3` give its spans in the direction of each local axis, in order,
    each with the station at which the frame enters it."""

    number: int
    member: Member
    pieces: list[Piece]
    along_2: list[tuple[float, Span]]
    along_3: list[tuple[float, Span]]


class Building:
    """`bracing` goes by a frame's id."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.mesh = mesh_of(structure)
        self.members = members_of(self.mesh)
        self.surfaces, self.floors = surfaces_of(structure, self.mesh)
        self.joints = Joints(structure, self.mesh, self.members, self.surfaces)
        self._places = {piece: number for member in self.members for number, piece in enumerate(member.pieces)}
        self._spans: dict[tuple[Member, tuple[int, ...]], list[Span]] = {}
        pieces = defaultdict(list)
        for piece in self.mesh.pieces:
            pieces[piece.frame].append(piece)
        self.bracing = {structure.frames[number].id: self._bracing(number, own) for number, own in pieces.items()}

    def span(self, piece: Piece, direction: Vector) -> Span:
        member, sign = self.joints.member_of[piece], math.copysign(100, max(direction, key=abs))
        key = member, tuple(round(sign * share) for share in direction)
        if key not in self._spans:
            self._spans[key] = spans_of(member, direction, self.joints, self.floors)
        return self._spans[key][self._places[piece]]

    def _bracing(self, number: int, pieces: list[Piece]) -> Bracing:
        def along(axis: int) -> list[tuple[float, Span]]:
            entered: dict[Span, float] = {}
            for piece in pieces:
                entered.setdefault(self.span(piece, piece.axes[axis]), piece.at)
            return [(station, span) for span, station in entered.items()]

        second, third = along(1), along(2)
        if math.isnan(self.structure.frames[number].angle):
            second = third = [(0.0, max((span for _, span in second + third), key=lambda span: span.length))]
        return Bracing(number, self.joints.member_of[pieces[0]], pieces, second, third)

    @cached_property
    def sway(self) -> dict[Span, Sway]:
        """For the spans of columns. One that is missing is of a column whose geometry does not tell."""
        columns = (each for each in self.bracing.values() if each.pieces[0].upright)
        return sways_of(list(dict.fromkeys(s for each in columns for _, s in each.along_2 + each.along_3)), self)

    def brace_points(self, id: str) -> list[Vector]:
        """Where a frame is held sideways, in the model's coordinates."""
        own = dict.fromkeys(end.joint for piece in self.bracing[id].pieces for end in piece.ends)
        held = {
            joint
            for _, span in self.bracing[id].along_3
            for joint, holder in zip(span.joints, span.holders, strict=True)
            if holder or not span.free
        }
        return [tuple(self.mesh.points[joint].tolist()) for joint in own if joint in held]

    def runs_on(self, id: str) -> bool:
        """Whether a frame is part of a leg or a chord: of one section that runs on through a joint where it is held.
        The middle of a cross of braces is no such joint."""
        bracing, frames = self.bracing[id], self.structure.frames
        member, section = bracing.member, frames[bracing.number].section
        for _, span in bracing.along_2 + bracing.along_3:
            for number in {span.first, span.last} - {0, len(member.pieces)}:
                joint, both = member.joints[number], member.pieces[number - 1 : number + 1]
                others = {self.joints.member_of[piece] for piece in self.joints.others(joint, member)}
                crossed = len(others) == 1 and all(joint in other.joints[1:-1] for other in others)
                whole = not any(piece.end_at(joint).hinged_3 or piece.end_at(joint).hinged_2 for piece in both)
                if whole and not crossed and any(frames[piece.frame].section == section for piece in both):
                    return True
        return False

    def is_whole(self, span: Span, id: str) -> bool:
        """Whether a span is this frame, from end to end."""
        number = self.bracing[id].number
        own = all(piece.frame == number for piece in span.pieces)
        return own and bool(abs(span.length - self.structure.lengths[number]) < NEAR)
