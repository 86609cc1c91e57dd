"""The rules' instantaneous centre against a separate solver, which moves the centre itself."""

import math

import numpy as np
import pytest

import clausework

GROUPS = 1000
PIECES = 240


def bolt_forces(points, radii, directions):
    return (1 - np.exp(-10 * 0.34 * radii / radii.max(axis=-1, keepdims=True))) ** 0.55


def weld_forces(points, radii, directions):
    lengths, axes = points[:, 2].real, points[:, 1]
    theta = np.degrees(np.arccos(np.minimum(abs((directions / axes).real), 1)))
    ultimate, peak = np.minimum(1.087 * (theta + 6) ** -0.65, 0.17), 0.209 * (theta + 2) ** -0.32
    p = radii * (ultimate / radii).min(axis=-1, keepdims=True) / peak
    return lengths * (1 + 0.5 * np.sin(np.radians(theta)) ** 1.5) * (p * (1.9 - 0.9 * p)) ** 0.3


def strength(points, weights, forces, direction, arm):
    """Points are complex numbers, from the centroid. The centre is searched for on grids that close in on it."""
    places = points[:, 0]

    def trial(centres):
        radii = places - centres[:, None]
        directions = 1j * np.sign(arm) * radii / abs(radii)
        each = forces(points, abs(radii), directions)
        load = (each * abs(radii)).sum(axis=1) / abs(arm - (centres.conj() * direction).imag)
        return load, ((each * directions).sum(axis=1) - load * direction) / each.sum(axis=1)

    gyration = (weights * abs(places) ** 2).sum() / weights.sum()
    centre = 1j * direction * gyration / arm + 1e-7
    reach = 0.5 * (abs(centre) + math.sqrt(gyration))
    grid = (np.linspace(-1, 1, 5)[:, None] + 1j * np.linspace(-1, 1, 5)).ravel()
    for _ in range(300):
        loads, misses = trial(centre + reach * grid)
        if abs(misses[best := abs(misses).argmin()]) < 1e-4:
            return loads[best]
        centre += reach * grid[best]
        reach *= 0.6 if abs(grid[best]) < 0.9 else 1.3
        # The grid turns, so that it finds its way along a narrow valley.
        grid = grid * np.exp(0.7j)
    assert abs(misses[best]) < 2e-3
    return loads[best]


def loaded(random):
    direction = np.exp(1j * random.uniform(0, 2 * math.pi))
    arm = random.choice([-1, 1]) * math.exp(random.uniform(math.log(0.3), math.log(40)))
    facts = {"Vx": f"{direction.real:.9f} kip", "Vy": f"{direction.imag:.9f} kip", "T": f"{arm:.9f} kip*in"}
    return direction, arm, facts | {"analysis": "instantaneous_centre"}


def ratios(kind, subjects, title):
    project = {"project": {"code": "aisc360-22"}, kind: [each | {"id": f"G{at}"} for at, each in enumerate(subjects)]}
    return [next(c.ratio for c in subject.checks if c.title == title) for subject in clausework.check(project)]


def test_random_bolt_groups():
    random, subjects, expected = np.random.default_rng(16), [], []
    for _ in range(GROUPS):
        cells = random.choice(36, random.integers(2, 13), replace=False)
        places = (3 * (cells % 6 + 1j * (cells // 6)) + random.choice([0, 0.7]) * random.random(len(cells))).round(3)
        direction, arm, facts = loaded(random)
        bolts = [{"x": f"{each.real:.3f} in", "y": f"{each.imag:.3f} in"} for each in places]
        subjects.append(facts | {"grade": "A325-N", "d": "0.75 in", "bolt": bolts})
        bolt = 0.75 * 54 * math.pi * 0.75**2 / 4
        points = (places - places.mean())[:, None]
        expected.append(1 / (bolt * strength(points, np.ones(len(places)), bolt_forces, direction, arm)))
    assert ratios("bolt_group", subjects, "Bolt shear") == pytest.approx(expected, rel=0.002)


def test_random_weld_groups():
    random, subjects, expected = np.random.default_rng(61), [], []
    for _ in range(GROUPS):
        count = random.integers(1, 5)
        starts = (random.uniform(0, 12, count) + 1j * random.uniform(0, 12, count)).round(3)
        turns = random.choice([0, math.pi / 2, random.uniform(0, math.pi)], count)
        runs = (random.uniform(3, 14, count) * np.exp(1j * turns)).round(3)
        direction, arm, facts = loaded(random)
        lines = [
            {"x1": f"{a.real:.3f} in", "y1": f"{a.imag:.3f} in", "x2": f"{b.real:.3f} in", "y2": f"{b.imag:.3f} in"}
            for a, b in zip(starts, starts + runs, strict=True)
        ]
        subjects.append(facts | {"size": "0.25 in", "electrode": "E70", "line": lines})
        places = (starts[:, None] + runs[:, None] * (np.arange(PIECES) + 0.5) / PIECES).ravel()
        lengths, axes = np.repeat(abs(runs) / PIECES, PIECES), np.repeat(runs / abs(runs), PIECES)
        points = np.stack([places - np.average(places, weights=lengths), axes, lengths], axis=1)
        inch = 0.75 * 0.6 * 70 * 0.25 / math.sqrt(2)
        expected.append(1 / (inch * strength(points, lengths, weld_forces, direction, arm)))
    assert ratios("weld_group", subjects, "Weld metal") == pytest.approx(expected, rel=0.005)
