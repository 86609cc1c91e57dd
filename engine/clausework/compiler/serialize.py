"""Turns a compiled edition into bytes and back. Unpacking builds nothing but the classes that it is made of."""

from __future__ import annotations

import io
import pickle
from typing import Any, Generic, TypeVar

import attrs

_OWN_MODULES = (
    "compiler.value_types",
    "compiler.nodes",
    "compiler.model",
    "packs.amendment",
    "language.syntax",
    "language.diagnostics",
    "errors",
)
_OTHER_CLASSES = {
    ("fractions", "Fraction"),
    ("pint.util", "UnitsContainer"),
    ("pint.util", "udict"),
    ("clausework.messages", "Message"),
    ("clausework.messages", "Joined"),
    (__name__, "Deferred"),
}

Value = TypeVar("Value")


class Deferred(Generic[Value]):
    """A value that, once packed, is unpacked only when it is asked for."""

    def __init__(self, value: Value | bytes) -> None:
        self._value = value

    def get(self) -> Value:
        if isinstance(self._value, bytes):
            self._value = unpacked(self._value)
        assert not isinstance(self._value, bytes)
        return self._value

    def __reduce__(self) -> tuple[type, tuple[bytes]]:
        return Deferred, (self._value if isinstance(self._value, bytes) else packed(self._value),)


class _ByConstructor(pickle.Pickler):
    """Calling a class is quicker than setting its fields one by one."""

    def reducer_override(self, item: Any) -> Any:
        fields = getattr(type(item), "__attrs_attrs__", None)
        return NotImplemented if fields is None else (type(item), tuple(getattr(item, each.name) for each in fields))


class _DataOnly(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if (module, name) in _OTHER_CLASSES:
            return super().find_class(module, name)
        if module in [f"clausework.{own}" for own in _OWN_MODULES] and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and attrs.has(found):
                return found
        raise pickle.UnpicklingError(f"{module}.{name} has no place in an edition")


def packed(value: object) -> bytes:
    data = io.BytesIO()
    _ByConstructor(data, pickle.HIGHEST_PROTOCOL).dump(value)
    return data.getvalue()


def unpacked(data: bytes) -> Any:
    return _DataOnly(io.BytesIO(data)).load()
