"""A frame analysed with PyNite gives one result, in whichever layout it is written and however it is drawn."""

import itertools
import math

import numpy as np
import pytest
from Pynite import FEModel3D

from buildings import FIXED, SHAPES, Frame, Model, plates

# Two storeys of one bay each way, with a joist between the girders of each floor.
CORNERS = [(0, 0), (7, 0), (7, 5), (0, 5)]
MEMBERS = {}
for storey, (foot, top) in enumerate(((0, 4), (4, 7.5))):
    for number, corner in enumerate(CORNERS):
        MEMBERS[f"C{storey}{number}"] = (*corner, foot), (*corner, top), "POST", 0
        MEMBERS[f"G{storey}{number}"] = (*CORNERS[number - 1], top), (*corner, top), "RAFTER", 6 + 9 * storey
    MEMBERS[f"J{storey}0"] = (3.5, 0, top), (3.5, 5, top), "RAFTER", 12


@pytest.fixture(scope="module")
def analysed():
    """PyNite has Y upwards."""
    frame = FEModel3D()
    frame.add_material("S", 200e6, 77e6, 0.3, 0)
    for name in SHAPES:
        A, Ix, Iy, *_ = plates(name)
        frame.add_section(name, A * 1e-6, Iy * 1e-12, Ix * 1e-12, 1e-9)
    for x, y, z in {point for start, end, *_ in MEMBERS.values() for point in (start, end)}:
        frame.add_node(str((x, y, z)), x, z, -y)
        if z == 0:
            frame.def_support(str((x, y, z)), *[True] * 6)
    for name, (start, end, section, load) in MEMBERS.items():
        frame.add_member(name, str(start), str(end), "S", section)
        frame.add_member_dist_load(name, "FY", -load, -load, case="DEAD")
    frame.add_node_load(str((0, 0, 7.5)), "FX", 15, case="DEAD")
    frame.add_load_combo("DEAD", {"DEAD": 1})
    frame.analyze_linear()
    return frame


def forces_at(member, at, upright):
    """In the programs' signs. A column's axis 2 is along X, and PyNite's is against it."""
    turn = -1 if upright else 1
    return {
        "P": -member.axial(at, "DEAD"),
        "V2": -turn * member.shear("Fy", at, "DEAD"),
        "V3": -turn * member.shear("Fz", at, "DEAD"),
        "M2": -turn * member.moment("My", at, "DEAD"),
        "M3": -turn * member.moment("Mz", at, "DEAD"),
    }


def drawn(analysed, pieces=1, backwards=False, turn=0, cased=False):
    def placed(point):
        x, y, z = point
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        return round(x * cos - y * sin, 7), round(x * sin + y * cos, 7), round(z, 7)

    frames = {}
    for (name, (start, end, section, _)), piece in itertools.product(MEMBERS.items(), range(pieces)):
        length, upright = math.dist(start, end), section == "POST"
        shares = np.linspace(piece / pieces, (piece + 1) / pieces, 16 // pieces + 1)
        ends = [placed(np.add(start, share * np.subtract(end, start)).tolist()) for share in shares[[0, -1]]]
        within = shares.clip(shares[0] + 1e-7, shares[-1] - 1e-7)
        rows = [forces_at(analysed.members[name], share * length, upright) for share in within]
        if backwards:
            ends, rows = ends[::-1], [row | {"V2": -row["V2"], "M2": -row["M2"]} for row in rows[::-1]]
        forces = {"DEAD": list(zip((shares - shares[0]) * length, rows, strict=True))}
        angle = (-turn if backwards else turn) if upright else 0
        frames[f"{name}-{piece}"] = Frame(*ends, section, forces, angle=angle)
    supports = {placed((*corner, 0)): FIXED for corner in CORNERS}
    combinations = {} if cased else {"ULS": {"DEAD": 1.4}}
    return Model(dict(reversed(frames.items())) if backwards else frames, supports, combinations=combinations)


def worst(results):
    found = {}
    for subject in sorted(results, key=lambda subject: subject.ratio):
        found[subject.id.removeprefix("Roof/")[:3]] = subject.verdict, pytest.approx(subject.ratio, rel=5e-3)
    return found


@pytest.mark.parametrize(("code", "cased"), [("aisc360-16", False), ("aisc360-16", True), ("aisc-asd-1989", True)])
def test_one_frame_drawn_in_many_ways(code, cased, analysed, check_file):
    results = check_file(*drawn(analysed, cased=cased).sap(), code)
    expected = {subject.id[:3]: (subject.verdict, subject.ratio) for subject in results}
    assert {verdict for verdict, _ in expected.values()} == {"pass", "fail"}
    assert worst(check_file(*drawn(analysed, backwards=True, turn=30, cased=cased).etabs(), code)) == expected
    split = worst(check_file(*drawn(analysed, pieces=4, backwards=True, turn=30, cased=cased).sap(), code))
    assert {id: verdict for id, (verdict, _) in split.items()} == {id: verdict for id, (verdict, _) in expected.items()}
    # In one piece, a girder with two unbraced lengths joins the largest Mx of one to the largest My of the other.
    single = [id for id in expected if id not in ("G01", "G03", "G11", "G13")]
    assert {id: split[id] for id in single} == {id: expected[id] for id in single}
