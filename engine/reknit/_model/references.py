"""Duplicate ids, references to things that do not exist, and parts that contradict what they refer to."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from reknit._model.choices import Choice, choice_faults
from reknit._model.parts import Activity, Constraint, Order, Resource, Setup, capacity_of, teams_of
from reknit._model.progress import Progress
from reknit._model.schedule_fields import ScheduleFields
from reknit._model.shifts import Calendar
from reknit._model.wall_clock import when


def reference_faults(schedule: ScheduleFields) -> list[str]:
    orders, activities = {order.id for order in schedule.orders}, {activity.id for activity in schedule.activities}
    return [
        *duplicate_ids("calendars", schedule.calendars),
        *duplicate_ids("resources", schedule.resources),
        *duplicate_ids("orders", schedule.orders),
        *duplicate_ids("activities", schedule.activities),
        *_resource_faults(schedule),
        *_team_faults(schedule.resources),
        *activity_faults("activities", schedule.activities, schedule.resources, orders),
        *constraint_faults("constraints", schedule.constraints, activities),
        *duplicate_ids("choices", schedule.choices),
        *choice_faults("choices", schedule.choices, activities),
    ]


def duplicate_ids(
    place: str, items: Sequence[Activity | Calendar | Choice | Order | Resource], taken: Iterable[str] = ()
) -> Iterator[str]:
    seen = set(taken)
    for i, item in enumerate(items):
        if item.id in seen:
            yield f"{place}[{i}].id: duplicate id {item.id!r}"
        seen.add(item.id)


def activity_faults(
    place: str, activities: Sequence[Activity], plant: Sequence[Resource], orders: Container[str]
) -> Iterator[str]:
    capacities = {resource.id: capacity_of(resource) for resource in plant}
    resources, teams = set(capacities), teams_of(plant)
    for i, activity in enumerate(activities):
        if activity.order is not None and activity.order not in orders:
            yield f"{place}[{i}].order: unknown order {activity.order!r}"
        if activity.resource is not None and activity.resource not in resources:
            yield f"{place}[{i}].resource: unknown resource {activity.resource!r}"
        for field, names in (("resources", activity.resources), ("durations", activity.durations)):
            if not resources.issuperset(names):
                yield f"{place}[{i}].{field}: unknown resource {min(set(names) - resources)!r}"
        if activity.costs and not resources.issuperset(activity.costs):
            yield f"{place}[{i}].costs: unknown resource {min(activity.costs.keys() - resources)!r}"
        if activity.needs:
            yield from _need_faults(f"{place}[{i}]", activity, capacities)
        if teams:
            yield from _member_faults(f"{place}[{i}]", activity, teams)
        if activity.progress is not None and (activity.progress.crews or activity.progress.interrupted):
            yield from _progress_faults(f"{place}[{i}].progress", activity.progress, len(activity.needs), resources)


def constraint_faults(place: str, constraints: Sequence[Constraint], activities: Container[str]) -> Iterator[str]:
    for i, constraint in enumerate(constraints):
        if constraint.predecessor not in activities:
            yield f"{place}[{i}].predecessor: unknown activity {constraint.predecessor!r}"
        if constraint.successor not in activities:
            yield f"{place}[{i}].successor: unknown activity {constraint.successor!r}"


def _need_faults(place: str, activity: Activity, capacities: dict[str, int]) -> Iterator[str]:
    unavoidable: dict[str, list[int]] = defaultdict(list)
    if len(set(activity.resources)) == 1:
        unavoidable[activity.resources[0]].append(activity.units)
    for k, need in enumerate(activity.needs):
        if unknown := [name for name in need.resources if name not in capacities]:
            yield f"{place}.needs[{k}].resources: unknown resource {unknown[0]!r}"
        elif need.resource is not None and need.resource not in capacities:
            yield f"{place}.needs[{k}].resource: unknown resource {need.resource!r}"
        elif len(set(need.resources)) == 1 and need.duration != 0:
            name = need.resources[0]
            unavoidable[name].append(need.units)
            if len(held := unavoidable[name]) > 1 and sum(held) > capacities[name]:
                yield (
                    f"{place}.needs[{k}]: {activity.id!r} needs {name!r} {len(held)} times at once,"
                    f" {sum(held)} units in all, but its capacity is {capacities[name]}"
                )


def _progress_faults(place: str, progress: Progress, needs: int, resources: set[str]) -> Iterator[str]:
    runs = [progress.interrupted] if progress.interrupted else []
    crews = [*(crew.needs for crew in progress.crews), *(run.needs for run in runs)]
    if unknown := {run.resource for run in runs}.union(*crews) - resources:
        yield f"{place}: unknown resource {min(unknown)!r}"
    if any(len(crew) != needs for crew in crews):
        yield f"{place}: each `needs` must name one resource for each of the activity's {needs} needs"


def _member_faults(place: str, activity: Activity, teams: dict[str, str]) -> Iterator[str]:
    """A team's load has to count the members who are held by name, or its work could be left with no one."""
    claims = [(activity.resources, activity.units, None), *((n.resources, n.units, n.duration) for n in activity.needs)]
    counted, wanted = Counter[str](), defaultdict(list)
    for names, units, duration in claims:
        if len(set(names)) == 1 and duration is None:
            counted[names[0]] += units
        for team, member in {teams[name]: name for name in names if name in teams}.items():
            wanted[team].append(member)
    for team, members in wanted.items():
        if len(members) > counted[team]:
            yield (
                f"{place}: {activity.id!r} may hold {members[-1]!r}, who is in the team {team!r}. Name the team"
                f" instead, or also give it a need for {len(members)} of the team, without a `duration`"
            )


def _team_faults(resources: Sequence[Resource]) -> Iterator[str]:
    by_id, taken = {resource.id: resource for resource in resources}, dict[str, str]()
    for i, team in enumerate(resources):
        for name in team.members:
            if name not in by_id:
                yield f"resources[{i}].members: unknown resource {name!r}"
            elif by_id[name].members or by_id[name].capacity != 1:
                yield f"resources[{i}].members: a member is one person, but {name!r} is a team or has a capacity"
            elif name in taken:
                yield f"resources[{i}].members: {name!r} is in the team {taken[name]!r} already"
            taken[name] = team.id


def _era_faults(place: str, resource: Resource, schedule: ScheduleFields) -> Iterator[str]:
    for k, era in enumerate(resource.former):
        if era.until > schedule.now or (k and era.until <= resource.former[k - 1].until):
            yield f"{place}[{k}].until: should be after the one before it, and no later than now"
        if era.calendar is not None and all(own.id != era.calendar.id for own in schedule.calendars):
            yield f"{place}[{k}].calendar.id: unknown calendar {era.calendar.id!r}"
        if era.members and (unknown := set(era.members) - {own.id for own in schedule.resources}):
            yield f"{place}[{k}].members: unknown resource {min(unknown)!r}"


def _resource_faults(schedule: ScheduleFields) -> Iterator[str]:
    calendars = {calendar.id for calendar in schedule.calendars}
    if calendars and schedule.origin is None:
        yield "calendars: weekly shifts need the schedule's `origin`"
    for i, resource in enumerate(schedule.resources):
        if resource.calendar is not None and resource.calendar not in calendars:
            yield f"resources[{i}].calendar: unknown calendar {resource.calendar!r}"
        yield from _era_faults(f"resources[{i}].former", resource, schedule)
        if resource.aborted is not None and resource.aborted.at > schedule.now:
            at, now = when(schedule, resource.aborted.at), when(schedule, schedule.now)
            yield f"resources[{i}].aborted.at: {at} is after now ({now})"
        if resource.setups and resource.capacity != 1:
            yield (
                f"resources[{i}].setups: only a resource of capacity 1 has setups,"
                f" and the capacity of {resource.id!r} is {resource.capacity}"
            )
        rows: dict[tuple[str | None, str | None], Setup] = {}
        for k, setup in enumerate(resource.setups):
            if rows.setdefault((setup.before, setup.after), setup) != setup:
                before, after = (repr(family) if family else "any family" for family in (setup.before, setup.after))
                yield f"resources[{i}].setups[{k}]: a second duration for {before} to {after}"
