"""Tells a load case's type from a word, by the names that the rules give each type."""

from __future__ import annotations

import re

from clausework.inputs.files.text import plain
from clausework.language.syntax import Load


def type_named(word: str, loads: dict[str, Load]) -> str:
    names = {name.casefold(): load.name for load in loads.values() for name in (load.name, *load.aliases)}
    return names.get(plain(word).casefold(), "")


def type_of_case(case: str, loads: dict[str, Load]) -> str:
    """A case is named for its type, with an optional number or direction: `live`, `D2`, `Wx`. Only a load that acts
    both ways has a direction: `Sx` is more likely a spectrum than snow."""
    directed = {name: load for name, load in loads.items() if "reversible" in load.traits}
    return (
        type_named(case, loads)
        or type_named(re.sub(r"[\s_-]?\d+$", "", plain(case)), loads)
        or type_named(re.sub(r"(?i)[\s_-]?[+-]?[xy][+-]?\d*$", "", plain(case)), directed)
    )
