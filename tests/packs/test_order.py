"""Where an amendment's clauses stand."""

import re

import clausework
from support import write_pack


def clause(number, more=""):
    return f'clause "{number}" "T"\n  source "s"\n  for bar\n  check size <= 10\n{more}'


def registry(folder, base, amendment):
    write_pack(folder, 'edition base "B"\nsubject bar\n  fact size "size": number\n' + base, "base")
    return [write_pack(folder, 'edition t "T" amends base\n' + amendment)]


def test_added_and_renumbered_clauses_stand_by_their_numbers(tmp_path):
    base = "".join(map(clause, ("B1", "E2", "E9", "E11", "J8", "J8.1", "Appendix 1")))
    added = "".join(map(clause, ("L1", "E10", "J8 (beams)", "A1")))
    rules = registry(tmp_path, base, "renumber B1 as E3\n" + added)
    expected = ["A1", "E2", "E3", "E9", "E10", "E11", "J8", "J8 (beams)", "J8.1", "L1", "Appendix 1"]
    assert re.findall(r'^clause "?(.*?)"? "T"', clausework.describe_rules("t", rules), re.MULTILINE) == expected
    assert re.findall(r"^\| (.*?) \| T ", clausework.coverage("t", rules), re.MULTILINE) == expected
    results = clausework.check({"bar": [{"id": "a", "size": 1}]}, "t", rules=rules)
    assert [check.clause for check in results["a"].checks] == expected


def test_a_later_default_wins_from_an_earlier_clause(tmp_path):
    rules = registry(tmp_path, clause("2", "  default size = 1\n"), clause("1", "  default size = 5\n"))
    assert clausework.check({"bar": [{"id": "a"}]}, "t", rules=rules)["a"].ratio == 0.5
