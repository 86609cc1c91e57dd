"""The command line: thin commands over the public API."""

from __future__ import annotations

from clausework.cli.crashes import handling_crashes
from clausework.cli.signals import handling_signals


def main(arguments: list[str] | None = None) -> None:
    with handling_crashes(), handling_signals():
        # Imported here so that Ctrl-C is already looked after.
        from clausework.cli.app import run

        run(arguments)
