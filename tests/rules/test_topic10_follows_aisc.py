"""Topic 10 departs from AISC 360-10 in its limits, and not in its strengths. So AISC's examples hold it too."""

import numpy as np
import pytest

from clausework.api.basis import registry_of
from clausework.compiler.loader import load_edition
from support import check_many, values

SEVERITY = ("pass", "incomplete", "fail")
CHAPTERS = ("B", "D", "E", "H", "L", "Appendix 8")
SHARED = "Kx Ky U Ae Pt lambda Fe_torsional Qs Pc Cmx Cmy B1x B1y B2x B2y Pr Mrx Mry Tc"


@pytest.fixture(scope="module")
def both():
    examples = load_edition("aisc360-10", registry_of(())).subjects["member"].examples
    examples = [each for each in examples if all(expected.value != "invalid" for expected in each.expectations)]
    given = [dict(each.given) for each in examples if each.clause and each.clause.number.startswith(CHAPTERS)]
    # At this modulus, the two editions have one shear modulus. Each has its own modulus for a concrete fill.
    members = [facts | {"E": "29120 ksi"} for facts in given if not {"method", "filled"} & facts.keys()]
    assert len(members) > 130
    return [check_many(members, code) for code in ("aisc360-10", "topic10-1392")]


@pytest.mark.parametrize("name", SHARED.split())
def test_a_value_is_aiscs(both, name):
    aisc, topic = (values(results, name) for results in both)
    assert np.isfinite(aisc).any()
    assert topic == pytest.approx(aisc, rel=1e-9, nan_ok=True)


def test_a_ratio_is_aiscs_and_a_verdict_is_never_kinder(both):
    for aisc, topic in zip(*both, strict=True):
        assert (topic.ratio or 0) == pytest.approx(aisc.ratio or 0, rel=1e-9)
        assert SEVERITY.index(topic.verdict) >= SEVERITY.index(aisc.verdict)
