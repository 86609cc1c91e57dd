"""`solve`, interpretations, passages, an edition's own methods, and what an example can assert."""

import pytest

import clausework
from support import problems_of, write_pack

HEAD = """
edition own "Own"
  methods working, ultimate
subject thing
  fact a "first": number
  fact b "second": number
"""
SOLVE = """
clause 1 "Two unknowns"
  source "Test"
  for thing
  solve x from 0 to 10, y from 0 to 10 where x^2 + y^2 == a, x - y == b
  check x <= 10 "x"
  check y <= 10 "y"
"""


def run(tmp_path, text, method=None, **facts):
    return clausework.check(
        {"thing": [{"id": "T", **facts}]}, "own", rules=write_pack(tmp_path, HEAD + text), method=method
    )


def failures(tmp_path, text):
    return [each.failures for each in clausework.run_examples(write_pack(tmp_path, HEAD + text))["own"]]


def test_solve_finds_two_unknowns(tmp_path):
    results = run(tmp_path, SOLVE, a=25, b=1)
    assert [check.ratio for check in results["T"].checks] == pytest.approx([0.4, 0.3])
    assert "x" in clausework.explain(results, "T")


@pytest.mark.parametrize(("a", "b"), [(1, 5), (-4, 0), (1000, 0)])
def test_a_solve_with_no_solution_in_its_range_is_incomplete(tmp_path, a, b):
    subject = run(tmp_path, SOLVE, a=a, b=b)["T"]
    assert (subject.verdict, subject.governing.reasons) == ("incomplete", ("no single solution was found for x and y",))


@pytest.mark.parametrize(
    ("equation", "root"),
    [("exp(x) == 2", 0.693147), ("exp(x) == -5", None), ("x^4 == 1e-8", 0.01), ("(x - 20) * (x - 80) == 0", None)],
)
def test_solve_gives_the_one_true_root_or_none(tmp_path, equation, root):
    text = f'clause 1 "C"\n source "T"\n for thing\n solve x from 0 to 100 where {equation}\n check x <= a\n'
    assert run(tmp_path, text, a=1)["T"].ratio == (root and pytest.approx(root, rel=1e-4))


def test_an_interpretation_is_marked_as_ours(tmp_path):
    text = """
clause 1 "Printed"
  source "Test"
  for thing
  check mean <= 1
interpretation 1 "How the mean is taken"
  mean = (a + b) / 2
"""
    results = run(tmp_path, text, a=0.2, b=0.6)
    assert results["T"].ratio == pytest.approx(0.4)
    assert "interpretation" in clausework.explain(results, "T")
    clausework.write_report(results, tmp_path / "r.html")
    assert "nterpretation" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_passage_is_written_out_where_it_is_included(tmp_path):
    text = """
passage limit
  check a <= factor * b
clause 1 "Printed"
  source "Test"
  for thing
  factor = 2
  include limit
"""
    assert run(tmp_path, text, a=1, b=1)["T"].governing.clause == "1"


@pytest.mark.parametrize(("method", "ratio"), [(None, 0.5), ("ultimate", 0.25)])
def test_an_edition_names_its_own_methods(tmp_path, method, ratio):
    text = 'clause 1 "C"\n source "T"\n for thing\n k = | method is working -> 2 | otherwise -> 4\n check a <= k\n'
    assert run(tmp_path, text, method, a=1)["T"].ratio == ratio


def test_an_amendment_cannot_add_a_method_that_inherited_rules_do_not_know(tmp_path):
    rules = write_pack(tmp_path, 'edition w "W" amends aisc360-22\n  methods wsd\n')
    assert "do not know the method `wsd`" in problems_of({}, "w", rules=rules)[0]


def test_another_editions_method_is_refused(tmp_path):
    assert "working or ultimate" in problems_of({}, "own", rules=write_pack(tmp_path, HEAD), method="lrfd")[0]


@pytest.mark.parametrize(
    ("given", "expect", "holds"),
    [
        ("a = 25, b = 1", 'ratio of "y" = 0.3', True),
        ("a = 25, b = 1", 'ratio of "y" = 0.4', False),
        ("a = 25, b = 1", 'ratio of "z" = 0.3', False),
        ("a = 25, b = 1", 'verdict of "y" is pass', True),
        ("a = 25", 'verdict is incomplete because "b (second) is not given"', True),
        ("a = 25", 'verdict is incomplete because "a (first)"', False),
    ],
)
def test_an_example_asserts_one_check_or_a_reason(tmp_path, given, expect, holds):
    (found,) = failures(tmp_path, f'{SOLVE}  example "E"\n    given {given}\n    expect {expect}\n')
    assert (found == ()) == holds


@pytest.mark.parametrize(
    "word", ["solve", "supplement", "interpretation", "passage", "include", "contains", "formerly"]
)
def test_a_new_keyword_may_still_name_a_value(tmp_path, word):
    text = f'clause 1 "C"\n source "T"\n for thing\n {word} "its text" = a / 2\n check {word} <= 1\n'
    assert run(tmp_path, text, a=1)["T"].ratio == 0.5


def test_missing_and_stale_translations_are_listed(tmp_path):
    write_pack(tmp_path, HEAD.replace('"second"', '"second" fa: "دوم"'))
    entries = 'msgid "first"\nmsgstr "اول"\n\nmsgid "gone"\nmsgstr "رفته"\n'
    (tmp_path / "pack" / "fa.po").write_text(entries, encoding="utf-8")
    found = clausework.run_examples(tmp_path)["own"].translations
    assert [(each.state, each.text) for each in found] == [("missing", "Own"), ("stale", "gone")]


@pytest.mark.parametrize(("guess", "root"), [(10, 20), (90, 80)])
def test_equations_use_values_that_depend_on_their_unknowns(tmp_path, guess, root):
    text = """
clause 1 "C"
  source "T"
  for thing
  solve x from 0 to 100 near b where product == 0
  product = (x - 20) * (x - 80)
  check x + product <= a
"""
    assert run(tmp_path, text, a=100, b=guess)["T"].ratio == pytest.approx(root / 100)


def test_a_range_is_sampled(tmp_path):
    text = """
clause 1 "C"
  source "T"
  for thing
  s = 1
  height = s * (b - s)
  check mean(height for s from 0 to b) <= a "Mean"
  check max(height for s from 0 to b) + height <= a "Largest"
"""
    results = run(tmp_path, text, a=100, b=6)
    assert [check.ratio for check in results["T"].checks] == pytest.approx([0.06, 0.14], rel=1e-3)
    assert "mean(height over each s)" in clausework.explain(results, "T")


def test_a_sealed_component_takes_its_parts_and_values_from_its_parent(tmp_path):
    text = """
subject row "A row"
  fact spare "spare": number, default 1
  factor = 1
  twice(x) = 2 * x
part item of row
  fact size "size": number
clause 1 "Row"
  source "T"
  for row
  check factor * spare * sum(item.size over item) <= 100
subject thing
  contains inner: row with only item = a, item.size = number * b, factor = inner.twice(1)
"""
    rules, things = write_pack(tmp_path, HEAD + text), [{"id": f"T{count}", "a": count, "b": 2} for count in (3, 4)]
    assert [each.ratio for each in clausework.check({"thing": things}, "own", rules=rules)] == pytest.approx(
        [0.24, 0.4]
    )
    with pytest.raises(clausework.InputError, match="is not a fact"):
        clausework.check({"thing": [things[0] | {"inner.spare": 2}]}, "own", rules=rules)
