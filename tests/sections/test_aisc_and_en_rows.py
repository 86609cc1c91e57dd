import re
from collections import Counter

import pytest

import clausework
from clausework.catalogs import name_key
from clausework.sections import names
from clausework.sections.catalog import shipped_sections
from clausework.sections.properties import complete

CATALOG = shipped_sections()
ROWS = [row for row in CATALOG.rows if row.source.startswith(("AISC", "EN"))]
DIMENSIONS = ("d", "bf", "tf", "tw", "t", "r", "slope", "tf_at")

COUNTS = {"W": 289, "M": 16, "S": 28, "HP": 22, "C": 32, "MC": 40, "WT": 289, "MT": 14, "ST": 28, "L": 137}
COUNTS |= {"HSS": 525, "HSS round": 189, "Pipe": 51, "UPE": 14, "UB": 91, "UC": 41, "PFC": 16}
INCH = 0.0254

# How far a tabulated value may lie from the outline's. Other series are drawn without their fillets or true walls.
DRAWN_EXACTLY = dict.fromkeys(("W", "WT", "HSS", "HSS round", "UPE"), 0.017)
ROUGHLY = 0.045
# The table over thin-wall theory; a nominal wall's weight; an axis that lies in a fillet.
RANGES = {"J": (0.89, 1.45), "Cw": (0.96, 1.02), "weight": (0.93, 1.08), "yp": (0.9, 1.28), "rT": (0.88, 0.94)}
TAPERED_CHANNELS = {"xo": (1.0, 1.13), "Cw": (1.03, 1.25)}


def ratios(row):
    section = CATALOG.find(row.name)
    printed = section.values
    sizes = {name: printed[name] for name in DIMENSIONS if name in row.cells}
    if section.shape == "box":
        sizes["r"] = 2 * sizes["t"]
    drawn, _ = complete(section.shape, sizes)
    return {name: printed[name] / drawn[name] for name in row.cells if name in drawn and name not in DIMENSIONS}


def test_every_series_is_whole():
    assert Counter(row.cells["series"] for row in ROWS) == COUNTS


@pytest.mark.parametrize("series", COUNTS)
def test_every_row_agrees_with_its_own_geometry(series):
    slack = DRAWN_EXACTLY.get(series, ROUGHLY)
    ranges = RANGES | (TAPERED_CHANNELS if series in ("C", "MC") else {"J": (1.0, 2.0)} if series == "M" else {})
    wrong = []
    for row in (row for row in ROWS if row.cells["series"] == series):
        for name, ratio in ratios(row).items():
            low, high = ranges.get(name, (1 - slack, 1 + slack))
            if name not in ("k", "h") and not low <= ratio <= high:
                wrong.append((row.name, name, ratio))
        v = CATALOG.find(row.name).values
        if "k" in row.cells and not v["tf"] < v["k"] < v["tf"] + 1.2 * INCH:
            wrong.append((row.name, "k"))
        # Only a W's h/tw is tabulated from k; the others' come from their true fillets.
        if "ho" in row.cells and abs(v["h"] / (v["d"] - 2 * v["k"]) - 1) > (0.01 if series == "W" else 0.11):
            wrong.append((row.name, "h"))
    assert not wrong


def test_a_metric_name_tells_the_same_size_and_weight():
    for row in (row for row in ROWS if row.source.startswith("AISC") and row.cells["series"] != "Pipe"):
        v, sizes = CATALOG.find(row.name).values, [float(size) for size in re.findall(r"[\d.]+", row.aliases[0])]
        if row.cells["shape"] in ("i", "channel", "tee"):
            assert sizes[1] == pytest.approx(v["weight"], rel=0.045), row.name
        else:
            assert sizes[0] == pytest.approx(v["d"] * 1000, rel=0.005, abs=0.7), row.name


def test_no_two_rows_share_a_name():
    owners = {(names.by_value(name_key(name)), row) for row in CATALOG.rows for name in (row.name, *row.aliases)}
    assert max(Counter(key for key, _ in owners).values()) == 1


@pytest.mark.parametrize(
    ("name", "key", "unit", "expected"),
    [
        # AISC's Manual and Design Examples.
        ("W4X13", "tw", "inch", 0.280),
        ("W18X50", "Cw", "inch**6", 3040),
        ("W16X31", "h", "inch", 51.6 * 0.275),
        ("W14X99", "k", "inch", 1.38),
        ("W12X26", "rT", "inch", 1.72),
        ("HSS8X8X3/16", "h", "inch", 43.0 * 0.174),
        ("HSS6.000X0.500", "t", "inch", 0.465),
        ("WT7X34", "yo", "inch", 0.93),
        ("C15X33.9", "xo", "inch", 0.788 + 0.896),
        ("L5X3X1/2", "rx", "inch", 1.58),
        ("2L4X3-1/2X3/8X3/4 LLBB", "ry", "inch", 1.69),
        ("2L4X4X1/2X3/8", "ry", "inch", 1.83),
        ("2L102X102X12.7X9", "ry", "inch", 1.83),
        ("2L8X4X1 SLBB", "ry", "inch", 3.94),
        ("UPE 200", "Zy", "cm**3", 62.2),
        ("UPE 200", "J", "cm**4", 8.89),
    ],
)
def test_published_properties(name, key, unit, expected):
    assert clausework.section(name)[key].to(unit).magnitude == pytest.approx(expected, rel=0.006)
