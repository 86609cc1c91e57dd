"""Cuts frames wherever something meets them, so that it does not matter in how many pieces they were drawn."""

from __future__ import annotations

import itertools
from collections import defaultdict

import numpy as np
from attrs import frozen
from scipy.spatial import KDTree

from clausework.arrays import Floats, Ints
from clausework.structure.model import End, Structure, Vector

# Points this many metres apart are in one place.
NEAR = 2e-3
# A frame within 15 degrees of the vertical is a column.
UPRIGHT = 0.966


@frozen(eq=False)
class Piece:
    """Part of a frame, from the station `at`."""

    frame: int
    ends: tuple[End, End]
    at: float
    length: float
    axes: tuple[Vector, Vector, Vector]

    @property
    def upright(self) -> bool:
        return abs(self.axes[0][2]) > UPRIGHT

    def end_at(self, joint: int) -> End:
        return self.ends[self.ends[1].joint == joint]

    def other(self, joint: int) -> int:
        return self.ends[self.ends[0].joint == joint].joint

    def away(self, joint: int) -> Vector:
        x, y, z = self.axes[0]
        return (x, y, z) if self.ends[0].joint == joint else (-x, -y, -z)


@frozen(eq=False)
class Mesh:
    """The `points` beyond the structure's own joints are those where two braces cross. `meeting` lists the pieces
    at each point."""

    points: Floats
    pieces: list[Piece]
    meeting: list[list[Piece]]


def mesh_of(structure: Structure) -> Mesh:
    cuts = _joints_between_ends(structure)
    crossings = _crossings(structure, cuts)
    points = np.vstack([structure.points, *crossings])
    pieces = []
    for number, (frame, length) in enumerate(zip(structure.frames, structure.lengths.tolist(), strict=True)):
        stops = [(0.0, frame.start)]
        for station, joint in sorted(cuts.get(number, ())):
            if station - stops[-1][0] > NEAR:
                stops.append((station, End(joint)))
        for (at, start), (to, end) in itertools.pairwise([*stops, (length, frame.end)]):
            pieces.append(Piece(number, (start, end), at, to - at, structure.axes[number]))
    meeting: list[list[Piece]] = [[] for _ in points]
    for piece in pieces:
        for end in piece.ends:
            meeting[end.joint].append(piece)
    return Mesh(points, pieces, meeting)


def within(centres: Floats, radii: Floats, points: Floats) -> tuple[Ints, Ints]:
    """Each pair of a centre and a point that lies within its radius."""
    found = KDTree(points).query_ball_point(centres, radii, return_sorted=False)
    near = np.fromiter(itertools.chain.from_iterable(found), np.int64)
    return np.repeat(np.arange(len(centres)), [len(each) for each in found]), near


def _joints_between_ends(structure: Structure) -> dict[int, list[tuple[float, int]]]:
    """Such as a joist's, on a girder that was drawn in one piece."""
    ends, lengths = structure.points[structure.ends], structure.lengths
    frames, joints = within(ends.mean(axis=1), lengths / 2 - NEAR / 2, structure.points)
    offsets, axes = structure.points[joints] - ends[frames, 0], (ends[:, 1] - ends[:, 0]) / lengths[:, None]
    along = (offsets * axes[frames]).sum(axis=1)
    on = (along > NEAR) & (along < lengths[frames] - NEAR) & ((offsets**2).sum(axis=1) - along**2 < NEAR**2)
    cuts = defaultdict(list)
    for frame, station, joint in zip(frames[on].tolist(), along[on].tolist(), joints[on].tolist(), strict=True):
        cuts[frame].append((station, joint))
    return cuts


def _crossings(structure: Structure, cuts: dict[int, list[tuple[float, int]]]) -> list[Floats]:
    """Where the two diagonals of one panel cross with no joint. Adds them to `cuts`."""
    ends, lengths = structure.points[structure.ends], structure.lengths
    found: list[Floats] = []
    first, second = within(ends.mean(axis=1), lengths / 4, ends.mean(axis=1))
    alike = (first < second) & (abs(lengths[first] / lengths[second] - 1) < 0.3)
    first, second = first[alike], second[alike]
    chords, apart = ends[:, 1] - ends[:, 0], ends[second, 0] - ends[first, 0]
    normals = np.cross(chords[first], chords[second])
    sizes = np.linalg.norm(normals, axis=1)
    meet = (sizes > 0.2 * lengths[first] * lengths[second]) & (abs((apart * normals).sum(axis=1)) < NEAR * sizes)
    for a, b, gap, normal in zip(first[meet].tolist(), second[meet].tolist(), apart[meet], normals[meet], strict=True):
        shares = [float(np.cross(gap, chords[other]) @ normal / (normal @ normal)) for other in (b, a)]
        joined = {joint for _, joint in cuts.get(a, ())} & {joint for _, joint in cuts.get(b, ())}
        if all(0.2 < share < 0.8 for share in shares) and not joined:
            for frame, share in zip((a, b), shares, strict=True):
                cuts.setdefault(frame, []).append((share * lengths[frame], len(structure.points) + len(found)))
            found.append(ends[a, 0] + shares[0] * chords[a])
    return found
