"""What the first release's packs named. Any other name in a shipped pack was added later, so a user's pack may have
taken it first."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from clausework.resources import shipped


@cache
def _record() -> Any:
    return json.loads((shipped("rules") / "first-release.json").read_text(encoding="utf-8"))


def default_methods() -> tuple[str, ...]:
    """The design methods of a pack that names none."""
    return tuple(_record()["methods"])


def is_closed_gap(reason: str) -> bool:
    """Whether a `not covered` line had this reason, and has since given way to checks."""
    return reason in _record()["closed_gaps"]


def had_pack(id: str) -> bool:
    return id in _record()["packs"]


def released(name: str, categories: Iterable[str], packs: Iterable[str]) -> bool:
    """A category is a kind of subject, `common`, `clauses`, `subjects`, `catalogs`, `loads`, or `shared` for
    the values that a clause other than their own used."""
    known = _record()["packs"]
    return any(name in known.get(pack, {}).get(category, ()) for category in categories for pack in packs)
