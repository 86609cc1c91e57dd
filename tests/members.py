"""What the tests of members' cases share."""

import pytest

from support import check_one

AISC = ["aisc360-10", "aisc360-16", "aisc360-22"]
LIMIT_STATES = [*AISC, "topic10-1392"]
EVERY = [*LIMIT_STATES, "aisc-asd-1989", "gotevot-211", "pub74"]


def check(code, section, steel="A992", **facts):
    return check_one(code, section=section, steel=steel, **{"E": "29000 ksi"} | facts)


def rests_on(subject):
    return {each.fact: each.ratio for each in subject.rests_on}


def near(value):
    return pytest.approx(value, rel=0.005)
