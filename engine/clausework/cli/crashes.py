"""Ends a run that Clausework itself could not finish, with one line and a status that is no verdict."""

from __future__ import annotations

import errno
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from clausework.cli.signals import leave

# EX_SOFTWARE of sysexits.h.
OWN_FAILURE = 70
_LONGEST = 300
_FAILED_WRITES = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF, errno.EIO)


@contextmanager
def handling_crashes() -> Iterator[None]:
    try:
        if sys.stdout is None:
            raise OSError(errno.EBADF, "stdout is closed")
        yield
    except SystemExit:
        raise
    # A panic in a library that is written in Rust is no Exception.
    except BaseException as error:
        with suppress(OSError, ValueError):
            if sys.stderr:
                print(f"error: {_one_line(_words(error))}", file=sys.stderr, flush=True)
        leave(OWN_FAILURE)


def _words(error: BaseException) -> str:
    if isinstance(error, OSError) and error.errno in _FAILED_WRITES and error.filename is None:
        return f"the output cannot be written: {error.strerror}"
    if isinstance(error, MemoryError):
        return "Clausework ran out of memory, so there is no verdict"
    package = Path(__file__).parents[1]
    own = [each for each in traceback.extract_tb(error.__traceback__) if Path(each.filename).is_relative_to(package)]
    place = f" at {Path(own[-1].filename).relative_to(package).as_posix()}:{own[-1].lineno}" if own else ""
    return f"Clausework itself failed{place}, so there is no verdict: {type(error).__name__}: {error}"


def _one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:_LONGEST]
