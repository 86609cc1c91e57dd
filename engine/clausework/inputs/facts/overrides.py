"""Finds the subjects that an [[override]] chooses."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Sequence

import numpy as np

from clausework.arrays import Mask
from clausework.compiler.value_types import word_code
from clausework.inputs.facts.model import Column
from clausework.inputs.facts.rows import Reading, Rows
from clausework.inputs.files.text import plain

SELECTORS = ("id", "storey", "type", "section", "kind")


def _key(text: object) -> str:
    return plain(str(text)).replace(" ", "").casefold()


def unknown_ids(patterns: Sequence[str], ids: Iterable[str]) -> list[str]:
    """Those that name one subject outright, which is not there."""
    known = set(map(_key, ids))
    return [pattern for pattern in patterns if not {"*", "?"} & set(pattern) and _key(pattern) not in known]


def matching(names: Iterable[object], patterns: Sequence[str]) -> list[bool]:
    """`*` stands for anything and `?` for one character. Spaces and letter case do not matter."""
    forms = [re.sub(r"(\\\*)+", ".*", re.escape(_key(pattern))).replace(r"\?", ".") for pattern in patterns]
    wanted = re.compile("|".join(forms) or "(?!)")
    return [bool(wanted.fullmatch(_key(name))) for name in names]


def chosen(where: dict[str, list[str]], tables: list[Rows], columns: dict[str, Column], reading: Reading) -> Mask:
    """Those that meet every selector. `columns` still number catalog names as they were typed."""
    count = len(reading.ids)
    mask = np.ones(count, bool)
    for selector, patterns in where.items():
        meets = np.zeros(count, bool)
        fact = reading.program.facts.get(selector)
        if selector == "id":
            meets[:] = matching(reading.ids, patterns)
        elif selector == "kind":
            meets[:] = matching([reading.program.kind], patterns)
        elif fact and fact.type.catalog and selector in columns:
            codes = np.nan_to_num(columns[selector].values, nan=-1).astype(int)
            meets = np.array([*matching(reading.names, patterns), False])[codes]
        elif fact and fact.type.choices and selector in columns:
            words = itertools.compress(fact.type.choices, matching(fact.type.choices, patterns))
            meets = np.isin(columns[selector].values, [*map(word_code, words)])
        for rows in tables:
            if selector in rows.table.tags:
                cells = rows.table.tags[selector].encoded()
                meets[rows.subjects[np.array([*matching(cells.distinct, patterns), False])[cells.codes]]] = True
        mask &= meets
    return mask
