"""Published results for Topic 10 (1392), from A. Faroughi's course slides and M. Sheidaii's examples in them."""

import csv
from pathlib import Path

import pytest

from support import check_many, values

CODE = "topic10-1392"


def test_the_table_of_design_stresses():
    """0.9 Fcr in kgf/cm2 for Fy = 2333 and E = 2.0e6. A rod of 40 mm has r = 1 cm and A = 12.566 cm2.

    Two of the 200 cells, at 121 and 183, were unreadable in the copy and are left out.
    """
    with (Path(__file__).parent / "topic10" / "design_stress.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    members = [
        {
            "section": "ROD 40",
            "Fy": "2333 kgf/cm2",
            "E": "2.0e6 kgf/cm2",
            "L": f"{row['kl_r']} cm",
            "compression": f"{float(row['phi_fcr_kgf_cm2']) * 12.566} kgf",
        }
        for row in rows
    ]
    results = check_many(members, CODE)
    assert [subject.ratio for subject in results] == pytest.approx([1] * 198, rel=0.003)
    assert [(subject.governing.clause, subject.governing.equation) for subject in results] == [
        ("10-2-4-4", "AISC E3-2" if int(row["kl_r"]) <= 137 else "AISC E3-3") for row in rows
    ]


def hole(along, across, diameter, **element):
    return {"along": f"{along} mm", "across": f"{across} mm", "diameter": f"{diameter} mm", **element}


ZIGZAG = [
    hole(0, 61.55, 22, element="top_flange"),
    hole(80, 90, 22, element="web"),
    hole(0, 290, 22, element="web"),
    hole(80, 61.55, 22, element="bottom_flange"),
]


@pytest.mark.parametrize(
    ("section", "holes", "net_area"),
    [
        ("PL 400x12", [hole(0, 100, 22), hole(0, 200, 22), hole(100, 300, 22)], 42.7),
        ("PL 250x10", [hole(0, 75, 19), hole(0, 175, 19)], 21.2),
        # The slides' L 100x75x10 is in no catalog: 18.2 - 2 x 2.2 x 1.1 + 5^2 x 1.1 / (4 x 9.5).
        ("L 100x75x11", [hole(0, 61, 22, element="long_leg"), hole(50, 45, 22, element="short_leg")], 14.08),
        # Nor is their channel: 80.4 - 2 x 2.2 x (1.6 + 1.35) + 2 x 8^2 x 1.475 / (4 x 13.68) + 8^2 x 1.35 / (4 x 20).
        ("UNP 380", ZIGZAG, 71.95),
        ("L 100x100x10", [hole(0, 55, 19, element="long_leg"), hole(0, 55, 19, element="short_leg")], 15.4),
    ],
)
def test_net_areas(section, holes, net_area):
    results = check_many([{"section": section, "steel": "ST37", "L": "1 m", "hole": holes, "tension": "1 tf"}], CODE)
    assert values(results, "Ae", "cm2") == pytest.approx([net_area], rel=0.003)
