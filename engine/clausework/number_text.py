"""Numbers as an engineer writes them."""

from __future__ import annotations

import math

from clausework.units import Dimension, display_unit

SIGNIFICANT_FIGURES = 4


def format_number(value: float, figures: int = SIGNIFICANT_FIGURES) -> str:
    if math.isnan(value):
        return "unknown"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e7:
        mantissa, exponent = f"{value:.{figures - 1}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    decimals = max(figures - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def format_quantity(value: float, dimension: Dimension, system: str, figures: int = SIGNIFICANT_FIGURES) -> str:
    unit = display_unit(dimension, system)
    number = format_number(value / unit.factor, figures)
    return f"{number} {unit.text}" if unit.text and math.isfinite(value) else number


def format_ratio(ratio: float | None, fails: bool) -> str:
    """Three decimals, or as many as it takes for a ratio that fails not to read as 1.000."""
    if ratio is None:
        return "-"
    if math.isinf(ratio):
        return "∞"
    if ratio >= 1000:
        return format_number(ratio)
    decimals = 3
    while fails and ratio > 1 and round(ratio, decimals) == 1:
        decimals += 1
    return f"{ratio:.{decimals}f}"
