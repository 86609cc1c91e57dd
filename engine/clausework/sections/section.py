"""A cross-section, as the rules see it."""

from __future__ import annotations

from attrs import frozen

from clausework.catalogs import Entry
from clausework.sections.outline import Outline
from clausework.sections.properties import Values, complete


@frozen(eq=False, kw_only=True)
class Section(Entry):
    """`outline` lies about the centroid. `wall_share` is a tube's wall over its nominal one, where that is known."""

    shape: str
    values: Values
    outline: Outline
    series: str = ""
    wall_share: float | None = None


def section_of(
    name: str,
    source: str,
    shape: str,
    values: Values,
    outline: Outline,
    *,
    series: str = "",
    welded: bool = False,
    options: tuple[str, ...] = (),
) -> Section:
    tube = shape in ("box", "pipe") and not welded
    share = values.pop("wall_share", None)
    nominal = tube and share in (None, 1)
    row: dict[str, float | str | bool] = {
        "parts": 1.0,
        **values,
        "shape": shape,
        "welded": welded,
        "nominal_wall": nominal,
    }
    return Section(
        name,
        source,
        (row,),
        options=options,
        shape=shape,
        values=values,
        outline=outline,
        series=series,
        wall_share=share if tube else None,
    )


def single(name: str, source: str, shape: str, sizes: Values, *, series: str = "", welded: bool = False) -> Section:
    """A section of one piece, from its dimensions and any tabulated properties."""
    return section_of(name, source, shape, *complete(shape, sizes), series=series, welded=welded)
