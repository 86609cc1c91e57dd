"""Finds how many figures a substitution needs, so that a reader who works it through gets the printed result."""

from __future__ import annotations

import math

import numpy as np

from clausework.arrays import Array
from clausework.compiler.operators import RELATIONS
from clausework.evaluation.kernels import KERNELS
from clausework.evaluation.searches import SEARCHES
from clausework.number_text import SIGNIFICANT_FIGURES, format_number
from clausework.tracing.steps import Term
from clausework.units import NUMBER, display_unit

MOST_FIGURES = 10
TOLERANCE = 0.001


def is_substituted_whole(term: Term) -> bool:
    """A symbol, what is searched for rather than worked out, and `Fy / [MPa]`, which reads best as a plain number."""
    if term.op in ("symbol", "at", "root", "sampled", "solve", *SEARCHES):
        return True
    if term.op != "/" or term.type.dimension != NUMBER:
        return False
    return term.args[0].op == "symbol" and term.args[1].op == "literal" and term.args[1].text.startswith("[")


def figures_needed(term: Term, units: str) -> int:
    """More than usual where nearly equal values are subtracted or compared."""
    if not term.args or not math.isfinite(term.value):
        return SIGNIFICANT_FIGURES
    results = [term, *term.args] if term.op in RELATIONS else [term]
    with np.errstate(all="ignore"):
        for figures in range(SIGNIFICANT_FIGURES, MOST_FIGURES):
            if all(
                abs(_reworked(each, units, figures) - each.value) <= TOLERANCE * abs(each.value) for each in results
            ):
                return figures
    return SIGNIFICANT_FIGURES


def _reworked(term: Term, units: str, figures: int) -> Array:
    if term.op in KERNELS and term.args and not is_substituted_whole(term):
        return KERNELS[term.op](*[_reworked(arg, units, figures) for arg in term.args])
    if term.op == "reduce" and len(term.items) == 1 and term.args:
        return _reworked(term.args[0], units, figures)
    if term.type.kind != "number" or term.op == "literal" or not math.isfinite(term.value):
        return np.float64(term.value)
    factor = display_unit(term.type.dimension or NUMBER, units).factor
    values = term.items if term.op == "reduce" and term.words[0] == "sum" else [term.value]
    return np.float64(sum(float(format_number(value / factor, figures)) for value in values) * factor)
