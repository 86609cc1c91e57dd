"""The method and the load standard that a project states for its forces."""

from __future__ import annotations

from contextlib import suppress

from clausework.api.annexes import edition_for
from clausework.compiler.loader import load_standard
from clausework.errors import InputError
from clausework.inputs.settings import Inputs
from clausework.packs.registry import PackRegistry
from clausework.preparation.change_of_basis import Intended


def intended_by(inputs: Inputs, registry: PackRegistry) -> Intended:
    """Before any option replaces the project's settings. A setting that names nothing known says nothing."""
    method, loads, standard = inputs.setting("method"), inputs.setting("loads"), None
    if code := inputs.setting("code"):
        with suppress(InputError):
            edition = edition_for(inputs, code, registry)
            method, loads = method or edition.methods[0], loads or edition.load_standard or edition.id
    with suppress(InputError):
        standard = load_standard(loads, registry) if loads else None
    return Intended(method and method.lower(), standard)
