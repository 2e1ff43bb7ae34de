"""The orders that are closed, cancelled or on hold. Their table may have a status where it could have yes or no."""

from reknit._explain.words import series
from reknit._files.tables.applying.table import Table
from reknit._files.tables.spelling.cells import flag, is_a_flag, loosely
from reknit._files.tables.spelling.statuses import OrderStatus, is_on_hold, status_of


def order_statuses(orders: Table) -> dict[str, OrderStatus]:
    """The keys are the orders' names, loosely spelt."""
    statuses: dict[str, OrderStatus] = {}
    for name, over, held in zip(*map(orders.texts, ("order", "cancelled", "held")), strict=True):
        status = None if is_a_flag(over) else status_of(over)
        if status == "done" or status == "cancelled":
            statuses[loosely(name)] = status
        elif is_on_hold(held):
            statuses[loosely(name)] = "held"
    return statuses


def flags_in(orders: Table, field: str) -> list[bool | None]:
    """`field` is `cancelled` or `held`. One column that serves both is a status, in which any word may stand."""
    is_a_status = orders.columns.get("cancelled") == orders.columns.get("held")
    texts = dict.fromkeys(filter(None, orders.texts(field)))
    unknown = [text for text in texts if not (is_a_flag(text) or status_of(text) or is_on_hold(text))]
    if unknown and not is_a_status:
        orders.refuse(orders.texts(field).index(unknown[0]), field, f"{unknown[0][:60]!r} should be yes or no")
    if unknown:
        words = series([repr(text[:40]) for text in unknown])
        orders.notes.append(f"Orders whose {orders.title(field)!r} is {words} were read as open.")

    def parse(text: str) -> bool:
        if is_a_flag(text):
            return flag(text) and not is_a_status
        return is_on_hold(text) if field == "held" else status_of(text) == "cancelled"

    return orders.values(field, parse)
