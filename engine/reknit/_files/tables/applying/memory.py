"""The table of memory: a schedule's baseline and its resources' former calendars and speeds.

Nobody fills it in, so it is one JSON text. That is cut into pieces which fit a cell, each between two bars.
"""

import json
from typing import Any, NamedTuple

from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.table import Table
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError
from reknit._support.json_text import parse_json

_LONGEST_PIECE = 30_000


class Memory(NamedTuple):
    """Its times are ticks of that `clock`, which is an origin in seconds since 1970 and a unit."""

    clock: Any
    baseline: Any
    former: dict[str, Any]


def pieces_of(schedule: Schedule) -> list[str]:
    former = {r.id: [era.model_dump(mode="json") for era in r.former] for r in schedule.resources if r.former}
    if schedule.baseline is None and not former:
        return []
    baseline = None if schedule.baseline is None else schedule.baseline.model_dump(mode="json")
    memory = Memory(_clock_of(dict(schedule)), baseline, former)
    text = json.dumps(memory._asdict(), separators=(",", ":")).replace(" ", r"\u0020")  # a reader may even spaces out
    return [f"|{text[k : k + _LONGEST_PIECE]}|" for k in range(0, len(text), _LONGEST_PIECE)]


def memory_in(table: Table | None) -> Memory | None:
    if table is None or not table.rows:
        return None
    try:
        memory = Memory(**parse_json("".join(piece[1:-1] for piece in table.required_texts("json"))))
    except (InputError, TypeError):
        memory = None
    if memory is None or not isinstance(memory.former, dict):
        table.refuse(0, "json", "this is no longer as it was exported; restore it, or delete the table")
    return memory


def add_memory(document: Document, memory: Memory, notes: list[str]) -> None:
    if memory.clock != _clock_of(document):
        loss = "the next sync takes the schedule as it is now for the export before"
        notes.append(Caution(f"The table of memory has another origin or time unit, and was left out. So {loss}."))
        return
    document["baseline"] = memory.baseline
    for resource in (resource for resource in document["resources"] if resource["id"] in memory.former):
        resource["former"] = memory.former[resource["id"]]


def _clock_of(fields: Document) -> list[Any]:
    return [fields["origin"] and fields["origin"].timestamp(), fields["time_unit"]]
