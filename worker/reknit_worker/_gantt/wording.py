"""The engine's messages and the events' data, as the page needs them."""

import re
from typing import Any

import reknit
from reknit._internal import data_of, plainly

_PLACE = re.compile(r"(^|; )(?:data\.([\w.\[\]]+)|reknit[a-z]+): ")
_BULKY = {"activities", "choices", "constraints", "export", "attributes", "name", "note"}


def worded(message: str, schedule: reknit.Schedule | None) -> str:
    """Leave out what is there for programs: the numbers of ticks, and the path of the field at fault."""
    return _PLACE.sub(r"\1", plainly(message, schedule, with_units=True))


def field_of(message: str) -> str | None:
    return place[2] if (place := _PLACE.match(message)) else None


def facts_of(event: reknit.Event, schedule: reknit.Schedule) -> dict[str, Any]:
    """Return what the event gives, with its times in ticks. A new order is known by its id and its due date."""
    data = data_of(event, schedule).model_dump(mode="json", exclude=_BULKY, exclude_unset=True)
    if isinstance(order := data.get("order"), dict):
        data |= {"order": order["id"], "due": order.get("due")}
    return data
