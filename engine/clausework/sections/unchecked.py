"""Sections that are known by their names, and that no edition has rules for. They have no properties."""

from __future__ import annotations

import re

from clausework.catalogs import EVERY_PROPERTY, FROM_DIMENSIONS
from clausework.messages import Message
from clausework.sections.names import SIZE
from clausework.sections.outline import Outline
from clausework.sections.section import Section

_CASTELLATED = rf"(?:[23]X?)?(?:(?:CPE|CIPE|CNP|CINP|CIPB|CB|LB){SIZE}(?:X{SIZE})?|(?:CAST|CELLULAR)[A-Z]*\d.*)"
# A Z, sigma or lipped C by its sizes, and the designations of American studs and purlins.
_COLD_FORMED = (
    rf"(?:2X?)?(?:(?:Z|ZED|SIGMA|CFC|CFZ|CEE){SIZE}(?:X{SIZE}){{0,4}}|[CU]{SIZE}(?:X{SIZE}){{2,3}}"
    rf"|\d{{3,4}}[STUF]\d{{3}}-\d{{2,3}}|{SIZE}[CZ]S?{SIZE}X{SIZE})"
)


def known_by_name(name: str, key: str) -> Section | None:
    if re.fullmatch(_CASTELLATED, key):
        shape, why = "castellated", Message("{} is a castellated or cellular beam, which is not covered", name)
    elif re.fullmatch(_COLD_FORMED, key):
        shape, why = "cold_formed", Message("{} is a cold-formed open section, which is not covered", name)
    else:
        return None
    lacking = {EVERY_PROPERTY: why}
    return Section(name, FROM_DIMENSIONS, ({},), lacking=lacking, shape=shape, values={}, outline=Outline(()))
