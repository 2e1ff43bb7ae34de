"""The reasons for parking, in a planner's words."""

from reknit._board.board import Board
from reknit._exact.lag_graph import needed_by
from reknit._explain import words
from reknit._explain.evidence import Evidence
from reknit._explain.long_work import outlasts_every_shift
from reknit._explain.shortages import all_it_needs, no_common_time, too_few_units
from reknit._model.choices import named_by
from reknit._model.downtime import ticks_per_year
from reknit._model.outcome import Parked, Reason
from reknit._model.parts import Downtime, Overtime, is_partial
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.constants import LAST_TIME

# A message names only a few limits, so a large group is not searched for more.
_LARGE_GROUP = 50
_DEPENDENTS = ". Parked with "


class Reasons:
    """Each public method words one kind of case; `group` is what is parked for it, dependents included."""

    def __init__(self, problem: Problem, evidence: Evidence) -> None:
        self._causes: dict[tuple[str, ...], list[int]] = {}
        self._problem, self._say = problem, evidence
        self._schedule = problem.plant.schedule

    def out_of_bounds(self, a: int, group: list[int]) -> Parked:
        """The activity's earliest place breaks a bound, or there is none."""
        problem, name = self._problem, self._say.name(a)
        start, end = self._say.soonest(a)
        least = start if start <= LAST_TIME else problem.low[points.start(a)]
        if problem.plant.last_start < least <= LAST_TIME:
            return self._too_far(a, group, least)
        if end > LAST_TIME and not problem.pinned[a]:
            parked = self._no_crew(a, group) if problem.crewed[a] else self._no_resource(a, group)
            if not problem.has_pin(a):
                return parked
            return parked.model_copy(update={"reason": "pin", "message": f"{self._say.pin(a)}; {parked.message}"})
        expired = list(self._say.expired_lags(a))
        cannot = f"it cannot end before {self._say.when(end)}"
        reason: Reason
        if problem.pinned[a] and (start > problem.old_start[a] or end > LAST_TIME):
            reason, rule = "pin", self._say.pin(a)
            cannot = (
                "that place no longer holds" if end > LAST_TIME else f"it cannot start before {self._say.when(start)}"
            )
        elif expired:
            constraint = self._schedule.constraints[expired[0]]
            point = problem.plant.lags.target[expired[0]]
            reason, rule = (
                "expired_lag",
                f"{words.lag(constraint)}, so by {self._say.when(self._say.expiry(expired[0]))}",
            )
            cannot = cannot if points.is_end(point) else f"it cannot start before {self._say.when(start)}"
        else:
            reason, rule = "deadline", self._say.deadline(a) or f"{name} has no time left"
        proven = min(problem.high[points.start(a)], problem.high[points.end(a)]) < problem.calendars.horizon
        return self._parked(group, [a], reason, proven, f"{rule}, but {cannot}{_because(self._say.hindrances(a))}")

    def held(self, order: str, own: list[int], group: list[int]) -> Parked:
        return self._parked(group, own, "held", True, f"the order {order} is held")

    def contradictory(self, cycle: list[int], constraints: list[int], group: list[int]) -> Parked:
        names = [self._say.name(a) for a in cycle]
        path = " -> ".join([*names, names[0]]) if len(names) <= 12 else words.series(names)
        lags = [words.lag(self._schedule.constraints[c]) for c in constraints]
        message = f"the lags and durations in the cycle {path} contradict each other{_because(lags, 12)}"
        return self._parked(group, cycle, "contradictory_lags", True, message)

    def does_not_fit(self, block: list[int], needed: list[int], group: list[int]) -> Parked:
        problem = self._problem
        resources = self._say.resources(needed)
        on_shifts = any(map(self._say.is_on_shifts, resources))
        proven = not on_shifts or all(problem.high[points.end(a)] < problem.calendars.horizon for a in needed)
        subject = self._say.names(sorted(needed)) + (" cannot all fit" if len(needed) > 1 else " cannot fit")
        within = "" if proven else " within a year of shifts"
        message = f"{subject} on {self._say.resource_names(resources)}{within}{_because(self._say.limits(needed))}"
        return self._parked(group, block, "pin" if problem.has_pin(block[0]) else "does_not_fit", proven, message)

    def tied_elsewhere(self, a: int, ties: list[int], group: list[int]) -> Parked:
        usable = words.series(self._schedule.activities[a].resources, "or")
        message = f"{self._say.name(a)} can only run on {usable}{_because(self._say.ties_to_history(ties))}"
        return self._parked(group, [a], "no_resource", True, message)

    def no_route(self, c: int, group: list[int], known: list[Parked]) -> Parked:
        """`known` has the reasons for the doomed work on the choice's routes."""
        choices, clauses, causes = self._problem.plant.choices, [], []
        for o in self._problem.routes.allowed_in(c):
            route = choices.models[c].options[o - choices.first[c]]
            own = [parked for parked in known if not set(parked.activities).isdisjoint(route.activities)]
            clauses.append(f"on {route.id}, {cause_alone(own[0])}")
            causes += own
        message = f"every route of {choices.models[c].id} is barred, and {self._say.names(sorted(group))} must wait"
        return self._parked(group, group, causes[0].reason, all(p.proven for p in causes), message + _because(clauses))

    def not_found(self, group: list[int]) -> Parked:
        limits = self._say.limits(
            needed_by(self._problem, group) if len(group) < _LARGE_GROUP else group[:_LARGE_GROUP]
        )
        message = f"no place beside the other work was found for {self._say.names(group)} in time, though one may exist"
        return self._parked(group, group, "not_found", False, message + _because(limits))

    def _too_far(self, a: int, group: list[int], start: int) -> Parked:
        message = f"{self._say.name(a)} cannot start before {self._say.when(start)}, and no plan reaches that far"
        return self._parked(group, [a], "does_not_fit", True, message + _because(self._say.hindrances(a)))

    def _for_good(self, r: int) -> list[str]:
        """Name the outages of a resource that outlast any plan."""
        last = self._problem.plant.last_start
        lasting = ((name, down) for name, down in self._say.downtime(r) if down.end is None or down.end > last)
        return [words.outage(self._schedule, name, down) for name, down in lasting]

    def _no_resource(self, a: int, group: list[int]) -> Parked:
        problem, name = self._problem, self._say.name(a)
        resources = self._say.resources([a])
        clauses = []
        for r in resources:
            resource = self._schedule.resources[r]
            in_shifts = f"no shift on {resource.id} has room for it"
            clauses += self._for_good(r) or [in_shifts if self._say.is_on_shifts(r) else "time runs out"]
        last_chance = max((problem.calendars.windows(r) or [(LAST_TIME, 0)])[-1][0] for r in resources)
        if problem.now < last_chance < problem.calendars.horizon and any(map(self._for_good, resources)):
            clauses += [f"{name} cannot be done before that", *self._say.hindrances(a)]
        clauses += self._could_pause(a, resources) + self._say.ties_to_history(problem.vessels.ties_to_history(a))
        message = f"{name} can only run on {self._say.resource_names(resources, 'or')}{_because(clauses)}"
        return self._parked(group, [a], "no_resource", all(self._saw_enough(a, r) for r in resources), message)

    def _no_crew(self, a: int, group: list[int]) -> Parked:
        problem, name = self._problem, self._say.name(a)
        if shortage := too_few_units(problem, a):
            return self._parked(group, [a], "no_resource", True, shortage)
        groups, resources = [problem.candidates(h) for h in problem.holds_of(a)], self._say.resources([a])
        lost = [outage for r in resources for outage in self._for_good(r)]
        apart = no_common_time(problem, a)
        clauses = [*filter(None, [apart]), *lost] or ["not enough of them are ever available together for long enough"]
        clauses += self._could_pause(a, resources)
        gone = any(all(self._is_gone(r) for r in group) for group in groups)
        regular = not any(map(self._say.is_on_shifts, resources)) or (
            (bool(apart) or not problem.pausing[a]) and all(self._saw_a_regular_year(a, r) for r in resources)
        )
        message = f"{name} needs {all_it_needs(problem, a)}{_because(clauses)}"
        return self._parked(group, [a], "no_resource", gone or regular, message)

    def _could_pause(self, a: int, resources: list[int]) -> list[str]:
        return [words.COULD_PAUSE] if any(outlasts_every_shift(self._problem.plant, a, r) for r in resources) else []

    def _saw_enough(self, a: int, r: int) -> bool:
        """Shifts are laid out only up to a horizon: could a place lie beyond it?"""
        if not self._say.is_on_shifts(r) or self._is_gone(r):
            return True
        return not self._problem.pausing[a] and self._saw_a_regular_year(a, r)

    def _is_gone(self, r: int) -> bool:
        resource, horizon = self._schedule.resources[r], self._problem.calendars.horizon
        whole = [down for down in resource.unavailable if not is_partial(down.units, resource)]
        last = self._problem.plant.last_start
        return any((down.end is None or down.end > last) and down.start <= horizon for down in whole)

    def _saw_a_regular_year(self, a: int, r: int) -> bool:
        problem, resource = self._problem, self._schedule.resources[r]
        exceptions: list[Downtime | Overtime] = [*(down for _, down in self._say.downtime(r)), *resource.overtime]
        irregular = max([problem.low[points.start(a)], problem.ready[r], *(d.end or 0 for d in exceptions)])
        return irregular + ticks_per_year(self._schedule) <= problem.calendars.horizon

    def on_its_routes(self, parked: list[Parked], board: Board) -> list[Parked]:
        """Leave out the work that is spare on a board, and say why other work cannot take another route."""
        plant, found = board.problem.plant, []
        index, component = plant.activities.index, board.problem.component
        # An algorithm that keeps the routes has proven nothing about the others.
        choices = plant.choices.models if board.problem.terms.keeps_routes else ()
        kept = {component[index[name]] for choice in choices for name in named_by(choice)}
        for group in parked:
            if used := [a for name in group.activities if not board.spare[a := index[name]]]:
                proven = group.proven and (group.reason == "held" or kept.isdisjoint(component[a] for a in used))
                causes = self._causes[tuple(group.activities)]
                own = self._parked(used, causes, group.reason, proven, cause_alone(group))
                found.append(own.model_copy(update={"message": own.message + _why_no_other_route(board.problem, used)}))
        return found

    def _parked(self, group: list[int], causes: list[int], reason: Reason, proven: bool, message: str) -> Parked:
        dependents = sorted(set(group) - set(causes))
        if dependents:
            those = "it" if len(causes) == 1 else "them"
            message += f"{_DEPENDENTS}{those}, by their lags: {self._say.names(dependents)}"
        names = [self._say.name(a) for a in sorted(group)]
        self._causes[tuple(names)] = causes
        return Parked(activities=names, reason=reason, proven=proven, message=message)


def _why_no_other_route(problem: Problem, group: list[int]) -> str:
    choices, activities = problem.plant.choices, problem.plant.schedule.activities
    for o in (o for a in group for o in choices.routes_with(a) if not problem.routes.is_open[choices.choice[o]]):
        choice = choices.models[choices.choice[o]]
        for a in choices.activities_of(o):
            is_its_own = any(activities[a].id not in route.activities for route in choice.options)
            if is_its_own and (problem.started[a] or problem.pin_kind[a]):
                fact = "has started" if problem.started[a] else "is pinned"
                return f". {choice.id} keeps its route, since {activities[a].id} {fact}"
    return ""


def cause_alone(parked: Parked) -> str:
    """Return the message without the work that is parked along, for a refusal, after which nothing is parked."""
    return parked.message.rpartition(_DEPENDENTS)[0] or parked.message


def _because(clauses: list[str], most: int = 8) -> str:
    return ": " + "; ".join(list(dict.fromkeys(clauses))[:most]) if clauses else ""
