"""A plant's figures: the totals, the orders that need a look, and the load."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import reknit
from reknit._internal import UNIT_SECONDS, plain_length, plain_time, spoken_length
from reknit_worker._render.outcomes import Limit
from reknit_worker._render.text import count, lasting, printable, table

_LIMIT = Limit(30, "--json has them all")
_DAYS_SHOWN = 7
_Wording = Callable[[Any], str]


def figures(found: reknit.Figures, schedule: reknit.Schedule) -> str:
    words, since = _Words(schedule), found.since
    orders = _changed_orders(found, since.before, words) if since else _orders(found, words)
    parts = [_totals(found, words), _news(since, schedule) if since else [], orders]
    parts += [_resources(found, words), _days(found, words)]
    return "\n\n".join("\n".join(lines) for lines in parts if lines)


class _Words:
    def __init__(self, schedule: reknit.Schedule) -> None:
        self.time = _or_a_dash(partial(plain_time, schedule))
        self.length = _or_a_dash(partial(_length, schedule))
        self.number, self.share = _or_a_dash("{:,}".format), _or_a_dash(lambda share: f"{100 * share:.1f} %")


def _length(schedule: reknit.Schedule, ticks: float) -> str:
    """Priorities can make a fraction of a tick."""
    if schedule.origin is None:
        return f"{ticks:,.2f}".removesuffix(".00")
    return spoken_length(round(ticks * UNIT_SECONDS[schedule.time_unit]))


def _or_a_dash(wording: _Wording) -> _Wording:
    return lambda value: "-" if value is None else wording(value)


def _difference(old: float | None, new: float | None, wording: _Wording) -> str:
    return "" if old is None or new is None or old == new else "+" * (new > old) + wording(new - old)


def _totals(found: reknit.Figures, words: _Words) -> list[str]:
    rows = []
    for title, name, wording in [
        ("orders on time", "on_time", words.number),
        ("orders late", "late", words.number),
        ("on-time share", "on_time_share", words.share),
        ("orders parked or held", "without_end", words.number),
        ("lateness", "lateness", words.length),
        ("tardiness (lateness x priority)", "tardiness", words.length),
        ("setup time", "setup", words.length),
        ("last end", "last_end", words.time),
    ]:
        cells = [wording(new := getattr(found.totals, name))]
        if found.since:
            old = getattr(found.since.before.totals, name)
            cells = [wording(old), *cells, _difference(old, new, words.length if wording is words.time else wording)]
        rows.append([title, *cells])
    header = ["figure", "before", "after", "difference"] if found.since else ["figure", "value"]
    return [f"Totals at {words.time(found.now)}:", table(header, rows, indent="  ")]


def _news(since: reknit.Comparison, schedule: reknit.Schedule) -> list[str]:
    def some(orders: list[str]) -> str:
        more = f" and {len(orders[_LIMIT.rows :]):,} more" if orders[_LIMIT.rows :] else ""
        return printable(", ".join(orders[: _LIMIT.rows]) or "none") + more

    distance = since.distance
    return [
        f"Became late: {some(since.became_late)}.",
        f"Became on time: {some(since.became_on_time)}.",
        f"Activities: {distance.moved:,} moved in time, {distance.reassigned:,} to another resource,"
        f" {since.placed:,} newly placed, {since.unplaced:,} parked or removed"
        + (f", {distance.rerouted:,} rerouted." if distance.rerouted else "."),
        f"Total shift {lasting(schedule, distance.total_shift)}, largest {plain_length(schedule, distance.max_shift)}.",
    ]


def _urgency(order: reknit.OrderFigures) -> tuple[bool, bool, bool, int]:
    is_over = order.status in ("done", "cancelled", "empty")
    return is_over, order.end is not None, order.on_time is not False, -(order.lateness or 0)


def _late_by(order: reknit.OrderFigures | None, words: _Words) -> str:
    if order is None or not (order.lateness or order.on_time):
        return "-"
    return (
        "on time"
        if order.on_time
        else "at least " * (order.status in ("held", "parked")) + words.length(order.lateness)
    )


def _listing(
    heading: str, header: list[str], items: Sequence[Any], row: Callable[[Any], list[str]], what: str
) -> list[str]:
    rows = [row(item) for item in items[: _LIMIT.rows]]
    return [heading, table(header, rows, indent="  "), *_LIMIT.left_out(len(items), what)] if rows else []


def _orders(found: reknit.Figures, words: _Words) -> list[str]:
    def row(order: reknit.OrderFigures) -> list[str]:
        return [order.order, order.status, words.time(order.due), words.time(order.end), _late_by(order, words)]

    header, orders = ["order", "status", "due", "promised end", "late by"], sorted(found.orders, key=_urgency)
    return _listing(f"{count(len(orders), 'order')}:", header, orders, row, "orders")


def _changed_orders(found: reknit.Figures, before: reknit.Figures, words: _Words) -> list[str]:
    old = {order.order: order for order in before.orders}

    def promise(order: reknit.OrderFigures | None) -> object:
        return order and (order.end, order.lateness, order.on_time)

    def row(order: reknit.OrderFigures) -> list[str]:
        was = old.get(order.order)
        old_end = was.end if was else None
        ends = [words.time(old_end), words.time(order.end), _difference(old_end, order.end, words.length)]
        return [order.order, order.status, *ends, _late_by(was, words), _late_by(order, words)]

    header = ["order", "status", "end before", "end after", "difference", "was late by", "late by"]
    changed = sorted((own for own in found.orders if promise(own) != promise(old.get(own.order))), key=_urgency)
    return _listing(f"{count(len(changed), 'order')} with another end or lateness:", header, changed, row, "orders")


def _busiest_first(found: reknit.Figures) -> list[reknit.ResourceFigures]:
    return sorted(found.resources, key=lambda own: -(own.load or 0))


def _resources(found: reknit.Figures, words: _Words) -> list[str]:
    old = {own.resource: own for own in found.since.before.resources} if found.since else {}
    columns = {"available": words.length, "busy": words.length, "setup": words.length}
    if any(own.blocked for own in (*found.resources, *old.values())):
        columns["blocked"] = words.length
    columns["load"] = words.share

    def cell(own: reknit.ResourceFigures, name: str) -> str:
        difference = _difference(getattr(old.get(own.resource), name, None), getattr(own, name), columns[name])
        return columns[name](getattr(own, name)) + f" ({difference})" * bool(difference)

    def row(own: reknit.ResourceFigures) -> list[str]:
        return [own.resource, *(cell(own, name) for name in columns)]

    heading = f"Resources from {words.time(found.start)} to {words.time(found.end)}"
    heading += ", with the differences:" if found.since else ":"
    return _listing(heading, ["resource", *columns], _busiest_first(found), row, "resources")


def _days(found: reknit.Figures, words: _Words) -> list[str]:
    days = found.resources[0].days if found.resources else []
    first = max(0, min(sum(day.end <= found.now for day in days), len(days) - _DAYS_SHOWN))
    shown = slice(first, first + _DAYS_SHOWN)

    def cell(day: reknit.DayFigures) -> str:
        parts = [words.length(day.setup)] * bool(day.setup)
        parts += [f"blocked {words.length(day.blocked)}"] * bool(day.blocked)
        return words.share(day.load) + f" ({', '.join(parts)})" * bool(parts)

    def row(own: reknit.ResourceFigures) -> list[str]:
        return [own.resource, *map(cell, own.days[shown])]

    header = ["resource", *(f"{day.date:%a %d %b}" if day.date else f"from {day.start}" for day in days[shown])]
    lines = _listing("Load by day, with the setup time:", header, _busiest_first(found), row, "resources")
    if found.days_left_out:
        left_out = f"{found.days_left_out:,} more are only in the sums, since the plan is so long"
        return [*lines, f"  --json has {count(len(days), 'day')}; {left_out}."]
    return lines + _LIMIT._replace(rows=_DAYS_SHOWN).left_out(len(days), "days")
