"""Says why a check could not be finished."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from clausework.arrays import Array
from clausework.compiler.graph import Node
from clausework.compiler.model import Fact
from clausework.errors import listed
from clausework.evaluation.evaluator import Evaluator
from clausework.tracing.dependencies import by_subject


def reasons(evaluator: Evaluator, used: dict[int, Array], count: int) -> list[list[str]]:
    """For each subject of the evaluator, the causes among the nodes that its row used."""
    found: list[list[str]] = [[] for _ in range(count)]
    for index in sorted(used):
        for reason, mask in _causes(evaluator, index, used):
            for subject in np.flatnonzero(by_subject(mask, count)).tolist():
                if reason not in found[subject]:
                    found[subject].append(reason)
    return found


def last_resort(evaluator: Evaluator, used: dict[int, Array], count: int) -> list[str]:
    """For an unknown that nothing accounts for: the first value that is not a number."""
    found = ["its demand is negative or not a number, or its capacity is not finite"] * count
    for index in sorted(used, reverse=True):
        node = evaluator.nodes[index]
        if node.op in ("named", "fact") and node.type.kind == "number":
            for subject in np.flatnonzero(by_subject(used[index] & np.isnan(evaluator.value(index)), count)).tolist():
                found[subject] = f"{node.data.name} cannot be computed from these values (it is not a number)"
    return found


def _causes(evaluator: Evaluator, index: int, used: dict[int, Array]) -> Iterator[tuple[str, Array]]:
    node, mask, view = evaluator.nodes[index], used[index], evaluator.view
    match node.op:
        case "gap":
            yield str(node.data.reason), mask
        case "fact" if not node.args:
            missing = mask & np.isnan(view.given(node.data.fact))
            if missing.any():
                yield from _missing(evaluator, index, used, missing)
        case "property":
            yield from _not_in_catalog(evaluator, index, node, mask)
        case "reduce" | "count" if not node.data.optional and not evaluator.count(node.data.over):
            yield f"no {node.data.over} is given", mask
        case "force" if node.data[3] and not view.block.cased:
            yield "the forces are already combined, and this needs them by load case", mask
        case "station":
            yield "no station is given", mask & np.isnan(view.station())
        case "at":
            known = ~np.isnan(evaluator.value(node.args[0]) + evaluator.value(node.args[1]))
            yield (
                "the stations do not reach far enough along the member",
                mask & known & np.isnan(evaluator.value(index)),
            )


def _missing(evaluator: Evaluator, index: int, used: dict[int, Array], missing: Array) -> Iterator[tuple[str, Array]]:
    """Each subject is told only of the facts that it lacks itself."""
    fact: Fact = evaluator.nodes[index].data.fact
    groups: list[tuple[list[str], Array]] = [([], missing)]
    for name, other in evaluator.view.design.program.names.items():
        if other in used and evaluator.nodes[other].op == "fact" and _follows_from(evaluator, other, index):
            lacks = used[other] & np.isnan(evaluator.view.given(evaluator.nodes[other].data.fact))
            lacks = by_subject(lacks, len(evaluator.view.subjects))[None, :, None]
            split = [([*names, name], mask & lacks) for names, mask in groups]
            split += [(names, mask & ~lacks) for names, mask in groups]
            groups = [(names, mask) for names, mask in split if mask.any()]
    for names, mask in groups:
        instead = f"; {listed(names)} would follow from it" if names else ""
        yield f"{fact.name} ({fact.text}) is not given{instead}", mask


def _follows_from(evaluator: Evaluator, fact: int, source: int) -> bool:
    args = evaluator.nodes[fact].args
    while args and evaluator.nodes[args[0]].op in ("assumed", "property"):
        args = evaluator.nodes[args[0]].args
    return args[:1] == (source,)


def _not_in_catalog(evaluator: Evaluator, index: int, node: Node, mask: Array) -> Iterator[tuple[str, Array]]:
    _, text, fact, key, banded = node.data
    value, entry = evaluator.value(index), evaluator.entry_index(node)
    missing = mask & (entry >= 0) & (value == 0 if node.type.kind == "truth" else np.isnan(value))
    if banded:
        missing = missing & ~np.isnan(evaluator.value(node.args[1]))
    for number in np.unique(np.broadcast_to(entry, missing.shape)[missing]):
        named = evaluator.view.design.entries(fact)[number]
        absent = f"the catalog has no {key} ({text}) for {named.name}{' at this size' if banded else ''}"
        yield named.lacking.get(key, absent), missing & (entry == number)
