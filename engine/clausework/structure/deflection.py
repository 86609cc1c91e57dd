"""How far a beam sags between the points that carry it."""

from __future__ import annotations

import itertools

import numpy as np

from clausework.arrays import Floats
from clausework.structure.building import Building
from clausework.structure.members import Member
from clausework.structure.mesh import Piece

# Of two beams that cross, one carries the other if it is this much stiffer.
_STIFFER = 1.5
_STEPS = 48


def carried_spans(member: Member, building: Building) -> list[tuple[int, int]]:
    """The numbers of the joints at each span's ends. A post or a web member that stands on a beam does not carry it."""
    joints, frames = building.joints, building.structure.frames

    def inertia(piece: Piece) -> float:
        return (frames[piece.frame].inertia or (0.0,))[0]

    def carries(other: Piece, joint: int, own: Piece) -> bool:
        if other.upright:
            return other.away(joint)[2] < 0
        through = joint in joints.member_of[other].joints[1:-1]
        return through and inertia(other) > _STIFFER * inertia(own)

    def is_carried(number: int) -> bool:
        joint = member.joints[number]
        held = any(each.get(joint, [False] * 3)[2] for each in (joints.restrained, joints.sprung))
        others = joints.others(joint, member)
        return held or joint in joints.walls or any(carries(p, joint, member.pieces[number]) for p in others)

    last = len(member.pieces)
    return list(itertools.pairwise([0, *filter(is_carried, range(1, last)), last]))


def bent_shape(length: float, stations: Floats, moments: Floats, shears: Floats, rigidity: float) -> Floats:
    """Along axis 2 from a frame's chord, at equal steps x loading. Between two stations the load is uniform."""
    x = np.linspace(0, length, _STEPS + 1)
    within = x.clip(stations[0], stations[-1])
    after = np.searchsorted(stations, within).clip(1, len(stations) - 1)
    reach = (stations[after] - stations[after - 1])[:, None]
    share = (within - stations[after - 1])[:, None] / reach
    bulge = (shears[after] - shears[after - 1]) * reach * share * (1 - share) / 2
    curvature = (moments[after - 1] * (1 - share) + moments[after] * share + bulge) / rigidity
    weights = np.minimum.outer(x, x) * (length - np.maximum.outer(x, x)) / length
    shape: Floats = -weights @ curvature * length / _STEPS
    return shape
