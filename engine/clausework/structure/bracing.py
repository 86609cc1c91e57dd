"""Finds unbraced lengths by following each frame, through those in line with it, to what holds it."""

from __future__ import annotations

import math

import numpy as np
from attrs import frozen

from clausework.arrays import Floats, Ints, Mask

# Frames within this angle of a straight line continue each other.
IN_LINE = math.cos(math.radians(30))
# A frame holds a joint in the directions within this angle of its own axis.
HOLDS = math.cos(math.radians(60))
# The programs' own test of a vertical frame.
VERTICAL = 1e-3
ON_A_FRAME = 2e-3


@frozen(eq=False)
class Structure:
    """`ends` holds each frame's two joints, and `angles` the turn of its local axes in degrees, NaN where unknown."""

    points: Floats
    restrained: Mask
    ends: Ints
    angles: Floats


@frozen(eq=False)
class Spans:
    """For each frame: the length between holds along local axis 2 and along 3, and whether its line has a free end."""

    along_2: Floats
    along_3: Floats
    cantilever: Mask


def spans_of(structure: Structure) -> Spans:
    """End 2n is the start of frame n, and 2n + 1 its end."""
    joints = structure.ends.ravel()
    chords = np.diff(structure.points[structure.ends], axis=1)[:, 0]
    lengths = np.linalg.norm(chords, axis=1)
    axes = chords / lengths[:, None]
    away = np.stack([axes, -axes], axis=1).reshape(-1, 3)
    others = _other_ends(joints)
    cosines = np.where(others >= 0, np.einsum("ek,enk->en", away, away[others]), 1.0)
    every = np.arange(len(joints))
    onward = np.where(cosines.min(axis=1) < -IN_LINE, others[every, cosines.argmin(axis=1)], -1)
    onward = np.where(onward[onward] == every, onward, -1)
    borne = _on_a_frame(structure, axes, lengths)
    anchored = structure.restrained.any(axis=1) | borne
    sound = (others >= 0) & ~_dangling(structure.ends, anchored)[others // 2]
    holders = np.where((sound & (others != onward[:, None]))[:, :, None], away[others], 0.0)
    holders = np.concatenate([holders, structure.restrained[joints][:, :, None] * np.eye(3)], axis=1)
    second, third = _local_axes(axes, structure.angles)
    alone = ~sound.any(axis=1)
    # A restraint that acts only across the plane of bending leaves a tip free, and a roller holds a beam's end.
    along_2, free_2 = _walk(second, lengths, onward, holders, alone & ~borne[joints])
    along_3, free_3 = _walk(third, lengths, onward, holders, alone & ~anchored[joints])
    unknown, longer = np.isnan(structure.angles), np.maximum(along_2, along_3)
    return Spans(np.where(unknown, longer, along_2), np.where(unknown, longer, along_3), free_2 | free_3)


def _other_ends(joints: Ints) -> Ints:
    """For each end, the other ends at its joint, padded with -1."""
    order, counts = np.argsort(joints, kind="stable"), np.bincount(joints)
    slots = np.arange(counts.max())
    positions = np.minimum((np.cumsum(counts) - counts)[joints, None] + slots, len(joints) - 1)
    ends = np.where(slots < counts[joints, None], order[positions], -1)
    return np.where(ends == np.arange(len(joints))[:, None], -1, ends)


def _on_a_frame(structure: Structure, axes: Floats, lengths: Floats) -> Mask:
    """The joints that lie within another frame's length, as a joist's do on a girder that was drawn in one piece."""
    found = np.zeros(len(structure.points), bool)
    starts = structure.points[structure.ends[:, 0]]
    lonely = np.flatnonzero(np.bincount(structure.ends.ravel()) <= 2)
    for joints in np.array_split(lonely, len(lonely) * len(axes) // 2_000_000 + 1):
        points = structure.points[joints]
        along = points @ axes.T - (starts * axes).sum(axis=1)
        squared = (points**2).sum(axis=1)[:, None] - 2 * points @ starts.T + (starts**2).sum(axis=1)
        within = (along > ON_A_FRAME) & (along < lengths - ON_A_FRAME)
        found[joints] = (within & (squared - along**2 < ON_A_FRAME**2)).any(axis=1)
    return found


def _dangling(ends: Ints, anchored: Mask) -> Mask:
    """Frames that lead only to free ends, and so hold nothing."""
    dangling = np.zeros(len(ends), bool)
    while True:
        loose = (np.bincount(ends[~dangling].ravel(), minlength=len(anchored)) <= 1) & ~anchored
        if not (more := loose[ends].any(axis=1) & ~dangling).any():
            return dangling
        dangling |= more


def _local_axes(axes: Floats, angles: Floats) -> tuple[Floats, Floats]:
    """Axis 2 points up, or along X in a vertical frame, before it is turned about axis 1."""
    vertical = np.hypot(axes[:, 0], axes[:, 1]) < VERTICAL
    up = np.where(vertical[:, None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
    second = up - axes * (up * axes).sum(axis=1, keepdims=True)
    second /= np.linalg.norm(second, axis=1, keepdims=True)
    third = np.cross(axes, second)
    turn = np.radians(np.nan_to_num(angles))[:, None]
    return second * np.cos(turn) + third * np.sin(turn), third * np.cos(turn) - second * np.sin(turn)


def _walk(directions: Floats, lengths: Floats, onward: Ints, holders: Floats, free: Mask) -> tuple[Floats, Mask]:
    """Goes out from both ends of every frame at once. A line that stops is held there, unless its end is free."""
    total, cantilever = lengths.copy(), np.zeros(len(lengths), bool)
    at = np.arange(2 * len(lengths))
    frames = at // 2
    while len(at):
        held = (abs(np.einsum("enk,ek->en", holders[at], directions[frames])) >= HOLDS).any(axis=1)
        cantilever[frames[free[at] & ~held]] = True
        going = ~held & (onward[at] >= 0) & (onward[at] // 2 != frames)
        frames, at = frames[going], onward[at[going]] ^ 1
        np.add.at(total, frames, lengths[at // 2])
    return total, cantilever
