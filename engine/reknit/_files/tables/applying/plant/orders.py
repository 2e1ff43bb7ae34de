"""The table of orders."""

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.order_statuses import flags_in, order_statuses
from reknit._files.tables.applying.plan.orders import terms
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling import cells, quantities
from reknit._files.tables.spelling.cells import loosely


def with_listed(table: Table, timing: Timing, in_the_plan: dict[str, Document]) -> dict[str, Document]:
    """Return the orders that the table lists, in its order, and then the plan's others.

    One that is closed or cancelled, and has no work left, counts only if the schedule has it.
    """
    names = table.required_texts("order")
    columns = terms(table, timing) | {field: flags_in(table, field) for field in ("cancelled", "held")}
    columns["hot"] = table.values("hot", cells.flag)
    columns["breach_cost"] = table.values("breach_cost", lambda text: quantities.number(text, timing.decimal_mark))
    columns |= table.descriptions()
    known = {order.id for order in table.known.schedule.orders} if table.known else set()
    spelling = {} if table.exact else {loosely(name): name for name in (*sorted(known), *in_the_plan)}
    orders: dict[str, Document] = {}
    for i, name in enumerate(spelling.get(loosely(name), name) for name in names):
        if name in orders:
            table.refuse(i, "order", f"{name!r} is in an earlier row already")
        order = orders[name] = dict(in_the_plan.get(name, {"id": name}))
        for field, values in columns.items():
            if values[i] is not None and order.setdefault(field, values[i]) != values[i]:
                table.refuse(i, field, f"the plan's rows give {name!r} another; keep one of the two")
    statuses = order_statuses(table)
    over = {name for name in orders.keys() - in_the_plan.keys() if statuses.get(loosely(name), "held") != "held"}
    orders = {name: order for name, order in orders.items() if name not in over or name in known}
    if not table.exact and (idle := [name for name in orders if name not in in_the_plan and name not in over]):
        table.notes.append(Caution(f"These orders have no row in the plan: {series(idle)}."))
    return orders | {name: order for name, order in in_the_plan.items() if name not in orders}
