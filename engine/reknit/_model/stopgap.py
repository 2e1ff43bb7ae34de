"""What a schedule remembers while a resource is down without an end, or an order is held."""

from operator import not_
from typing import Self

from pydantic import Field, model_validator

from reknit._model.base import Document, Name, is_none
from reknit._model.parts import Pin
from reknit._model.placement import Placement
from reknit._model.times import ExactTime
from reknit._support.constants import LAST_TIME


class Stopgap(Document):
    """What work has lost since the breakdown of `resource` from `start`, or the hold on `order`.

    That is its `places` and `pins`, and the option that each choice had in `routes`.
    """

    resource: Name | None = Field(default=None, exclude_if=is_none)
    start: ExactTime | None = Field(default=None, exclude_if=is_none)
    order: Name | None = Field(default=None, exclude_if=is_none)
    places: dict[str, Placement] = Field(default_factory=dict)
    routes: dict[str, str] = Field(default_factory=dict, exclude_if=not_)
    pins: dict[str, Pin] = Field(default_factory=dict, exclude_if=not_)

    @model_validator(mode="after")
    def _has_one_cause(self) -> Self:
        if not (self.resource is None) == (self.start is None) != (self.order is None):
            raise ValueError("needs either a `resource` and a `start`, or an `order`")
        for name, place in self.places.items():
            if abs(place.start) > LAST_TIME:
                raise ValueError(f"the start of {name!r} is beyond {LAST_TIME}, the largest time")
        return self
