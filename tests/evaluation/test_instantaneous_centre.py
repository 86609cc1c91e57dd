"""The rules' instantaneous centre against a separate solver, which works by secant stiffness."""

import math

import numpy as np
import pytest

from support import check_many, values

GROUPS = 1000
PIECES = 240


def bolt_forces(points, radii, directions):
    return (1 - np.exp(-10 * 0.34 * radii / radii.max())) ** 0.55


def weld_forces(points, radii, directions):
    lengths, axes = points[:, 2].real, points[:, 1]
    theta = np.degrees(np.arccos(np.minimum(abs((directions / axes).real), 1)))
    ultimate, peak = np.minimum(1.087 * (theta + 6) ** -0.65, 0.17), 0.209 * (theta + 2) ** -0.32
    p = radii * (ultimate / radii).min() / peak
    return lengths * (1 + 0.5 * np.sin(np.radians(theta)) ** 1.5) * (p * (1.9 - 0.9 * p)) ** 0.3


def about(centre, points, forces, direction, arm):
    """Points are complex numbers, from the centroid. Gives the load that balances the moment about a centre, the share
    of the forces that is then out of balance, and each point's secant stiffness."""
    radii, lever = np.maximum(abs(points[:, 0] - centre), 1e-12), arm - (centre.conjugate() * direction).imag
    directions = 1j * np.sign(lever) * (points[:, 0] - centre) / radii
    each = forces(points, radii, directions)
    load = (each * radii).sum() / abs(lever)
    return load, abs((each * directions).sum() - load * direction) / each.sum(), each / radii


def strength(points, stiffness, forces, direction, arm):
    """Each round solves the elastic problem with the secant stiffnesses of the last."""
    for _ in range(3000):
        middle = np.average(points[:, 0], weights=stiffness)
        gyration = np.average(abs(points[:, 0] - middle) ** 2, weights=stiffness)
        centre = middle + 1j * direction * gyration / (arm - (middle.conjugate() * direction).imag)
        load, unbalanced, secant = about(centre, points, forces, direction, arm)
        if unbalanced < 1e-4:
            return load
        stiffness = np.sqrt(stiffness * secant)
    raise AssertionError("the separate solver found no balance")


def loaded(random):
    direction = np.exp(1j * random.uniform(0, 2 * math.pi))
    arm = random.choice([-1, 1]) * math.exp(random.uniform(math.log(0.3), math.log(40)))
    facts = {"Vx": f"{direction.real:.9f} kip", "Vy": f"{direction.imag:.9f} kip", "T": f"{arm:.9f} kip*in"}
    return direction, arm, facts | {"analysis": "instantaneous_centre"}


def ratios(results, title):
    return np.array([next(check.ratio for check in subject.checks if check.title == title) for subject in results])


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
    found = ratios(check_many(subjects, "aisc360-22", "bolt_group"), "Bolt shear")
    assert abs(found / expected - 1).max() < 0.0005


@pytest.mark.thorough
def test_random_weld_groups():
    random, subjects, expected, groups = np.random.default_rng(61), [], [], []
    for _ in range(GROUPS):
        count = random.integers(1, 5)
        starts = 0.5 * random.permutation(24)[:count] + 0.47j * random.permutation(24)[:count]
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
        groups.append((points, weld_forces, direction, arm))
    results = check_many(subjects, "aisc360-22", "weld_group")
    found = ratios(results, "Weld metal")
    differences = abs(found / expected - 1)
    # A weld's curve has a cusp along its axis, so a few groups are in balance about more than one centre.
    assert (differences > 0.002).sum() <= 5
    assert differences.max() < 0.02
    centres = 1j * (values(results, "ic_ux") + 1j * values(results, "ic_uy")) / values(results, "ic_turn") / 0.0254
    for at in np.flatnonzero(differences > 0.002):
        load, unbalanced, _ = about(centres[at], *groups[at])
        assert unbalanced < 0.002
        assert abs(found[at] * inch * load - 1) < 0.002
