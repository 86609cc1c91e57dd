"""Ends a run that is cut short, with a status that is no verdict."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# As a shell reports the signals SIGINT and SIGPIPE.
INTERRUPTED, PIPE_CLOSED = 130, 141


@contextmanager
def handling_signals() -> Iterator[None]:
    interrupts: list[int] = []

    def interrupt(number: int, _: object) -> None:
        # A library may swallow the exception, or raise another in its place.
        interrupts.append(number)
        raise KeyboardInterrupt

    before = signal.getsignal(signal.SIGINT)
    if before is signal.default_int_handler:
        with suppress(ValueError):  # Only the main thread hears signals.
            signal.signal(signal.SIGINT, interrupt)
    try:
        try:
            yield
        finally:
            if sys.stdout and not interrupts:
                sys.stdout.flush()
    except BaseException as error:
        if interrupts or isinstance(error, KeyboardInterrupt):
            leave(INTERRUPTED)
        if isinstance(error, BrokenPipeError):
            leave(PIPE_CLOSED)
        raise
    finally:
        if signal.getsignal(signal.SIGINT) is interrupt:
            signal.signal(signal.SIGINT, before)


def leave(status: int) -> None:
    """Python flushes both streams as it exits, which would block or fail again."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
    sys.exit(status)
