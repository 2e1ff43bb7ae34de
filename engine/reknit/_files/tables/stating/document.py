"""The export that a reading gives."""

from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.reading import Reading
from reknit._files.tables.spelling.cells import loosely
from reknit._files.tables.stating.activities import TERMS, StatedActivities
from reknit._files.tables.stating.lags import stated_lags
from reknit._files.tables.stating.plant import StatedPlant

_OF_AN_ORDER = (*TERMS, "hot", "cancelled", "held", "breach_cost", "name", "attributes")


def stated_document(reading: Reading, known: Known) -> Document:
    activities = StatedActivities(reading, known).documents()
    document = _settings(reading) | StatedPlant(reading, known).document(activities)
    if reading.schedule.orders or any("order" in activity for activity in activities):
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
    common = [key for key in TERMS if key in in_the_plan]
    listed = [key for key in _OF_AN_ORDER if key in common or (table and key in table.columns)]
    names = set(map(loosely, table.texts("order"))) if table else set()
    return [
        {"id": order["id"]} | {key: order.get(key) for key in (listed if loosely(order["id"]) in names else common)}
        for order in reading.assembly.document["orders"]
    ]
