"""`clausework codes`."""

from __future__ import annotations

from pathlib import Path

import click

import clausework
from clausework.cli import options


@click.command()
@options.rules
def codes(rules: tuple[Path, ...]) -> None:
    """List the editions and load standards."""
    known = clausework.codes(rules)
    width = max(len(code.id) for code in known)
    for kind, heading in (("edition", "Editions (--code)"), ("standard", "Load standards (--loads)")):
        lines = [
            f"  {code.id:{width}}  {code.title}" + (f" (amends {code.amends})" if code.amends else "")
            for code in known
            if code.kind == kind
        ]
        if lines:
            print(heading, *lines, sep="\n")
