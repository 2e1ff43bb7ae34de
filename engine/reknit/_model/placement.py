"""An activity's place."""

from dataclasses import dataclass, field
from operator import not_
from typing import Annotated

from pydantic import Field

from reknit._model.parts import Activity


# A repair makes these by the thousand, and a slotted dataclass costs a fraction of a model.
@dataclass(slots=True)
class Placement:
    """`needs` has the resource of each of the activity's needs, and is left out of JSON if there are none."""

    start: int
    resource: str
    needs: Annotated[list[str], Field(exclude_if=not_)] = field(default_factory=list)


def placement_of(activity: Activity) -> Placement | None:
    if activity.start is None or activity.resource is None:
        return None
    return Placement(activity.start, activity.resource, [need.resource for need in activity.needs if need.resource])
