"""CP-SAT on a repair with routes or vessels, by `balanced`. The model is built from plain documents.

It knows what the generated cases use: lags from end to start, unstarted work that never pauses, needs with one
candidate, and setups that keep the triangle inequality. `solve` checks each answer against all the rules.
"""

import copy
from collections import defaultdict
from itertools import combinations
from time import perf_counter
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

import reknit
from benchmarks.cases import Case
from benchmarks.plants import Document
from tests.support import oracle

Score = tuple[int, int, int]
"""The parked activities, the hot order's lateness, and `balanced`."""


def score(case: Case, schedule: reknit.Schedule) -> Score:
    before, after = case.schedule.model_dump(), schedule.model_dump()
    old, spare = {a["id"]: a for a in before["activities"] if a["start"] is not None}, oracle.spare(after)
    placed = [a for a in after["activities"] if a["start"] is not None]
    pairs = [(old[a["id"]], a) for a in placed if a["id"] in old]
    changed = sum((a["start"], oracle.crew_of(a)) != (b["start"], oracle.crew_of(b)) for a, b in pairs)
    balanced = sum(abs(a["start"] - b["start"]) for a, b in pairs) + oracle.price(after)
    balanced += _change_cost(before) * (changed + len(oracle.rerouted(before, after)))
    due = {order["id"]: order["due"] for order in after["orders"] if order.get("hot")}
    lateness = max([0, *(a["end"] - due[a["order"]] for a in placed if a["order"] in due)])
    return len(after["activities"]) - len(placed) - len(spare), lateness, balanced


def solve(case: Case, first: reknit.Schedule, seconds: float, workers: int, seed: int = 1) -> tuple[Score | None, bool]:
    """Return the best score, and whether it is proven. `first` is a repair: it gives the facts, and is the hint.

    The clock covers building the model, but not completing the hint.
    """
    begun = perf_counter()
    built = RulesModel(case.schedule.model_dump(), first.model_dump())
    seconds -= perf_counter() - begun
    built.hint()
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
    solver.parameters.max_time_in_seconds = max(0.01, seconds)
    status = solver.solve(built.model)
    if status == cp_model.UNKNOWN:
        return None, False
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise SystemExit(f"{case.name}: CP-SAT calls its model {solver.status_name(status)}.")
    answer = reknit.Schedule.model_validate(built.answer(solver))
    if violations := reknit.check(answer):
        raise SystemExit(f"{case.name}: CP-SAT's answer is infeasible: {violations[0].message}")
    found, modelled = score(case, answer), (0, solver.value(built.lateness), solver.value(built.balanced))
    if found > modelled or (status == cp_model.OPTIMAL and found != modelled):
        raise SystemExit(f"{case.name}: CP-SAT's answer scores {found}, but {modelled} in its model.")
    return found, status == cp_model.OPTIMAL


class Stay(NamedTuple):
    """One visit to a resource. Steps that `blocking` and `same_resource` join are one visit."""

    start: Any
    leaves: Any
    uses: dict[str, Any]
    first_family: str | None
    last_family: str | None


class RulesModel:
    def __init__(self, before: Document, after: Document) -> None:
        self.before, self.after, self.model, self.now = before, after, cp_model.CpModel(), after["now"]
        self.activities = {a["id"]: a for a in after["activities"]}
        self.started = {i: a for i, a in self.activities.items() if oracle.has_started(after, a)}
        self.open = {i: a for i, a in self.activities.items() if i not in self.started}
        self.links = [c for c in after["constraints"] if c["successor"] in self.open]
        self.horizon = 2 * max(a["end"] or 0 for a in (*before["activities"], *after["activities"]))
        self._true, self._prices = self.model.new_constant(1), []
        self._add_choices()
        self.start: dict[str, Any] = {i: a["start"] for i, a in self.started.items()}
        self.end: dict[str, Any] = {i: a["end"] for i, a in self.started.items()}
        self.uses = {i: {a["resource"]: self._true} for i, a in self.started.items()}
        for activity in self.open.values():
            self._add_activity(activity)
        self._add_links()
        self._add_resources()
        self._add_objective()

    def hint(self) -> None:
        """CP-SAT often drops a partial hint, so the rest of the variables are filled in by solving with it fixed."""
        fixed, spare = self.model.clone(), oracle.spare(self.after)
        for choice in self.after.get("choices", []):
            fixed.add_bool_or([self.takes[choice["id"]][choice["chosen"]]])
        for i, activity in self.open.items():
            if activity["start"] is not None:
                fixed.add(self.start[i] == activity["start"])
                fixed.add_bool_or([self.uses[i][activity["resource"]]])
            elif i not in spare:
                return
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, 30
        if solver.solve(fixed) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise SystemExit("CP-SAT's model does not admit a feasible repair.")
        for index, value in enumerate(solver.response_proto.solution):
            self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)

    def answer(self, solver: cp_model.CpSolver) -> Document:
        def the_one(literals: dict[str, Any]) -> str | None:
            return next((name for name, literal in literals.items() if solver.boolean_value(literal)), None)

        document = copy.deepcopy(self.after)
        for choice in document.get("choices", []):
            choice["chosen"] = the_one(self.takes[choice["id"]])
        for activity in (a for a in document["activities"] if a["id"] in self.open):
            resource = the_one(self.uses[activity["id"]])
            start = solver.value(self.start[activity["id"]]) if resource else None
            activity |= {"start": start, "end": None, "resource": resource}
            for need in activity.get("needs", []):
                need["resource"] = need["resources"][0] if resource else None
        return document

    def _all(self, literals: list[Any]) -> Any:
        if len(literals) < 2:
            return literals[0] if literals else self._true
        both = self.model.new_bool_var("")
        self.model.add_bool_and(literals).only_enforce_if(both)
        self.model.add_bool_or([both, *(~literal for literal in literals)])
        return both

    def _any(self, literals: list[Any]) -> Any:
        return literals[0] if len(literals) == 1 else ~self._all([~literal for literal in literals])

    def _add_choices(self) -> None:
        model, choices, leave = self.model, self.after.get("choices", []), defaultdict(list)
        self.takes = {c["id"]: {option["id"]: model.new_bool_var("") for option in c["options"]} for c in choices}

        def takes_in(choice: Document, name: str) -> Any:
            return self._any([self.takes[choice["id"]][o["id"]] for o in choice["options"] if name in o["activities"]])

        for choice in choices:
            model.add_exactly_one(self.takes[choice["id"]].values())
            names = sorted(oracle.named_by(choice))
            for name in names:
                leave[name].append(takes_in(choice, name))
            outer = [takes_in(other, names[0]) for other in oracle.outer_choices(choice, choices)]
            for option in (option for option in choice["options"] if option.get("cost")):
                self._prices.append(option["cost"] * self._all([self.takes[choice["id"]][option["id"]], *outer]))
        self.present = {i: self._all(leave[i]) for i in self.activities}
        model.add_bool_and([self.present[i] for i in self.started])
        passed = {c["predecessor"] for c in self.after["constraints"] if c["successor"] in self.started}
        model.add_bool_and([~self.present[i] for i in sorted(passed & oracle.spare(self.before))])

    def _add_activity(self, activity: Document) -> None:
        model, i, names = self.model, activity["id"], activity["resources"]
        self.start[i] = model.new_int_var(self.now, self.horizon, "")
        self.end[i] = self.start[i] + activity["duration"]
        self.uses[i] = {r: model.new_bool_var("") if len(names) > 1 else self.present[i] for r in names}
        if len(names) > 1:
            model.add_exactly_one([~self.present[i], *self.uses[i].values()])

    def _add_links(self) -> None:
        """A blocking step has one successor, and no choice names either."""
        self._next = {c["predecessor"]: c["successor"] for c in self.after["constraints"] if c.get("blocking")}
        self._joined = {}
        for c in self.links:
            first, second = c["predecessor"], c["successor"]
            both = [self.present[first], self.present[second]]
            self.model.add(self.start[second] >= self.end[first] + c["min"]).only_enforce_if(both)
            if c.get("same_resource"):
                for r, uses in self.uses[second].items():
                    self.model.add(uses == self.uses[first].get(r, 0))
                self._joined |= {first: second} if c.get("blocking") and first in self.open else {}

    def _leaves(self, i: str) -> Any:
        return self.start[self._next[i]] if i in self._next else self.end[i]

    def _add_resources(self) -> None:
        stays, intervals, runs = [], defaultdict(list), defaultdict(list)
        for i, activity in self.open.items():
            start = self.start[i]
            for r, uses in self.uses[i].items():
                runs[r].append(self.model.new_optional_fixed_size_interval_var(start, activity["duration"], uses, ""))
                intervals[r] += [] if i in self._next or i in self._joined.values() else runs[r][-1:]
            for need in activity.get("needs", []):
                length = min(activity["duration"], need["duration"] or activity["duration"])
                held = self.model.new_optional_fixed_size_interval_var(start, length, self.present[i], "")
                runs[need["resources"][0]].append(held)
                intervals[need["resources"][0]].append(held)
            if i not in self._joined.values():
                stays.append(self._stay(i, intervals))
        for resource in self.after["resources"]:
            r = resource["id"]
            if oracle.capacity(resource) == 1:
                self._add_line(resource, [stay for stay in stays if r in stay.uses], intervals[r])
            else:
                self._add_load(resource, intervals[r])
            if closed := [self._fixed(w["start"], w["end"] or 2 * self.horizon) for w in resource["unavailable"]]:
                size = oracle.capacity(resource)
                self.model.add_cumulative(runs[r] + closed, [1] * len(runs[r]) + [size] * len(closed), size)
        self._add_setups(stays)

    def _stay(self, i: str, intervals: dict[str, list[Any]]) -> Stay:
        last, work = i, self.open[i]["duration"]
        while last in self._joined:
            last = self._joined[last]
            work += self.open[last]["duration"]
        stay = Stay(self.start[i], self._leaves(last), self.uses[i], self.open[i]["family"], self.open[last]["family"])
        if i in self._next:
            length = self.model.new_int_var(work, self.horizon, "")
            self.model.add(stay.start + length == stay.leaves)
            for r, uses in stay.uses.items():
                intervals[r].append(self.model.new_optional_interval_var(stay.start, length, stay.leaves, uses, ""))
        return stay

    def _fixed(self, start: int, end: int) -> Any:
        return self.model.new_fixed_size_interval_var(start, end - start, "")

    def _add_line(self, resource: Document, stays: list[Stay], intervals: list[Any]) -> None:
        """All that is unstarted comes after the started work has left."""
        r = resource["id"]
        self.model.add_no_overlap(intervals)
        past = [(a["start"], a["family"], self._leaves(i)) for i, a in self.started.items() if a["resource"] == r]
        past += [(run["at"] - 0.5, run["family"], run["at"]) for run in [resource.get("aborted")] if run]
        if past:
            family, setups = max(past, key=lambda run: run[0])[1], _setups_of(resource)
            leaves = [time for _, _, time in past if not isinstance(time, int)]
            leaves.append(max((time for _, _, time in past if isinstance(time, int)), default=0))
            for stay, free in ((stay, free) for stay in stays for free in leaves):
                ready = free + setups.get((family, stay.first_family), 0)
                self.model.add(stay.start >= ready).only_enforce_if(stay.uses[r])

    def _add_load(self, resource: Document, intervals: list[Any]) -> None:
        taken = (oracle.holds(a, oracle.crew_of(a), a["start"], a["end"]) for a in self.started.values())
        past = [self._fixed(h.start, h.end) for own in taken for h in own if h.resource == resource["id"]]
        self.model.add_cumulative(intervals + past, [1] * len(intervals + past), oracle.capacity(resource))

    def _add_setups(self, stays: list[Stay]) -> None:
        """Two visits have one order, whichever resource they share."""
        setups = {r["id"]: _setups_of(r) for r in self.after["resources"] if r["setups"]}
        for one, other in combinations([stay for stay in stays if not setups.keys().isdisjoint(stay.uses)], 2):
            there, back = (one.last_family, other.first_family), (other.last_family, one.first_family)
            shared = [r for r in one.uses if r in other.uses and not setups.get(r, {}).keys().isdisjoint((there, back))]
            is_first = self.model.new_bool_var("") if shared else None
            for r in shared:
                both = [one.uses[r], other.uses[r]]
                self.model.add(other.start >= one.leaves + setups[r].get(there, 0)).only_enforce_if([is_first, *both])
                self.model.add(one.start >= other.leaves + setups[r].get(back, 0)).only_enforce_if([~is_first, *both])

    def _add_objective(self) -> None:
        model, shifts, changes = self.model, [], []
        for old in (a for a in self.before["activities"] if a["id"] in self.open):
            i = old["id"]
            if old["start"] is None:
                changes.append(self.present[i])
                continue
            shift, stays = model.new_int_var(0, self.horizon, ""), model.new_bool_var("")
            model.add(shift >= self.start[i] - old["start"]).only_enforce_if(self.present[i])
            model.add(shift >= old["start"] - self.start[i]).only_enforce_if(self.present[i])
            model.add(self.start[i] == old["start"]).only_enforce_if(stays)
            model.add(shift == 0).only_enforce_if(stays)
            model.add_implication(stays, self.uses[i][old["resource"]])
            shifts.append(shift)
            changes.append(1 - stays)
        for i, activity in self.activities.items():
            self._prices += [cost * self.uses[i].get(r, 0) for r, cost in activity.get("costs", {}).items()]
        self.balanced = sum(shifts) + _change_cost(self.before) * sum(changes) + sum(self._prices)
        self.lateness = model.new_int_var(0, self.horizon, "")
        for order in (order for order in self.after["orders"] if order.get("hot")):
            for i in (i for i, activity in self.open.items() if activity["order"] == order["id"]):
                model.add(self.lateness >= self.end[i] - order["due"]).only_enforce_if(self.present[i])
        model.minimize(self.lateness * 2 * self.horizon * len(self.open) + self.balanced)


def _setups_of(resource: Document) -> dict[tuple[str | None, str | None], int]:
    return {(row["before"], row["after"]): row["duration"] for row in resource["setups"]}


def _change_cost(before: Document) -> int:
    return max(1, sum(activity["duration"] for activity in before["activities"]) // len(before["activities"]))
