"""Places in a case file's keys, written as its error messages write them: "load[2].force"."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...model.errors import InputError
from ...model.findings import suggestion

Place = tuple[str | int, ...]

_STEP = re.compile(r"""\s*(?:\[(?P<item>[^\]]+)\]|\.(?:"(?P<quoted>[^"]+)"|(?P<name>[^.\[\]"+]+)))""")


def places_of(key: str, data: Mapping[str, Any]) -> list[Place]:
    """Every place that `key` names. Keys joined by "+" name the places of them all.

    In square brackets goes a position counted from 1, `*` for all, or a table's `name` or load `case`.
    """
    places: list[Place] = []
    rest = f"+{key}"
    while rest.startswith("+") and (step := _STEP.match(rest := f".{rest[1:].lstrip()}")):
        found: list[tuple[Place, Any]] = [((), data)]
        while step:
            if step["item"]:
                found = [new for place, node in found for new in _items(place, node, step["item"], data)]
            else:
                found = [_entry(place, node, step["quoted"] or step["name"].strip()) for place, node in found]
            step = _STEP.match(rest := rest[step.end() :].lstrip())
        places += [place for place, _ in found]
    if rest:
        raise InputError('is not a key; write one like "slab.thickness" or "load[2].force"')
    return places


def spelt(place: Place) -> str:
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in place)[1:]


def changed(node: Any, place: Place, value: Any) -> Any:
    """`node` with `value` at `place`. Only the tables on the way there are copied."""
    if not place:
        return value
    step: Any = place[0]
    new = list(node) if isinstance(step, int) else dict(node or {})
    new[step] = changed(node[step] if isinstance(step, int) else (node or {}).get(step), place[1:], value)
    return new


def _entry(place: Place, node: Any, name: str) -> tuple[Place, Any]:
    if isinstance(node, list | tuple) and len(node) == 1:
        place, node = (*place, 0), node[0]
    if isinstance(node, list | tuple):
        raise InputError(
            f"{spelt(place)} has {len(node)} entries; say which, as in {spelt(place)}[1], "
            f"or {spelt(place)}[*] for all"
        )
    if node is not None and not isinstance(node, Mapping):
        raise InputError(f"{spelt(place)} is a value and has no keys")
    return (*place, name), (node or {}).get(name)


def _items(place: Place, node: Any, item: str, data: Mapping[str, Any]) -> list[tuple[Place, Any]]:
    if node is None:
        siblings: Any = data
        for step in place[:-1]:
            siblings = siblings[step] if isinstance(step, int) else siblings.get(step, {})
        advice = f"; {suggestion(str(place[-1]), siblings)}" if siblings else ""
        raise InputError(f"the case has no {spelt(place)}{advice}")
    if isinstance(node, Mapping):
        entries = [(place, node)]  # the reader takes a lone table for a list of one
    elif isinstance(node, list | tuple) and node:
        entries = [((*place, i), entry) for i, entry in enumerate(node)]
    else:
        raise InputError(f"{spelt(place)} is not a list")
    if (item := item.strip()) == "*":
        return entries
    if item.isdecimal():
        if not 1 <= float(item) <= len(entries):
            raise InputError(f"{spelt(place)} is counted from 1 to {len(entries)}")
        return [entries[int(item) - 1]]
    named: dict[str, dict[Place, Any]] = {}
    for at, entry in entries:
        for label in ("name", "case"):
            if isinstance(entry, Mapping) and label in entry:
                named.setdefault(str(entry[label]), {})[at] = entry
    if (item := item.strip("\"'")) not in named:
        advice = suggestion(item, named) if named else "give a position, counted from 1"
        raise InputError(f'no {spelt(place)} is named "{item}"; {advice}')
    return list(named[item].items())
