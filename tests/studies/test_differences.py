import io
import json

import pypdf
import pytest

import clausework
from support import cli, write_pack

RULES = """edition {id} "A small code"
subject bar
  fact L "length": length
  fact A "area": area
  force N "force": force
clause 1 "Strength"
  source "none"
  for bar
  answers N
  share(x, y) = x / (x + y)
  F "allowable stress" =
    | L <= 2 [m] and A > 0 -> 0.6 * 240 [MPa] * share(L, 1 [m])  eq 1-1
    | otherwise -> 100 [MPa]
  check N <= F * A
  require L <= 9 [m] "Length"
clause 2 "Size"
  source "none"
  for bar
  require A >= 1 [cm2]
"""


def changes(tmp_path, *edits):
    text = RULES.format(id="b")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    write_pack(write_pack(tmp_path, RULES.format(id="a"), "a"), text, "b")
    return clausework.diff("a", "b", rules=tmp_path).changes


def test_layout_and_wording_are_not_changes(tmp_path):
    assert not changes(
        tmp_path,
        ("L <= 2 [m] and A > 0", "(A > 0) and 200 [cm] >= L"),
        ("0.6 * 240 [MPa] * share(L, 1 [m])", "240 [MPa] *  # a comment\n share(L, 1 [m]) * 0.60"),
        ("  share(x, y) = x / (x + y)\n", ""),
        ("  require A", "  share(p, q) = p / (q + p)\n  require A"),
        ("allowable stress", "stress allowed"),
        ('"Length"', '"Longest bar"'),
    )


@pytest.mark.parametrize(
    "edit",
    [
        ("0.6 *", "0.61 *"),
        ("2 [m]", "2 [ft]"),
        ("L <= 2", "L < 2"),
        ("x / (x + y)", "y / (x + y)"),
        ("(x + y)", "(x - y)"),
        (" and ", " or "),
        ("require L", "advise L"),
        ("for bar\n  answers", "for bar when N > 0\n  answers"),
        ("-> 100 [MPa]", "-> assume 100 [MPa]"),
        ("eq 1-1", "eq 1-2"),
        ('  require L <= 9 [m] "Length"\n', ""),
    ],
)
def test_any_change_of_meaning_shows(edit, tmp_path):
    (change,) = changes(tmp_path, edit)
    assert (change.kinds, change.new, len(change.lines)) == (("changed",), "1", 1)


def test_added_repealed_and_renumbered(tmp_path):
    found = changes(tmp_path, ("clause 1", "clause 4"), ('2 "Size"', '3 "Girth"'), (": area", ": area, above 0"))
    assert [(change.kinds, change.old, change.new) for change in found] == [
        (("changed",), "", ""),
        (("renumbered",), "1", "4"),
        (("added",), None, "3"),
        (("repealed",), "2", None),
    ]


@pytest.mark.parametrize("id", ["pub74", "asce7-22"])
def test_an_edition_does_not_differ_from_itself(id):
    assert cli("diff", id, id).out.endswith("\n\nNo differences.\n")


def test_aisc_2016_to_2022():
    found = json.loads(cli("diff", "aisc360-16", "aisc360-22", "--format", "json").out)["changes"]

    def text(clause, side):
        return " ".join(line[side] or "" for each in found if each["new"] == clause for line in each["lines"])

    assert {("J3.6", "J3.7"), (None, "G2.3"), ("G2.3", "G2.4")} <= {(each["old"], each["new"]) for each in found}
    assert "3.57" in text("F7", "old") and "lambda_r_wall - lambda_p_wall" in text("F7", "new")
    assert "1.5 * Fy * S" in text("F11", "new") and "1.5 * Fy * S" not in text("F11", "old")
    assert "Cr" in text("D5", "new") and text("D3", "new")
    assert not text("E3", "new")


def test_rules_say_where_each_line_came_from():
    text = clausework.describe_rules("aisc360-22")
    clause = text.partition("\nclause F11 ")[2].partition("\nclause ")[0]
    assert "# from aisc360-10" in clause.splitlines()[0] and "  # from aisc360-22\n  bar_yield" in clause
    assert "eq F11-5" in clause and "replace" not in clause
    assert "available(Rn, phi, Omega)" in text


def test_the_rule_book_and_the_changes_are_typeset(tmp_path):
    changes(tmp_path, ("0.6 *", "0.61 *"))
    assert cli("rules", "a", "--rules", tmp_path, "--report", tmp_path / "book.pdf").status == 0
    pages = pypdf.PdfReader(io.BytesIO((tmp_path / "book.pdf").read_bytes())).pages
    assert all(words in " ".join(page.extract_text() for page in pages) for words in ("allowable stress", "eq. 1-1"))
    cli("diff", "a", "b", "--rules", tmp_path, "--report", tmp_path / "changes.html")
    assert "<mn>0.61</mn>" in (tmp_path / "changes.html").read_text(encoding="utf-8")
    assert cli("rules", "a", "--rules", tmp_path, "--report", tmp_path / "book.xlsx").status == 2


def test_a_book_has_the_present_numbers_of_inherited_equations(tmp_path):
    clausework.write_rules("topic10-1392", tmp_path / "book.html", lang="fa")
    page = (tmp_path / "book.html").read_text(encoding="utf-8")
    assert "AISC E3-2" in page and "<mn>0.658</mn>" in page and 'dir="rtl"' in page
