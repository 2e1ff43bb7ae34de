"""A schedule and its parts as the plain dicts that a reader builds, before they are validated."""

from typing import Any

Document = dict[str, Any]


def holds_of(activity: Document) -> list[Document]:
    """Return the activity and its needs, each of which has `resources` to choose from."""
    return [activity, *activity.get("needs", ())]


def duration_on(activity: Document, machine: str | None) -> int:
    duration: int = activity["durations"].get(machine, activity["duration"])
    return duration
