"""Orders as arrays."""

from reknit._model.formats import format_for_orders
from reknit._model.parts import Order
from reknit._support.arrays import ints_from
from reknit._support.constants import NEVER


class Orders:
    def __init__(self, orders: list[Order]) -> None:
        self.models = list(orders)
        fields = [order.__dict__ for order in orders]
        self.ids = [own["id"] for own in fields]
        self.index: dict[str | None, int] = {name: o for o, name in enumerate(self.ids)}
        self.release = ints_from([own["release"] for own in fields])
        self.deadline = ints_from([NEVER if own["deadline"] is None else own["deadline"] for own in fields])
        self.due = ints_from([NEVER if own["due"] is None else own["due"] for own in fields])
        self.hot = ints_from([bool(own["hot"]) for own in fields])
        self.cancelled = ints_from([bool(own["cancelled"]) for own in fields])
        self.format = format_for_orders(orders)
        self.last_release = max(self.release, default=0)
