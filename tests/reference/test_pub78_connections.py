"""Publication 78's tables of welded connections come out of the rule files."""

from itertools import pairwise

import pytest

from pub78_tables import assert_reproduced, cells
from support import check_many, values


def capacities(results, *titles):
    """Each subject carries a unit force."""
    return [1 / max(check.ratio for check in subject.checks if check.title in titles) for subject in results]


def welded(row):
    return {"size": f"{row['weld_size_cm']} cm", "fw": f"{row['fw_kgf_cm2']} kgf/cm2", "reaction": "1 tf"}


def web_angles(rows):
    connections = [
        welded(row)
        | {"L": f"{row['angle_length_cm']} cm", "t": f"{row['angle_t_cm']} cm", "steel": "ST37"}
        | {"support_leg": f"{row['leg_on_column_cm']} cm", "beam_leg": f"{row['leg_on_beam_cm']} cm"}
        | {"beam_Fy": f"{row['beam_fy_kgf_cm2'] or 2400} kgf/cm2"}
        for row in rows
    ]
    return check_many(connections, kind="web_angles")


WEB_ANGLES = {
    "weld_a_capacity": lambda results: capacities(results, "Welds to the beam"),
    "weld_b_capacity": lambda results: capacities(results, "Welds to the support", "Shear in the angles"),
    "min_web_thickness": lambda results: values(results, "tw_full", "cm"),
}


@pytest.mark.parametrize("quantity", WEB_ANGLES)
def test_table_4_1_web_angles(quantity):
    rows = cells("4_1_web_angles", quantity=quantity)
    assert_reproduced(rows, WEB_ANGLES[quantity](web_angles(rows)))


def test_table_4_2a_seat_angles():
    rows = cells("4_2a_seat_angle")
    seats = [
        {"beam_tw": f"{row['beam_tw_cm']} cm", "beam_k": f"{2.5 * float(row['beam_tw_cm'])} cm", "reaction": "1 tf"}
        | {"beam_Fy": f"{row['beam_fy_kgf_cm2']} kgf/cm2", "steel": "ST37"}
        | {"L": f"{row['angle_length_cm']} cm", "t": f"{row['angle_t_cm']} cm"}
        for row in rows
    ]
    results = capacities(check_many(seats, kind="seat_angle"), "Bending of the angle")
    assert_reproduced(rows, results, "capacity_tf", "calc_capacity_tf")


def test_table_4_2b_seat_welds():
    rows = cells("4_2b_seat_weld")
    seats = [
        welded(row) | {"support_leg": f"{row['vertical_leg_cm']} cm", "beam_leg": f"{row['horizontal_leg_cm']} cm"}
        for row in rows
    ]
    results = capacities(check_many(seats, kind="seat_angle"), "Welds to the support")
    assert_reproduced(rows, results, "capacity_tf", "calc_capacity_tf")


def test_table_4_3_stiffened_seats():
    rows = cells("4_3_stiffened_seat")
    seats = [welded(row) | {"W": f"{row['w_heading_cm']} cm", "L": f"{row['length_cm']} cm"} for row in rows]
    results = capacities(check_many(seats, kind="stiffened_seat"), "Welds to the support")
    assert_reproduced(rows, results, "capacity_tf", "calc_capacity_tf")


def rectangle(width, height):
    return [[(0, 0), (width, 0), (width, height), (0, height), (0, 0)]]


# Each pattern's welds, as paths, for a length of 1.
PATTERNS = {
    "two_lines_along_load": lambda k: [[(0, 0), (0, 1)], [(k, 0), (k, 1)]],
    "two_lines_across_load": lambda k: [[(0, 0), (1, 0)], [(0, k), (1, k)]],
    "l_load_behind": lambda k: [[(0, 0), (0, 1), (k, 1)]],
    "l_load_leg_side": lambda k: [[(0, 0), (0, 1), (k, 1)]],
    "c_load_behind": lambda k: [[(k, 0), (0, 0), (0, 1), (k, 1)]],
    "c_load_open_side": lambda k: [[(k, 0), (0, 0), (0, 1), (k, 1)]],
    "box_l_along_load": lambda k: rectangle(k, 1),
    "box_l_across_load": lambda k: rectangle(1, k),
}


def lines(paths):
    ends = [(*start, *end) for path in paths for start, end in pairwise(path) if start != end]
    return [{name: f"{value} m" for name, value in zip(("x1", "y1", "x2", "y2"), each, strict=True)} for each in ends]


@pytest.mark.parametrize("pattern", PATTERNS)
def test_table_4_4_weld_groups(pattern):
    """P = C D l, so that with D l = 100 cm2 a group carries C times 100 kgf."""
    rows = cells("4_4_weld_group_c", pattern=pattern)
    groups = [
        {"size": "1 cm", "fw": f"{row['fw_kgf_cm2']} kgf/cm2", "line": lines(PATTERNS[pattern](float(row["k"])))}
        | {"Vy": "100 kgf", "ex": f"{float(row['a']) * (-1 if pattern.endswith('behind') else 1)} m"}
        for row in rows
    ]
    results = [1 / group.ratio for group in check_many(groups, kind="weld_group")]
    assert_reproduced(rows, results, "c_kgf_cm2", "calc_c_kgf_cm2")
