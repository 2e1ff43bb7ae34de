"""The choices that a plan's rows make, by the routes that they name."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.plain import Document
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling.statuses import status_of


@dataclass(eq=False)
class Fork:
    """The routes of which an order takes one, and their operations. With only one route, it is no choice."""

    id: str
    routes: list[str]
    operations: list[Operation]


class Routes:
    """`orders` has the operations of each order that names a route, in their sequence."""

    def __init__(self, table: Table, orders: dict[str, list[Operation]], gone: set[int]) -> None:
        self._table, self._gone = table, gone
        self._names = table.evened("choice") if orders else []
        self.forks = [fork for order, steps in orders.items() for fork in self._forks(order, steps)]
        self._fork_of = {o.rows[0]: fork for fork in self.forks if fork.routes[1:] for o in fork.operations}

    def __bool__(self) -> bool:
        return bool(self._fork_of)

    def fork_of(self, operation: Operation) -> Fork | None:
        return self._fork_of.get(operation.rows[0])

    def go_together(self, one: Operation, other: Operation) -> bool:
        fork = self.fork_of(one)
        return fork is None or fork is not self.fork_of(other) or not set(one.routes).isdisjoint(other.routes)

    def neighbours(self, steps: list[Operation]) -> Iterator[tuple[int, int, bool]]:
        """Give the positions of each two that some routes put next to each other, and whether all routes do."""
        for k, earlier in enumerate(steps):
            passed, between = defaultdict[Fork, set[str]](set), list[Operation]()
            for n in range(k + 1, len(steps)):
                if not self.go_together(earlier, later := steps[n]):
                    continue
                if (fork := self.fork_of(later)) is None or not passed[fork].issuperset(self._open(earlier, later)):
                    yield k, n, not any(self.go_together(other, later) for other in between)
                if fork is None:
                    break
                between.append(later)
                passed[fork].update(later.routes)
                if passed[fork].issuperset(earlier.routes if self.fork_of(earlier) is fork else fork.routes):
                    break

    def choices(self, timing: Timing, reported: set[str]) -> list[Document]:
        """The `reported` activities have begun at no known time."""
        costs = self._table.values("route_cost", timing.cost_reader(self._table, "route_cost"))
        priced = {i for fork in self.forks for o in fork.operations if len(o.routes) == 1 for i in o.rows}
        for i in (i for i, cost in enumerate(costs) if cost and i not in priced):
            self._table.refuse(i, "route_cost", "only a row of one route can have its cost")
        choices = [
            {"id": fork.id, "chosen": self._chosen(fork, reported)}
            | {"options": [self._option(fork, route, costs) for route in fork.routes]}
            for fork in self.forks
        ]
        if real := [fork for fork in self.forks if fork.routes[1:]]:
            listed = series([f"{fork.id} ({' or '.join(fork.routes)})" for fork in real])
            self._table.notes.append(f"Only one route of each choice is made, and the others are spare: {listed}.")
        return choices

    def _open(self, earlier: Operation, later: Operation) -> set[str]:
        is_shared = self.fork_of(earlier) is self.fork_of(later)
        return set(later.routes).intersection(earlier.routes if is_shared else later.routes)

    def _forks(self, order: str, steps: list[Operation]) -> Iterator[Fork]:
        groups = self._groups(steps)
        for name, operations in groups.items():
            if len({route for o in operations for route in o.routes}) == 1:
                self._doubt_a_lone_route(operations, steps)
            elif len(operations) == len(steps):
                self._doubt_a_part(operations)
            # A route that is done at no known time has no rows left, but it is the one that was taken.
            kept = sorted((o for o in operations if o.rows[0] not in self._gone or self._is_done(o)), key=_first_row)
            if any(o.rows[0] not in self._gone for o in kept):
                yield Fork(f"{order}.{name}", list(dict.fromkeys(route for o in kept for route in o.routes)), kept)

    def _groups(self, steps: list[Operation]) -> dict[str, list[Operation]]:
        """Unless the rows name their choice, routes belong to one if no common step stands between them somewhere."""
        names, groups = self._names, defaultdict[str, list[Operation]](list)
        rivals: list[set[str]] = []
        for is_open, run in groupby(steps, lambda o: bool(o.routes) and not names[o.rows[0]]):
            if is_open:
                routes = {route for operation in run for route in operation.routes}
                met = [own for own in rivals if own & routes]
                rivals = [own for own in rivals if own not in met] + [routes.union(*met)]
        numbers: dict[int, int] = {}
        for operation in steps:
            if name := names[operation.rows[0]]:
                if not operation.routes:
                    self._table.refuse(operation.rows[0], "route", "this is missing, though the row names a choice")
                groups[name].append(operation)
            elif operation.routes:
                k = next(k for k, own in enumerate(rivals) if operation.routes[0] in own)
                number = numbers.setdefault(k, len(numbers) + 1)
                groups["route" if number == 1 else f"route {number}"].append(operation)
        return groups

    def _doubt_a_lone_route(self, operations: list[Operation], steps: list[Operation]) -> None:
        table, common = self._table, {o.step for o in steps if not o.routes}
        advice = "name the route of the rows that it replaces, too"
        for o in (o for o in operations if o.step and o.step in common):
            table.refuse(o.rows[0], "route", f"{o.routes[0][:60]!r} has a step that is common to all routes; {advice}")
        if common and not table.known:
            said = f"A route with no other beside it is always made, as {operations[0].routes[0][:60]!r} is"
            table.notes.append(Caution(f"{said}. If it is an alternative, {advice}."))

    def _doubt_a_part(self, operations: list[Operation]) -> None:
        """A route with only the step 20, beside one with 10, 20 and 30, may be meant to replace just that step."""
        steps = defaultdict[str, set[str]](set)
        for operation in operations:
            for route in operation.routes:
                steps[route].add(operation.step)
        first = operations[0]
        for route, own in steps.items() if not self._table.known else ():
            if first.step not in own and own < steps[first.routes[0]]:
                said = f"The route {route[:60]!r} replaces all the steps of {first.routes[0][:60]!r}"
                advice = f"If it replaces only some, leave {self._table.title('route')!r} empty in the others"
                self._table.notes.append(Caution(f"{said}. {advice}."))

    def _is_done(self, operation: Operation) -> bool:
        return status_of(self._table.texts("status")[operation.rows[0]]) == "done"

    def _option(self, fork: Fork, route: str, costs: list[int | None]) -> Document:
        own = [o for o in fork.operations if route in o.routes]
        option: Document = {"id": route, "activities": [o.activity["id"] for o in own if o.rows[0] not in self._gone]}
        for i in (i for operation in own for i in operation.rows if costs[i]):
            if option.setdefault("cost", costs[i]) != costs[i]:
                cause = f"an earlier row gives {route[:60]!r} another; give the cost of the whole route, once"
                self._table.refuse(i, "route_cost", cause)
        return option

    def _chosen(self, fork: Fork, reported: set[str]) -> str | None:
        """The planned times of an export count for nothing, so there they may contradict each other."""

        def has_begun(o: Operation) -> bool:
            return "state" in o.activity or o.activity["id"] in reported or o.rows[0] in self._gone

        taken = [o for o in fork.operations if has_begun(o) or "start" in o.activity]
        taken.sort(key=lambda operation: not has_begun(operation))
        routes = fork.routes if taken else []
        for operation in taken:
            fitting = [route for route in routes if route in operation.routes]
            if not fitting and not self._table.known:
                other = next((o for o in taken if routes[0] in o.routes and o.routes != operation.routes), taken[0])
                both = f"this is planned, and so is {routes[0][:60]!r} in {self._table.some_rows(other.rows[:1])}"
                self._table.refuse(operation.rows[0], "route", f"{both}; clear the times of the route not taken")
            routes = fitting or routes
        return min(routes, key=lambda route: sum(route in o.routes for o in fork.operations), default=None)


def _first_row(operation: Operation) -> int:
    return operation.rows[0]
