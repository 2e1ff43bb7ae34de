"""Orders as arrays."""

from reknit._model.parts import Order
from reknit._support.arrays import ints
from reknit._support.constants import NEVER


class Orders:
    """`deadline` has only the hard ones, and `soft` lists the orders with another."""

    def __init__(self, orders: list[Order]) -> None:
        self.models, count = list(orders), len(orders)
        self.ids: list[str] = []
        self.index: dict[str | None, int] = {}
        self.soft: list[int] = []
        self.release, self.deadline, self.due = ints(count), ints(count, NEVER), ints(count, NEVER)
        self.hot, self.cancelled, self.held = ints(count), ints(count), ints(count)
        self.format = 1
        self._read()

    def _read(self) -> None:
        for o in range(len(self.models)):
            fields = self.models[o].__dict__
            self.ids.append(fields["id"])
            self.index[fields["id"]], self.release[o] = o, fields["release"]
            self.hot[o], self.cancelled[o] = bool(fields["hot"]), bool(fields["cancelled"])
            self.held[o], is_soft = bool(fields["held"]), fields["breach_cost"] is not None
            if fields["due"] is not None:
                self.due[o] = fields["due"]
            if fields["deadline"] is not None and is_soft:
                self.soft.append(o)
            elif fields["deadline"] is not None:
                self.deadline[o] = fields["deadline"]
            is_described = fields["name"] is not None or fields["attributes"] is not None
            own = 6 if self.held[o] or is_soft else 5 if is_described else 3 if self.hot[o] else 1
            self.format = max(self.format, own)
