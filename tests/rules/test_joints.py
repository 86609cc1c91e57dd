"""What the examples beside the clauses cannot show: errors, citations across editions, and searches."""

import itertools
import random

import pytest

import clausework
from support import EXAMPLES, check_many, check_one, problems_of, values

JOINT_EDITIONS = ["aisc360-10", "aisc360-16", "aisc360-22", "aisc-asd-1989", "topic10-1392"]
PLATE = {"grade": "A325", "d": "0.875 in", "t": "0.5 in", "Fy": "50 ksi", "Fu": "65 ksi"}


def bolts(*points):
    return [{"x": f"{x} in", "y": f"{y} in"} for x, y in points]


def inches(**lengths):
    return {name: f"{length} in" for name, length in lengths.items() if length is not None}


def by_title(subject):
    return {check.title: check for check in subject.checks}


@pytest.mark.parametrize("code", [*JOINT_EDITIONS, "pub74"])
@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"bolt": bolts((0, 0), (0.5, 0.5))}, "overlaps another"),
        ({"bolt": bolts((0, 0), (0, 0))}, "overlaps another"),
        ({"bolt": bolts((0, 0), (0, 5)), "top": "4 in"}, "outside its plate"),
        ({"bolt": bolts((0, 0)), "left": "-0.25 in"}, "outside its plate"),
        ({"bolt": bolts((0, 0)), **inches(left=-2, right=2, bottom=-2, top=2)}, "four free edges"),
    ],
)
def test_impossible_layouts_are_input_errors(code, facts, message):
    (problem,) = problems_of({"bolt_group": [{"id": "B", **PLATE, **facts}]}, code)
    assert message in problem


def test_slots_overlap_only_along_their_length():
    group = {"id": "B", "d": "0.75 in", "hole": "long_slot", "bolt": bolts((0, 0), (0, 1.5))}
    assert "overlaps" in problems_of({"bolt_group": [{**group, "slot_along": "y"}]}, "aisc360-22")[0]
    assert clausework.check({"bolt_group": [{**group, "slot_along": "x"}]}, "aisc360-22")["B"].verdict == "fail"


@pytest.mark.parametrize(
    ("code", "numbers"),
    [
        ("aisc360-10", ["J3.6", "J3.7", "J3.8", "J3.10"]),
        ("aisc360-16", ["J3.6", "J3.7", "J3.8", "J3.10"]),
        ("aisc360-22", ["J3.7", "J3.8", "J3.9", "J3.11"]),
        ("topic10-1392", ["10-2-9", "10-2-9-3", "10-2-9-3", "10-2-9-3"]),
    ],
)
def test_bolt_clauses_take_each_editions_numbers(code, numbers):
    group = {**PLATE, "surface": "A", "bolt": bolts((0, 0)), "top": "2 in", "Vy": "5 kip", "tension": "5 kip"}
    checks = by_title(check_one(code, "bolt_group", **group))
    titles = ["Bolt shear", "Bolt tension with shear", "Slip", "Bearing and tear-out"]
    assert [checks[title].clause for title in titles] == numbers


def weakest_block(xs, rows, left, right):
    """Tries every choice of strips to tear, for 1 in holes at 3 in, 1.5 in from the end of PLATE."""
    gross = 1.5 + 3 * (rows - 1)
    plane = 0.6 * min(65 * (gross - (rows - 0.5)), 50 * gross)
    margins = [None if edge is None else abs(edge - x) - 0.5 for edge, x in ((left, xs[0]), (right, xs[-1]))]
    widths = [margins[0], *(b - a - 1 for a, b in itertools.pairwise(xs)), margins[1]]
    strengths = []
    for torn in itertools.product([True, False], repeat=len(widths)):
        if not all(torn) and None not in itertools.compress(widths, torn):
            planes = sum((not torn[line]) + (not torn[line + 1]) for line in range(len(xs)))
            strengths.append(planes * plane + 65 * sum(itertools.compress(widths, torn)))
    return 0.75 * 0.5 * min(strengths)


def test_block_shear_is_the_least_of_all_paths_whichever_way_the_plate_faces():
    chance, groups, expected = random.Random(1), [], []
    for _ in range(60):
        xs = list(itertools.accumulate(chance.choice([3, 3, 5, 11]) for _ in range(chance.randint(1, 4))))
        rows = chance.randint(1, 4)
        left, right = (chance.choice([None, x + side * 1.5, x + side * 6]) for x, side in ((xs[0], -1), (xs[-1], 1)))
        points = [(x, 1.5 + 3 * row) for x in xs for row in range(rows)]
        chance.shuffle(points)
        groups += [
            {"bolt": bolts(*points), "Vy": "-1 kip", **inches(left=left, right=right, bottom=0)},
            {"bolt": bolts(*((-y, x) for x, y in points)), "Vx": "1 kip", **inches(bottom=left, top=right, right=0)},
        ]
        expected += [weakest_block(xs, rows, left, right)] * 2
    results = check_many([{**PLATE, "Ubs": 1, **group} for group in groups], "aisc360-22", "bolt_group")
    assert values(results, "Rbs", "kip") == pytest.approx(expected)


@pytest.mark.parametrize("code", JOINT_EDITIONS)
@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        ({"Vy": "1 kip"}, "free edges"),
        ({"Vy": "1 kip", "Vx": "1 kip", "top": "6 in", "right": "3 in"}, "Vx and Vy at once"),
        ({"Vy": "-1 kip", "top": "6 in"}, "Lc"),
        ({"Vy": "1 kip", "ex": "2 in", "top": "6 in"}, "bending of a plate"),
    ],
)
def test_a_plate_that_cannot_be_checked_is_incomplete(code, facts, reason):
    group = check_one(code, "bolt_group", **PLATE, bolt=bolts((0, 0), (0, 3)), **facts)
    assert group.verdict == "incomplete"
    assert reason in " ".join(text for check in group.checks for text in check.reasons)


@pytest.mark.parametrize("project", ["bolted-joints", "gusset-and-splice"])
def test_publication_74_has_no_rule_for_bolts_gussets_or_groove_welds(project):
    results = clausework.check(EXAMPLES / f"{project}.toml", "pub74", method="asd")
    assert {subject.verdict for subject in results if subject.kind != "weld_group"} == {"incomplete"}


@pytest.mark.parametrize("code", [*JOINT_EDITIONS, "gotevot-211"])
def test_the_welded_connections_of_publication_74_move_to_other_editions(code):
    method = "lrfd" if code == "topic10-1392" else "asd"
    results = clausework.check(EXAMPLES / "welded-connections.toml", code, method=method)
    needs_electrode = {"W1", "S2"} if code.startswith(("aisc360", "topic10")) else set()
    assert {s.id for s in results if any(check.verdict == "incomplete" for check in s.checks)} == needs_electrode
