"""Each limit of docs/limits.md refuses what lies past it. Those of workbooks are tested with the schedules."""

import pytest

import clausework
from exports import combination, force, s2k, sap
from support import problems_of, write_pack

HEAD = 'edition t "T"\nload D "dead" permanent\nload L "live"\nsubject loading\nsubject bar\n  fact x "x": length\n'
LOADING = 'clause 1 "C"\n  source "s"\n  for loading\n  combine '


def lines(pattern, count):
    return "".join(pattern.format(n=n, next=n + 1) + "\n" for n in range(count))


RULES = {
    "1,000,000 bytes": "#" * 1_000_000,
    "10,000 lines": "\n" * 10_000,
    "100 levels deep": "a = " + "abs(" * 101 + "x" + ")" * 101,
    "100 definitions": lines("a{n} = a{next}", 102) + "a102 = x",
    "400 steps": lines("a{n} = " + "abs(" * 50 + "a{next}" + ")" * 50, 9) + "a9 = x",
    "2,000 steps": lines("f{n}(a) = f{next}(a + 1) + f{next}(a * 2)", 40) + "f40(a) = a\ny = f0(1)",
    "past the power 30": "a = (x^20)^20",
    "100 kinds": lines("subject kind{n}", 100),
    "500 combinations": LOADING + " + ".join(["(D or L)"] * 9),
}


@pytest.mark.parametrize("words", RULES)
def test_rules_past_a_limit(words, tmp_path, monkeypatch):
    monkeypatch.setattr("clausework.compiler.subjects.MOST_STEPS", 2000)
    with pytest.raises(clausework.InputError, match=rf"edition\.rules.*{words}"):
        clausework.describe_rules("t", [write_pack(tmp_path, HEAD + RULES[words])])


@pytest.mark.parametrize("count", [50, 51])
def test_packs_that_each_use_all_the_others(count, tmp_path):
    for n in range(count):
        write_pack(tmp_path, f'library p{n} "P"\n' + lines("uses p{n}", n), f"p{n}")
    if count == 50:
        assert clausework.describe_rules("p49", [tmp_path]) == 'library p49 "P"\n'
    else:
        with pytest.raises(clausework.InputError, match="50 packs"):
            clausework.describe_rules("p50", [tmp_path])


def test_cases_that_make_too_many_combinations(tmp_path):
    rules = write_pack(
        tmp_path, HEAD + '  force P "P": force\nload W "wind" reversible\nload S "snow"\n' + LOADING + "L + W + S"
    )
    types = {f"{load}{n}": load for load in "LWS" for n in range(12)}
    bar = {"id": "a", "case": {case: {"P": "1 kN"} for case in types}}
    assert "over 20000 combinations" in problems_of({"cases": types, "bar": [bar]}, "t", rules=[rules])[0]


SEARCH = """part hole of bar
  fact at_x "position": number
  place = best_chain(1, 0 * other(at_x), at_x)
clause 1 "C"
  source "s"
  for bar
  check max(hole.place over hole) <= 1000
"""


@pytest.mark.parametrize(("holes", "verdict", "ratio"), [(500, "pass", 0.5), (501, "incomplete", None)])
def test_holes_in_a_chain_search(holes, verdict, ratio, tmp_path):
    bar = {"id": "a", "hole": [{"at_x": n} for n in range(holes)]}
    result = clausework.check({"bar": [bar]}, "t", rules=[write_pack(tmp_path, HEAD + SEARCH)])["a"]
    assert (result.verdict, result.ratio) == (verdict, ratio)


def test_too_many_parts(tmp_path):
    bar = {"id": "a", "hole": [{"at_x": n} for n in range(2001)]}
    assert "2,000 parts" in problems_of({"bar": [bar]}, "t", rules=[write_pack(tmp_path, HEAD + SEARCH)])[0]


@pytest.mark.parametrize(("levels", "copies", "words"), [(60, 1, "over 50 deep"), (40, 2, "over 100,000 terms")])
def test_a_models_nested_combinations(levels, copies, words, tmp_path):
    rows = [row for n in range(levels) for row in combination(f"C{n}", **{f"C{n + 1}": 1}) * copies]
    model = sap([force("DEAD", P=1)], rows + combination(f"C{levels}", DEAD=1), DEAD="Dead")
    (tmp_path / "m.s2k").write_text(s2k(model))
    assert words in problems_of(tmp_path / "m.s2k", "pub74")[0]
