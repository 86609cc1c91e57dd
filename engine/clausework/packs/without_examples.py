"""Leaves the examples out of shipped rule text. They are half of it, and a check needs none of them."""

from __future__ import annotations

import re

from attrs import evolve

from clausework.language.diagnostics import Source

# Shipped files indent an example by two spaces, and its lines by more. A test holds them to that.
_EXAMPLE = re.compile(r'^  (?:drop )?example ".*\n(?:\n*   .*\n)*', re.MULTILINE)


def without_examples(source: Source) -> Source:
    """Every other line keeps its number."""
    if not source.shipped:
        return source
    return evolve(source, text=_EXAMPLE.sub(lambda found: "\n" * found[0].count("\n"), source.text))
