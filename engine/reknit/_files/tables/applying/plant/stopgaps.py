"""The table of stopgaps: the places, pins and routes that work had before a breakdown without an end, or a hold."""

from reknit._files.plain import Document
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling import cells


def stopgaps_of(table: Table, timing: Timing) -> list[Document]:
    """The rows with one label make a stopgap, and the first of them gives its cause."""
    resources, orders = (table.values(field, str) for field in ("resource down", "order held"))
    since, starts = (timing.ticks(field, table) for field in ("down since", "old start"))
    activities, machines = (table.values(field, cells.from_free_text) for field in ("activity", "old machine"))
    needs, pins = table.values("old needs", cells.split), table.values("old pin", cells.pin)
    choices, options = (table.values(field, cells.from_free_text) for field in ("choice", "old option"))
    stopgaps: dict[str, Document] = {}
    for i, label in enumerate(table.required_texts("stopgap")):
        if label not in stopgaps:
            if not (resources[i] is None) == (since[i] is None) != (orders[i] is None):
                table.refuse(i, "stopgap", "this needs either `resource down` and `down since`, or `order held`")
            stopgaps[label] = {
                "resource": resources[i],
                "start": since[i],
                "order": orders[i],
                "places": {},
                "pins": {},
                "routes": {},
            }
        if (starts[i] is None) != (machines[i] is None):
            table.refuse(i, "old start" if starts[i] is None else "old machine", "this is missing")
        if activities[i] is None and (starts[i] is not None or pins[i] is not None):
            table.refuse(i, "activity", "this is missing")
        if starts[i] is not None:
            place = {"start": starts[i], "resource": machines[i], "needs": [name for name, _ in needs[i] or ()]}
            stopgaps[label]["places"][activities[i]] = place
        if pins[i] is not None:
            stopgaps[label]["pins"][activities[i]] = pins[i]
        if (choices[i] is None) != (options[i] is None):
            table.refuse(i, "choice" if choices[i] is None else "old option", "this is missing")
        if choices[i] is not None:
            stopgaps[label]["routes"][choices[i]] = options[i]
    return list(stopgaps.values())
