"""The export that a reading gives."""

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.reading import Reading
from reknit._files.tables.spelling.cells import loosely
from reknit._files.tables.spelling.statuses import is_on_hold, status_of
from reknit._files.tables.stating.activities import TERMS, StatedActivities
from reknit._files.tables.stating.lags import stated_lags
from reknit._files.tables.stating.plant import StatedPlant
from reknit._files.tables.stating.routes import stated_choices

_OF_AN_ORDER = (*TERMS, "hot", "cancelled", "held", "breach_cost", "name", "attributes")


def stated_document(reading: Reading, known: Known) -> Document:
    activities = StatedActivities(reading, known).documents()
    document = _settings(reading) | StatedPlant(reading, known).document(activities)
    if reading.schedule.orders or any("order" in activity for activity in activities):
        document["orders"] = _orders(reading)
    if "status" in reading.tables.plan.columns and "orders" not in reading.tables.further:
        document |= _by_their_rows(document.get("orders", []), reading, known)
    document |= stated_choices(reading, known)
    return document | {"activities": activities, "constraints": stated_lags(reading, known)}


def _settings(reading: Reading) -> Document:
    schedule, written = reading.schedule, reading.assembly.document
    document: Document = {"id": schedule.id, "time_unit": schedule.time_unit}
    if schedule.origin is not None:
        document["origin"] = schedule.origin.isoformat()
    if reading.assembly.timing.stated_now is not None:
        document["now"] = schedule.now
    return document | ({"policy": written["policy"]} if "policy" in written else {})


def _by_their_rows(orders: list[Document], reading: Reading, known: Known) -> Document:
    """An order is cancelled if all its rows are. Otherwise it would seem to be finished, with the steps that it had."""
    table, operations = reading.tables.plan, reading.assembly.operations
    texts = table.texts("status")
    still_open = {own.order for own in operations if own.activity["id"] in reading.rows}
    still_open |= {own.order for own in operations if status_of(texts[own.rows[0]]) != "cancelled"}
    cancelled = ({own.order for own in operations} - still_open) & {order.id for order in known.schedule.orders}
    if held := dict.fromkeys(own.order for own in operations if own.order and is_on_hold(texts[own.rows[0]])):
        how = "hold an order by a table of orders, or by an event"
        table.notes.append(Caution(f"Rows that are on hold are planned like any others: {series(list(held))}; {how}."))
    stated = {order["id"]: order | {"cancelled": False} for order in orders}
    stated |= {name: {"id": name, "cancelled": True} for name in sorted(cancelled)}
    return {"orders": list(stated.values())} if stated else {}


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
