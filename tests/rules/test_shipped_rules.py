import math
import re

import attrs
import pytest

import clausework
from clausework.compiler.loader import load_edition
from clausework.language import syntax
from clausework.packs.registry import PackRegistry
from clausework.sections.catalog import shipped_sections
from support import ROOT, assert_golden, check_many

EDITIONS = [code.id for code in clausework.codes() if code.kind == "edition"]


@pytest.mark.parametrize("id", EDITIONS)
def test_examples(id):
    examples = clausework.run_examples(id)[id]
    assert examples
    assert not [example for example in examples if example.failures]
    assert len(examples.unreached) <= 0.1 * examples.branches


@pytest.mark.parametrize("id", EDITIONS)
def test_the_coverage_page_is_made_from_the_rules(id):
    page = ROOT / "docs" / "editions" / f"{id}.md"
    introduction = re.split(r"(?m)^\| clause \| title \|", page.read_text(encoding="utf-8"))[0]
    assert_golden(page, introduction + clausework.coverage(id))


@pytest.mark.parametrize("force", ["compression", "tension", "Mx", "My", "Vx", "Vy"])
def test_every_section_gets_a_ratio_or_a_reason_under_pub74(force):
    names = [row.name for row in shipped_sections().rows if row.source.startswith("Publication 78")]
    names += [f"2{name}" for name in names if name.startswith("L ")] + ["PL 100x25", "ROD 30", "BOX 300x200x6"]
    load = {force: "10 kgf*m" if force.startswith("M") else "10 kgf"}
    for subject in check_many([{"section": name, "steel": "ST52", "L": "1 m", **load} for name in names]):
        unfinished = [check for check in subject.checks if check.verdict == "incomplete"]
        assert all(check.clause and "not a number" not in " ".join(check.reasons) for check in unfinished), subject
        assert unfinished or 0 < subject.ratio < math.inf, subject


@pytest.mark.parametrize("id", ["pub74", "aisc-asd-1989"])
def test_only_wind_and_earthquake_bring_the_increase(id):
    """A model's own combinations get the increase wherever they hold a marked load."""
    combination_rules = load_edition(id, PackRegistry()).programs["loading"].combination_rules
    assert {load for rule in combination_rules for mark in rule.marks for load in mark.loads} == {"W", "E"}


@pytest.mark.parametrize("id", ["pub74", "topic10-1392"])
def test_whatever_a_report_may_say_has_its_persian(id):
    said = (syntax.NotCovered, syntax.Unbounded, syntax.Assume, syntax.Check, syntax.Definition)
    nodes = [node for node in syntax.walk(load_edition(id, PackRegistry()).blocks) if isinstance(node, said)]
    texts = [text for node in nodes for text in attrs.astuple(node, recurse=False) if isinstance(text, syntax.Text)]
    assert {text.english for text in texts if not text.translations} == set()
