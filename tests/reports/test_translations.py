import ast
import string

from clausework.packs.translations import catalog
from support import ROOT

ENGINE = ROOT / "engine" / "clausework"
PERSIAN = catalog(ENGINE / "reports" / "locale", "fa")


def keys():
    for file in ENGINE.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            name = isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", ""))
            if name in ("Message", "say", "_say") and node.args and isinstance(node.args[0], ast.Constant):
                yield node.args[0].value


def test_every_message_has_its_persian():
    assert {key for key in keys() if any(letter.isalpha() for letter in key)} - PERSIAN.keys() == set()


def test_a_translation_has_a_place_for_each_value():
    def places(text):
        return sum(field is not None for _, field, _, _ in string.Formatter().parse(text))

    assert [key for key, said in PERSIAN.items() if places(key) != places(said)] == []
