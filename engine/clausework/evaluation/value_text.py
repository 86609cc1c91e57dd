"""Values and assumptions in words."""

from __future__ import annotations

import math

from clausework.compiler.graph import Node, Type, word_code
from clausework.number_text import SIGNIFICANT_FIGURES, format_quantity
from clausework.units import NUMBER


def format_value(value: float, type: Type, units: str, figures: int = SIGNIFICANT_FIGURES) -> str:
    if type.kind == "truth":
        return "true" if value > 0 else "false" if value < 0 else "unknown"
    if type.kind == "choice" and not math.isnan(value):
        return next(word for word in type.choices if word_code(word) == value)
    return format_quantity(value, type.dimension or NUMBER, units, figures)


def assumption(node: Node, value: float | None, units: str) -> str:
    assumed = node.data
    words: str = assumed.name if value is None else f"{assumed.name} = {format_value(value, node.type, units)}"
    return f"{words} ({assumed.note or assumed.text})" if assumed.note or assumed.text else words
