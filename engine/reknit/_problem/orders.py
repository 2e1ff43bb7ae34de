"""Orders as arrays."""

from reknit._model.formats import format_for_orders
from reknit._model.parts import Order
from reknit._support.arrays import ints_from
from reknit._support.constants import NEVER


class Orders:
    """`deadline` has only the hard ones, and `soft` lists the orders with another."""

    def __init__(self, orders: list[Order]) -> None:
        self.models = list(orders)
        fields = [order.__dict__ for order in orders]
        self.ids = [own["id"] for own in fields]
        self.index: dict[str | None, int] = {name: o for o, name in enumerate(self.ids)}
        self.release = ints_from([own["release"] for own in fields])
        self.deadline = ints_from([NEVER if own["deadline"] is None else own["deadline"] for own in fields])
        self.soft = [
            o for o, own in enumerate(fields) if own["breach_cost"] is not None and own["deadline"] is not None
        ]
        for o in self.soft:
            self.deadline[o] = NEVER
        self.due = ints_from([NEVER if own["due"] is None else own["due"] for own in fields])
        self.hot = ints_from([bool(own["hot"]) for own in fields])
        self.cancelled = ints_from([bool(own["cancelled"]) for own in fields])
        self.held = ints_from([bool(own["held"]) for own in fields])
        self.format = format_for_orders(orders)
