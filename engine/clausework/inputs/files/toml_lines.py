"""The line of each key in a TOML file, which tomllib does not keep."""

from __future__ import annotations

import re

from clausework.inputs.tables.records import Path

STRING = r'''"""(?:\\.|[^\\])*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\])*"|'[^']*\''''
_TOKEN = re.compile(rf"{STRING}|#[^\n]*|[\w\-+:]+|\n|\S", re.DOTALL)


class TomlLines:
    """Takes text that tomllib has already accepted."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Path, int] = {}
        self._counts: dict[Path, int] = {}
        self._tokens: list[tuple[str, int]] = []
        line = 1
        for token in _TOKEN.findall(text):
            if token[0] != "#":
                self._tokens.append((token, line))
            line += token.count("\n")
        self._tokens.reverse()
        table: Path = ()
        while self._tokens:
            if self._next() == "[":
                table = self._header()
            elif not self._skip("\n"):
                self._pair(table)

    def __call__(self, path: Path) -> int:
        while path and path not in self._lines:
            path = path[:-1]
        return self._lines.get(path, 0)

    def _next(self) -> str:
        return self._tokens[-1][0] if self._tokens else ""

    def _skip(self, *tokens: str) -> int:
        skipped = 0
        while self._next() in tokens:
            self._tokens.pop()
            skipped += 1
        return skipped

    def _key(self, path: Path, end: str) -> Path:
        while self._next() not in (end, ""):
            token, line = self._tokens.pop()
            if token != ".":
                path = (*path, self._counts[path] - 1) if path in self._counts else path
                path = (*path, token.strip("\"'"))
                self._lines.setdefault(path, line)
        return path

    def _header(self) -> Path:
        line = self._tokens[-1][1]
        repeated = self._skip("[") == 2
        path = self._key((), "]")
        self._skip("]")
        if repeated:
            self._counts[path] = self._counts.get(path, 0) + 1
            path = (*path, self._counts[path] - 1)
        self._lines[path] = line
        return path

    def _pair(self, table: Path) -> None:
        path = self._key(table, "=")
        self._skip("=")
        self._value(path)

    def _value(self, path: Path) -> None:
        closing = {"[": "]", "{": "}"}.get(self._next())
        if closing is None:
            while self._next() not in ("\n", ",", "]", "}", ""):
                self._tokens.pop()
            return
        self._lines.setdefault(path, self._tokens.pop()[1])
        index = 0
        while self._skip("\n", ",") >= 0 and self._next() not in (closing, ""):
            if closing == "]":
                self._value((*path, index))
            else:
                self._pair(path)
            index += 1
        del self._tokens[-1:]
