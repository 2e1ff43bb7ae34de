"""Violations: all of a few, and a summary of many."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import reknit
from reknit._internal import plainly
from reknit_worker._render.text import count, printable

_MOST_LISTED = 12
_MOST_PLACES = 5
_EXAMPLES_IN_ALL = 8
_KINDS = {
    "overlap": "at the same time as other work",
    "capacity": "over a capacity",
    "setup": "within a setup",
    "downtime": "in downtime or off shift",
    "resource": "on the wrong resource",
    "lag": "out of step with a predecessor",
    "parked": "tied to work without a place",
    "release": "too early or overdue",
    "deadline": "past a deadline",
    "held": "planned although held",
    "route": "on a route that is not taken",
}
_OF_ORDERS = ("lag", "parked", "release", "deadline", "held", "route")


def violations(found: Sequence[reknit.Violation], imported: reknit.Imported, in_full: bool) -> str:
    heading = f"Infeasible, with {count(len(found), 'violation')}:"
    if in_full or len(found) <= _MOST_LISTED:
        return "\n".join([heading, *(f"  {_line(violation, imported)}" for violation in found)])
    groups, activities = defaultdict(list), {activity.id: activity for activity in imported.schedule.activities}
    for violation in found:
        groups[violation.rule].append(violation)
    lines = [heading]
    for rule, own in sorted(groups.items(), key=lambda group: -len(group[1])):
        places = Counter(_place(rule, [activities[name] for name in violation.activities]) for violation in own)
        lines.append(f"  {len(own):,} {_KINDS[rule]}{_spread(places, 'order' if rule in _OF_ORDERS else 'resource')}")
        lines += [f"    {_line(v, imported)}" for v in own[: max(1, min(3, _EXAMPLES_IN_ALL // len(groups)))]]
    return "\n".join([*lines, "With --all, each one is listed."])


def _line(violation: reknit.Violation, imported: reknit.Imported) -> str:
    numbers = [str(imported.rows[name]) for name in violation.activities if name in imported.rows]
    place = f"row{'s' * (len(numbers) > 1)} {' and '.join(numbers)}: " if numbers else ""
    return place + printable(plainly(violation.message, imported.schedule))


def _place(rule: str, involved: list[reknit.Activity]) -> str | None:
    """Return the order, or the resource if only one can be meant."""
    if rule in _OF_ORDERS:
        return involved[-1].order
    shared = set.intersection(*({a.resource, *(need.resource for need in a.needs)} for a in involved))
    return shared.pop() if len(shared) == 1 else None


def _spread(places: Counter[str | None], kind: str) -> str:
    if None in places:
        return ":"
    most = ", ".join(f"{printable(name or '')} ({number:,})" for name, number in places.most_common(_MOST_PLACES))
    rest = ", ..." if len(places) > _MOST_PLACES else ""
    return f", {'in' if kind == 'order' else 'on'} {count(len(places), kind)}: {most}{rest}"
