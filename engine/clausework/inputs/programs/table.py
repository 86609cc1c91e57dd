"""One table of an analysis model, as it was exported."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from attrs import frozen

if TYPE_CHECKING:
    import polars as pl


@frozen(eq=False)
class ModelTable:
    """`cells` has a `line` column, and one for each field of the role's layout that was exported. `file` names the
    sheet too. A table `in_reserve` serves only if no other file has its like."""

    role: str
    title: str
    file: str
    cells: pl.DataFrame
    units: dict[str, str | None]
    in_reserve: bool = False

    @property
    def path(self) -> str:
        return re.sub(r"\[[^\[\]]*\]$", "", self.file)
