import ast
import re

import clausework
from support import ROOT

PACKAGE = ROOT / "engine" / "clausework"
# Each may import those before it. The small modules beside them come first of all.
LAYERS = (
    *("language", "packs", "compiler", "sections", "structure", "inputs", "evaluation", "tracing", "preparation"),
    *("results", "mutation", "studies", "reports", "api", "cli"),
)


def layer_of(name):
    return LAYERS.index(name) if name in LAYERS else -1


def imported_by(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("clausework"):
            yield from (f"{node.module}.{name.name}".split(".")[1] for name in node.names)


def test_imports_run_one_way():
    backwards = [
        f"{file.relative_to(PACKAGE)} imports {other}"
        for file in [*PACKAGE.glob("[!_]*.py"), *PACKAGE.glob("*/**/*.py")]
        for other in imported_by(file)
        if layer_of(other) > layer_of(file.relative_to(PACKAGE).parts[0])
    ]
    assert backwards == []


def test_the_engine_names_no_code():
    families = {re.match(r"[a-z]+\d*", code.id)[0] for code in clausework.codes()} - {"lrfd"}
    named = re.compile("|".join(families), re.IGNORECASE)
    assert [file.name for file in PACKAGE.rglob("*.py") if named.search(file.read_text(encoding="utf-8"))] == []
