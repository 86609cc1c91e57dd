"""Keeps compiled editions, in memory and in the user's cache folder, by a hash of their text and of the engine."""

from __future__ import annotations

import contextlib
import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path

from clausework.compiler.model import Edition
from clausework.compiler.serialize import packed, unpacked
from clausework.language.diagnostics import Source

MOST_FILES = 64
_COMPILING = ("language", "packs", "compiler")

_in_memory: dict[str, Edition] = {}


def cached(sources: list[Source], compile: Callable[[], Edition], *variant: str) -> Edition:
    parts = [
        _engine_digest(),
        *variant,
        *(part for source in sources for part in (source.path, source.text, str(source.shipped))),
    ]
    key = hashlib.sha256("\0".join(parts).encode(errors="replace")).hexdigest()
    if key not in _in_memory:
        edition = _read(key)
        if edition is None:
            edition = compile()
            _write(key, edition)
        _in_memory[key] = edition
    return _in_memory[key]


@cache
def _engine_digest() -> str:
    package = Path(__file__).parents[1]
    files = [*package.glob("*.py"), *(file for name in _COMPILING for file in package.glob(f"{name}/*.*"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()


def _folder() -> Path:
    """Refuses a folder that is relative, and so lies in the project being checked, or that others can write to."""
    base = Path(os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "")
    folder = (base if base.is_absolute() else Path.home() / ".cache") / "clausework"
    if not folder.is_absolute():
        raise OSError("there is no home folder")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    status = folder.stat()
    if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        raise OSError("others can write to the cache")
    return folder


def _read(key: str) -> Edition | None:
    try:
        with (_folder() / key).open("rb") as file:
            checksum, body = file.read(32), file.read()
            edition = unpacked(body) if _checksum(key, file.fileno(), body) == checksum else None
    except Exception:  # Whatever is wrong with the cache, compiling again is the cure.
        return None
    return edition if isinstance(edition, Edition) else None


def _write(key: str, edition: Edition) -> None:
    with contextlib.suppress(OSError, RuntimeError):
        folder, body = _folder(), packed(edition)
        draft = folder / os.urandom(32).hex()
        try:
            with draft.open("xb") as file:
                file.write(_checksum(key, file.fileno(), body) + body)
            draft.replace(folder / key)
        finally:
            draft.unlink(missing_ok=True)
        for stale in sorted(folder.glob("[0-9a-f]" * len(key)), key=os.path.getmtime)[:-MOST_FILES]:
            stale.unlink()


def _checksum(key: str, descriptor: int, body: bytes) -> bytes:
    """Includes the file's inode, so that a cache file that was copied from elsewhere is never loaded."""
    return hashlib.sha256(f"{key} {os.fstat(descriptor).st_ino} ".encode() + body).digest()
