"""Blocks, chunks and padding change nothing."""

import random

import pytest

from clausework.evaluation import run
from clausework.results.calculation import calculate
from support import check_many

SECTIONS = ["IPE 300", "IPB 200", "C 200", "SHS 100x4", "2L 80x80x8", "T 100", "CHS 88.9x4", "WI 400x6+150x10+250x12"]


def random_member(chance):
    def forces(station):
        axial = {chance.choice(["compression", "tension"]): f"{chance.uniform(0, 9):.3f} tf"}
        moments = {name: f"{chance.uniform(-0.3, 0.3):.3f} tf*m" for name in ("Mx", "My") if chance.random() < 0.7}
        return {"station": f"{station / 2} m", **axial, **moments}

    member = {"section": chance.choice(SECTIONS), "steel": "ST37", **({"L": "2 m"} if chance.random() < 0.9 else {})}
    if chance.random() < 0.4:
        stations = range(chance.randint(1, 5))
        return member | {"case": {case: [*map(forces, stations)] for case in chance.sample(["D", "L", "Wx", "Wy"], 2)}}
    names = range(chance.randint(1, 20))
    return member | {"combination": {f"c{name}": [*map(forces, range(chance.randint(1, 5)))] for name in names}}


MEMBERS = [random_member(random.Random(seed)) for seed in range(40)]


def outline(subject):
    return subject.verdict, [(c.citation, c.verdict, c.ratio and round(c.ratio, 9), c.reasons) for c in subject.checks]


def test_small_chunks_give_the_same_results(monkeypatch):
    whole = [outline(subject) for subject in check_many(MEMBERS)]
    monkeypatch.setattr(run, "CHUNK_ROWS", 3)
    assert [outline(subject) for subject in check_many(MEMBERS)] == whole


def test_a_member_among_others_fares_as_it_does_alone():
    for member, subject in zip(MEMBERS, check_many(MEMBERS), strict=True):
        if "combination" in member:
            assert outline(check_many([member])["0"]) == outline(subject)


def test_the_trace_gives_the_ratio_of_the_run():
    results = check_many(MEMBERS)
    workings = [working for subject in results for working in calculate(results, subject.id).workings]
    finished = [w for w in workings if w.result.ratio is not None and w.result.verdict != "incomplete"]
    assert len(finished) > 100
    assert [w.comparison.value for w in finished] == pytest.approx([w.result.ratio for w in finished])
