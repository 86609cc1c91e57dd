"""`clausework codes`."""

from __future__ import annotations

from pathlib import Path

import click

import clausework
from clausework.cli import options

_HEADINGS = {
    "edition": "Editions (--code)",
    "supplement": "Supplements (--code EDITION+SUPPLEMENT)",
    "standard": "Load standards (--loads)",
}


@click.command()
@options.rules
def codes(rules: tuple[Path, ...]) -> None:
    """List the editions and load standards."""
    known = clausework.codes(rules)
    width = max(len(code.id) for code in known)
    for kind, heading in _HEADINGS.items():
        lines = [
            f"  {code.id:{width}}  {code.title}" + (f" (amends {code.amends})" if code.amends else "")
            for code in known
            if code.kind == kind
        ]
        if lines:
            print(heading, *lines, sep="\n")
