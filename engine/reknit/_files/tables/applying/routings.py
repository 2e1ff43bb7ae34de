"""Orders and their products' routings as one plan."""

from collections import Counter, defaultdict

from reknit._explain.words import series
from reknit._files.limits import MOST_ROWS
from reknit._files.tables.applying.order_statuses import order_statuses
from reknit._files.tables.applying.plan_table import PlanTable, Reshaped
from reknit._files.tables.applying.table import Table
from reknit._files.tables.fields import WORK
from reknit._files.tables.spelling import quantities
from reknit._files.tables.spelling.cells import loosely
from reknit._support.errors import InputError


def key_of(product: str) -> str:
    """A spreadsheet may have dropped the leading zeros of a number in one of the tables."""
    return product.lstrip("0") if product.isdecimal() else loosely(product)


def joined(routings: PlanTable, orders: Table) -> Reshaped:
    """Each order gets the rows of its product, with its own quantity."""
    steps = defaultdict[str, list[int]](list)
    for i, product in enumerate(routings.required_texts("product")):
        steps[loosely(product)].append(i)
    names, products = orders.required_texts("order"), orders.required_texts("product")
    alike = Counter(map(key_of, steps))
    steps |= {key_of(name): rows for name, rows in steps.items() if alike[key_of(name)] == 1}
    routes = [steps.get(loosely(product)) or steps.get(key_of(product), []) for product in products]
    over = {name for name, status in order_statuses(orders).items() if status != "held"}
    if lacking := [k for k, route in enumerate(routes) if not route and loosely(names[k]) not in over]:
        unknown = series(list(dict.fromkeys(repr(products[k][:60]) for k in lacking)))
        orders.refuse(lacking[0], "product", f"there is no routing for {unknown}; add it, or take its orders out")
    if sum(map(len, routes)) > MOST_ROWS:
        raise InputError(f"the orders have over {MOST_ROWS:,} operations, which is the limit")
    pairs = [(k, i) for k, route in enumerate(routes) for i in route]
    used = {routings.row_numbers[i] for _, i in pairs}
    routings.skipped |= {number: "no order has this product" for number in routings.row_numbers if number not in used}
    fields = [field for field in routings.uses if field not in ("order", "quantity")]
    texts = {field: [own[i] for _, i in pairs] for field in fields for own in [routings.texts(field)]}
    titles = {field: [routings.title_at(i, field) for _, i in pairs] for field in fields}
    like = {field: routings.uses[field] for field in fields}
    texts["order"] = [names[k] for k, _ in pairs]
    if "quantity" in orders.uses:
        amounts, like["quantity"] = _quantities(routings, orders), orders.uses["quantity"]
        texts["quantity"], titles["quantity"] = [amounts[k] for k, _ in pairs], [orders.title("quantity")] * len(pairs)
    plan = Reshaped(routings, routings.profile, [routings.row_numbers[i] for _, i in pairs], texts, titles, like)
    plan.idle = set(routings.texts("machine"))
    plan.stages = [routings.stages[i] for _, i in pairs if routings.stages]
    return plan


def _quantities(routings: PlanTable, orders: Table) -> list[str]:
    """The two tables may come from two systems, so the routings' 1.5 does not make a fraction of the orders' 1.200."""
    texts = orders.required_texts("quantity")
    own = routings.profile.decimal or quantities.decimal_mark(dict.fromkeys(texts))
    theirs = quantities.decimal_mark(text for field in WORK for text in dict.fromkeys(routings.texts(field)))
    orders.values(
        "quantity", lambda text: quantities.count(text, own or (theirs if theirs and theirs not in text else None))
    )
    return texts
