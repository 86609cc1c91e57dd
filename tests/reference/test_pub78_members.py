"""Publication 78's beam and column tables come out of the rule files."""

import numpy as np
import pytest

from pub78_tables import assert_reproduced, cells
from support import check_many, values


def graded(rows, **facts):
    return check_many([{"section": row["section"], "steel": row["grade"], "Lb": 0, **facts} for row in rows])


def capacities(results):
    """Each subject carries a unit force."""
    return [1 / subject.ratio for subject in results]


def test_table_2_1_resisting_moments():
    rows = cells("2_1_beam_selection", quantity="MR_kg_m")
    assert_reproduced(rows, capacities(graded(rows, Mx="1 kgf*m")))


@pytest.mark.parametrize("table", ["2_1_beam_selection", "2_3_footers"])
@pytest.mark.parametrize("length", ["Lc", "Lu"])
def test_bracing_lengths(table, length):
    rows = cells(table, quantity=f"{length}_cm")
    assert_reproduced(rows, values(graded(rows), length, "cm"))


def test_table_2_3_uniform_loads():
    rows = cells("2_3_uniform_load")
    spans = [float(row["span_cm"]) for row in rows]
    beams = [
        {"section": row["section"], "steel": row["grade"], "Lb": 0, "Mx": f"{span / 8} tf*cm", "Vy": "0.5 tf"}
        for row, span in zip(rows, spans, strict=True)
    ]
    assert_reproduced(rows, capacities(check_many(beams)))


def end_bearing(rows, length):
    return values(graded(rows, bearing_length=f"{length} cm"), "R_end", "tf")


def shear(rows):
    return np.array(capacities(graded(rows, Vy="1 tf")))


FOOTERS_2_3 = {
    "Fy": lambda rows: values(graded(rows), "Fy", "kgf/cm2"),
    "Sx_cm3": lambda rows: values(graded(rows), "Sx", "cm3"),
    "Fb_over_Fy": lambda rows: values(graded(rows), "Fbx") / values(graded(rows), "Fy"),
    "V_t": shear,
    "R_t": lambda rows: end_bearing(rows, 10),
    "Ri_t_cm": lambda rows: end_bearing(rows, 1) - end_bearing(rows, 0),
    "Ne_cm": lambda rows: (shear(rows) - end_bearing(rows, 0)) / (end_bearing(rows, 1) - end_bearing(rows, 0)),
}


@pytest.mark.parametrize("quantity", FOOTERS_2_3)
def test_table_2_3_footers(quantity):
    rows = cells("2_3_footers", quantity=quantity)
    assert_reproduced(rows, FOOTERS_2_3[quantity](rows))


def rods(rows, **facts):
    """A 40 mm rod has a radius of gyration of 1 cm."""
    return [{"section": "ROD 40", "L": f"{row['kl_r']} cm", **facts} for row in rows]


def test_table_3_1_allowable_stresses():
    rows = cells("3_1_fa")
    members = [
        {**rod, "Fy": f"{row['fy_kgf_cm2']} kgf/cm2", "secondary": row["member"] != "main"}
        for rod, row in zip(rods(rows), rows, strict=True)
    ]
    assert_reproduced(rows, values(check_many(members), "Fa", "kgf/cm2"), "fa_kgf_cm2", "calc_fa_kgf_cm2")


def test_table_3_2_euler_stresses():
    rows = cells("3_2_fe")
    assert_reproduced(rows, values(check_many(rods(rows)), "F'ex", "kgf/cm2"), "fe_kgf_cm2", "calc_fe_kgf_cm2")


@pytest.mark.parametrize("table", ["3_3_column_load", "3_4_tube_pipe_load", "3_6_column_load"])
def test_column_loads(table):
    rows = cells(table)
    columns = [
        {"section": row["section"], "Fy": f"{row['fy_kgf_cm2']} kgf/cm2", "L": f"{row['kl_cm']} cm"} for row in rows
    ]
    results = check_many([{**column, "compression": "1 tf"} for column in columns])
    assert_reproduced(rows, capacities(results), "load_tf", "calc_load_tf")


def in_units(name, unit):
    return lambda results: values(results, name, unit)


def euler_constant(axis):
    """The guide's a is F'e A (Kl)^2, and these members are 1 m long."""
    return lambda results: values(results, f"F'e{axis}", "tf/cm2") * values(results, "A", "cm2")


FOOTERS_3_3 = {
    "a_cm2": in_units("A", "cm2"),
    "ix_cm4": in_units("Ix", "cm4"),
    "iy_cm4": in_units("Iy", "cm4"),
    "ry_cm": in_units("ry", "cm"),
    "fy_kgf_cm2": in_units("Fy", "kgf/cm2"),
    "lu_cm": in_units("Lu", "cm"),
    "lc_cm": lambda results: values(results, "Lc", "cm") * (values(results, "compact_but_for_flange") > 0),
    "rx_over_ry": lambda results: values(results, "rx") / values(results, "ry"),
    "bx_per_cm": lambda results: values(results, "A", "cm2") / values(results, "Sx", "cm3"),
    "by_per_cm": lambda results: values(results, "A", "cm2") / values(results, "Sy", "cm3"),
    "fb_over_fy": lambda results: values(results, "Fbx") / values(results, "Fy"),
    "ax_tf_m2": euler_constant("x"),
    "ay_tf_m2": euler_constant("y"),
}


@pytest.mark.parametrize("quantity", FOOTERS_3_3)
def test_table_3_3_footers(quantity):
    rows = cells("3_3_footer", quantity=quantity)
    assert_reproduced(rows, FOOTERS_3_3[quantity](graded(rows, L="1 m")))


def test_table_3_5_double_angles():
    rows = cells("3_5_double_angle_load")
    struts = [
        {"section": row["section"], "gap": "1 cm", "Fy": f"{row['fy_kgf_cm2']} kgf/cm2", "compression": "1 kgf"}
        | {"L": 0, f"L{row['axis']}": f"{row['kl_cm']} cm"}
        for row in rows
    ]
    assert_reproduced(rows, capacities(check_many(struts)), "load_kgf", "calc_load_kgf")


@pytest.mark.parametrize("quantity", ["Qs", "Cc"])
def test_tables_1_4_and_1_5_slender_outstands(quantity):
    angles, tees = cells("1_4_double_angle_qs", quantity=quantity), cells("1_5_tee_qs", quantity=quantity)
    members = [{"section": f"2{row['section']}", "gap": 0 if row["legs"] == "contact" else "1 cm"} for row in angles]
    members += [{"section": row["section"]} for row in tees]
    members = [{**member, "Fy": f"{row['Fy']} kgf/cm2"} for member, row in zip(members, angles + tees, strict=True)]
    assert_reproduced(angles + tees, values(check_many(members), quantity))
