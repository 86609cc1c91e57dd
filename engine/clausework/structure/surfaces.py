"""Floors and walls: the joints that lie in each, and the frames that a floor lies on."""

from __future__ import annotations

import math

import numpy as np
from attrs import frozen
from scipy.spatial import KDTree

from clausework.arrays import Floats, Ints, Mask
from clausework.structure.mesh import NEAR, Mesh, Piece
from clausework.structure.model import Area, Structure, Vector, dot

# How far a point may lie from an area's plane, in metres.
IN_PLANE = 0.02
# An area steeper than 60 degrees is a wall.
STEEP = 0.5
_SHARES = np.array([0.02, 0.2, 0.35, 0.5, 0.65, 0.8, 0.98])


@frozen(eq=False)
class Surface:
    area: Area
    normal: Vector
    joints: list[int]

    @property
    def is_wall(self) -> bool:
        return abs(self.normal[2]) < STEEP

    def along_ribs(self, direction: Vector) -> bool:
        turn = math.radians(self.area.angle)
        return abs(dot(direction, (math.cos(turn), math.sin(turn), 0.0))) > math.sqrt(0.5)


def surfaces_of(structure: Structure, mesh: Mesh) -> tuple[list[Surface], dict[Piece, Surface]]:
    """Also the floor that lies on each piece, where one does so all along it and can hold its flange."""
    if not structure.areas:
        return [], {}
    lying = [piece for piece in mesh.pieces if not piece.upright]
    ends = mesh.points[np.array([[end.joint for end in piece.ends] for piece in lying], int).reshape(-1, 2)]
    samples = ends[:, :1] + _SHARES[:, None] * (ends[:, 1:] - ends[:, :1])
    points = np.vstack([mesh.points, samples.reshape(-1, 3)])
    tree, count = KDTree(points), len(mesh.points)
    surfaces: list[Surface] = []
    cover, opened = np.full(len(points), -1), np.zeros(len(points), bool)
    for area in structure.areas:
        corners = structure.points[list(area.joints)]
        centre = corners.mean(axis=0)
        normal = np.cross(corners - centre, np.roll(corners, -1, axis=0) - centre).sum(axis=0)
        if (size := np.linalg.norm(normal)) < NEAR**2:
            continue
        near = np.array(tree.query_ball_point(centre, np.linalg.norm(corners - centre, axis=1).max() + IN_PLANE), int)
        inside, on_edge = _inside(points[near] - centre, corners - centre, normal / size)
        if area.opening:
            opened[near[inside & ~on_edge]] = True
            continue
        held: Ints = near[inside | on_edge]
        surface = Surface(area, tuple((normal / size).tolist()), sorted({*held[held < count].tolist(), *area.joints}))
        if not surface.is_wall:
            cover[held] = len(surfaces)
        surfaces.append(surface)
    cover[opened] = -1
    floors = {
        piece: surfaces[over[len(over) // 2]]
        for piece, over in zip(lying, cover[count:].reshape(-1, len(_SHARES)).tolist(), strict=True)
        if min(over) >= 0 and all(_holds_flange(surfaces[number], piece) for number in set(over))
    }
    return surfaces, floors


def _holds_flange(floor: Surface, piece: Piece) -> bool:
    """A bare deck is stiff only along its ribs. A floor does not lie on a flange of a beam that is on its side."""
    slab = floor.area.slab
    stiff = slab is None or slab.filled or not floor.along_ribs(piece.axes[0])
    return stiff and abs(dot(floor.normal, piece.axes[1])) > math.sqrt(0.5)


def _inside(points: Floats, corners: Floats, normal: Floats) -> tuple[Mask, Mask]:
    """Whether each point is within a polygon, by the angle that its edges sweep; and whether it is on an edge."""
    heights = points @ normal
    first = corners - points[:, None] + heights[:, None, None] * normal
    second = np.roll(first, -1, axis=1)
    edges = second - first
    swept = np.arctan2(np.cross(first, second) @ normal, (first * second).sum(axis=2)).sum(axis=1)
    share = (-(first * edges).sum(axis=2) / np.maximum((edges**2).sum(axis=2), NEAR**2)).clip(0, 1)
    on_edge = np.linalg.norm(first + share[:, :, None] * edges, axis=2).min(axis=1) < IN_PLANE
    level = abs(heights) < IN_PLANE
    return level & (abs(swept) > math.pi), level & on_edge
