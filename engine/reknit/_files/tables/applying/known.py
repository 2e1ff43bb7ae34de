"""The schedule that a table is an export of. What it knows takes the place of guesses from one night's rows."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import chain

from reknit._files.tables.spelling.cells import loosely
from reknit._model.baseline import ARCHIVED, LACKING, NO_BASELINE, Entry
from reknit._model.choices import named_by
from reknit._model.downtime import zone_of
from reknit._model.modes import modes_of
from reknit._model.parts import BREAKDOWN, Activity, Constraint, progress_of
from reknit._model.quantities import joins_remakes, step_of
from reknit._model.schedule import Schedule
from reknit._time.clock import UNIT_SECONDS, TimeUnit

Pair = tuple[str, str]


class Known:
    """Another system knows only steps. `runs` has the activities of each, and `steps` the first of those.

    `as_said` has each activity with the size that the exports last gave it, and so does `steps`. `as_planned` has
    what events have made of that since.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.zone, self.tick = schedule, zone_of(schedule), UNIT_SECONDS[schedule.time_unit]
        self.resources = {resource.id: resource for resource in schedule.resources}
        self.calendars = {calendar.id: calendar for calendar in schedule.calendars}
        self.runs: dict[str, list[Activity]] = {}
        for activity in schedule.activities:
            self.runs.setdefault(step_of(activity), []).append(activity)
        baseline, self.as_planned = schedule.baseline or NO_BASELINE, {a.id: a for a in schedule.activities}
        self.as_said = self.as_planned | {
            name: _as_last_said(self.as_planned[name], baseline.activities[name])
            for name in baseline.activities.keys() & self.as_planned.keys()
        }
        self.steps = {name: self.as_said[runs[0].id] for name, runs in self.runs.items()}
        self.later_runs = {run.id for runs in self.runs.values() for run in runs[1:]}
        self.archived, self.dropped = (baseline.marked("activities", mark) for mark in (ARCHIVED, LACKING))

    @cached_property
    def links(self) -> dict[Pair, list[Constraint]]:
        """Return the constraints by the steps that they join. Those among remakes are the floor's own."""
        links = defaultdict[Pair, list[Constraint]](list)
        for link in self.schedule.constraints:
            first, second = (step_of(self.as_planned[name]) for name in (link.predecessor, link.successor))
            if first != second and not joins_remakes(link, self.as_planned):
                links[first, second].append(link)
        return dict(links)

    @cached_property
    def ranks(self) -> dict[str, int]:
        """Number the steps so that each comes after those of its order that it waits for."""
        earlier = defaultdict[str, list[str]](list)
        for first, second in self.links:
            if self.steps[first].order == self.steps[second].order:
                earlier[second].append(first)
        ranks, seen = dict[str, int](), set[str]()
        waiting = [(name, False) for name in reversed(self.steps)]
        while waiting:
            name, is_ready = waiting.pop()
            if is_ready:
                ranks[name] = len(ranks)
            elif name not in seen:
                seen.add(name)
                waiting += [(name, True), *((first, False) for first in reversed(earlier.get(name, ())))]
        return ranks

    @cached_property
    def machines(self) -> set[str]:
        in_use = {name for activity in self.schedule.activities for name in activity.resources}
        return in_use | {resource.id for resource in self.schedule.resources if resource.setups}

    @cached_property
    def families(self) -> set[str]:
        setups = (setup for resource in self.schedule.resources for setup in resource.setups)
        named = {family for setup in setups for family in (setup.before, setup.after)}
        return set(filter(None, named | {activity.family for activity in self.schedule.activities}))

    @cached_property
    def routes(self) -> set[str]:
        """The modes of a step are no routes that a table would name."""
        return {route.id for choice in self.schedule.choices if not modes_of(choice) for route in choice.options}

    @cached_property
    def on_a_route(self) -> set[str]:
        return set[str]().union(*map(named_by, self.schedule.choices))

    def unit_of(self, lengths: list[float]) -> TimeUnit:
        """Plain numbers count in the schedule's unit. But an import makes seconds of minutes that have fractions."""
        durations = {step.duration for step in self.steps.values()}
        as_seconds, as_minutes = (sum(round(length * size) in durations for length in lengths) for size in (1, 60))
        return "minute" if self.tick == 1 and as_minutes > as_seconds else self.schedule.time_unit

    def uses(self, feature: str) -> bool:
        """Tell whether the schedule has what such a column or table gives. It is then no misreading."""
        schedule, activities = self.schedule, self.schedule.activities
        signs = {
            ("shifts", "holidays"): schedule.calendars,
            ("downtime",): (down.reason != BREAKDOWN for own in schedule.resources for down in own.unavailable),
            ("setups", "family"): (resource.setups for resource in schedule.resources),
            ("operator", "tool"): (activity.needs for activity in activities),
            ("actual_start", "actual_end", "status"): [schedule.tracking == "reported"],
            ("release",): chain((o.release for o in schedule.orders), (a.release for a in activities)),
            ("deadline",): (order.deadline is not None for order in schedule.orders),
            ("min_wait", "max_wait"): ((link.min, link.max) != (0, None) for link in schedule.constraints),
            ("blocking",): (link.blocking for link in schedule.constraints),
            ("same_resource",): (link.same_resource for link in schedule.constraints),
        }
        return any(any(found) for features, found in signs.items() if feature in features)

    def has_lost_its_rest(self, name: str) -> bool:
        """Its lags went with that rest, when an export lacked the step."""
        runs = self.runs.get(name, [])
        return any(progress_of(run).rest not in (None, *(own.id for own in runs)) for run in runs)

    def has_had(self, name: str) -> bool:
        return name in self.as_planned or name in self.archived

    def spelling(self, field: str, names: Iterable[str]) -> dict[str, str]:
        """Map the names that the schedule has, or has just one look-alike of, to its own spelling."""
        orders = (order.id for order in self.schedule.orders)
        choices = (choice.id for choice in self.schedule.choices)
        others: dict[str, Iterable[str]] = {"order": orders, "route": self.routes, "choice": choices}
        own = set(self.families if field == "family" else others.get(field, self.resources))
        counts, alike = Counter(map(loosely, own)), {loosely(name): name for name in own}
        return {n: n if n in own else alike[loosely(n)] for n in names if n in own or counts[loosely(n)] == 1}


def _as_last_said(step: Activity, entry: Entry) -> Activity:
    """A baseline is stored as plain JSON, which anybody may have edited."""
    size = {field: entry.get(field, getattr(step, field)) for field in ("duration", "durations", "quantity")}
    if not isinstance(size["durations"], dict):
        return step
    numbers = size["duration"], *size["durations"].values(), size["quantity"] or 0
    return step.model_copy(update=size) if all(isinstance(number, int) for number in numbers) else step
