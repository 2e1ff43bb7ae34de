"""A row with a start may leave open which of several machines or people it has. It gets the first that is free."""

from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate

from reknit._files.plain import Document, holds_of
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.speeds import Speeds
from reknit._files.tables.applying.table import Table
from reknit._support.constants import NEVER


def assign_resources(table: Table, speeds: Speeds, operations: list[Operation]) -> None:
    placed = [operation for operation in operations if "start" in operation.activity]
    for hold in (hold for operation in placed for hold in holds_of(operation.activity)):
        hold["resource"] = hold["resource"] or (hold["resources"][0] if len(hold["resources"]) == 1 else None)
    undecided = [o for o in placed if not all(hold["resource"] for hold in holds_of(o.activity))]
    if not undecided:
        return
    for operation in undecided:
        operation.is_open = not operation.activity["resource"]
    if table.exact:
        table.refuse(undecided[0].rows[0], "machine", "a row with a start needs its machine")
    rows = table.some_rows([operation.rows[0] for operation in undecided])
    table.notes.append(f"Where a row has a start and a choice of resources, it got the first that is free: {rows}.")
    bookings = _Bookings([operation.activity for operation in placed], speeds)
    for activity in sorted((operation.activity for operation in undecided), key=lambda activity: activity["start"]):
        for hold in (hold for hold in holds_of(activity) if not hold["resource"]):
            bookings.choose(activity, hold)


class _Bookings:
    def __init__(self, activities: list[Document], speeds: Speeds) -> None:
        self._speeds = speeds
        runs = defaultdict(list)
        for activity in activities:
            for hold in holds_of(activity):
                runs[hold["resource"]].append((activity["start"], self._end(activity, activity["resource"])))
        self._starts = {name: sorted(start for start, _ in own) for name, own in runs.items()}
        self._busy_until = {name: list(accumulate((end for _, end in sorted(own)), max)) for name, own in runs.items()}
        self._chosen_until: dict[str, int] = {}

    def choose(self, activity: Document, hold: Document) -> None:
        """The activities must come in the order of their starts."""
        ends = {name: self._end(activity, activity["resource"] or name) for name in hold["resources"]}
        free = (name for name, end in ends.items() if self._is_free(name, activity["start"], end))
        name = hold["resource"] = next(free, hold["resources"][0])
        self._chosen_until[name] = max(ends[name], self._chosen_until.get(name, -NEVER))

    def _is_free(self, name: str, start: int, end: int) -> bool:
        k = bisect_left(self._starts.get(name, ()), end)
        return max(self._busy_until[name][k - 1] if k else -NEVER, self._chosen_until.get(name, -NEVER)) <= start

    def _end(self, activity: Document, machine: str | None) -> int:
        return int(activity["start"] + self._speeds.work_on(activity, machine))
