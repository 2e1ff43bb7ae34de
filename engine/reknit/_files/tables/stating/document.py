"""The export that a reading gives."""

from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.reading import Reading
from reknit._files.tables.stating.activities import StatedActivities
from reknit._files.tables.stating.lags import stated_lags
from reknit._files.tables.stating.plant import StatedPlant

_TERMS = ("release", "due", "deadline", "priority")
_OF_AN_ORDER = (*_TERMS, "hot", "cancelled", "held", "breach_cost", "name", "attributes")


def stated_document(reading: Reading, known: Known) -> Document:
    activities = StatedActivities(reading, known).documents()
    document = _settings(reading) | StatedPlant(reading, known).document(activities)
    if reading.schedule.orders:
        document["orders"] = _orders(reading)
    return document | {"activities": activities, "constraints": stated_lags(reading, known)}


def _settings(reading: Reading) -> Document:
    schedule, written = reading.schedule, reading.assembly.document
    document: Document = {"id": schedule.id, "time_unit": schedule.time_unit}
    if schedule.origin is not None:
        document["origin"] = schedule.origin.isoformat()
    if reading.assembly.timing.stated_now is not None:
        document["now"] = schedule.now
    return document | ({"policy": written["policy"]} if "policy" in written else {})


def _orders(reading: Reading) -> list[Document]:
    """An order that the table of orders lacks has no cells there, not even empty ones."""
    table, in_the_plan = reading.tables.further.get("orders"), reading.tables.plan.columns
    common = [key for key in _TERMS if key in in_the_plan]
    listed = [key for key in _OF_AN_ORDER if key in common or (table and key in table.columns)]
    count = len(table.rows) if table else 0
    return [
        {"id": order["id"]} | {key: order.get(key) for key in (listed if k < count else common)}
        for k, order in enumerate(reading.assembly.document["orders"])
    ]
