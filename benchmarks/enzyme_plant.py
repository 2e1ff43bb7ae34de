"""A plan of the enzyme plant of van den Houten and others as a schedule, and that plant's own rules.

The files are PyJobShop's problems in JSON. A task has modes, and a lag says that one point plus a delay is no later
than another. A task that may idle lasts for as long as its lags ask. One of no length still has a place in a sequence.
"""

from collections import defaultdict
from itertools import combinations, pairwise, product
from math import inf
from typing import Any, NamedTuple

import reknit

Problem = dict[str, Any]
Point = tuple[int, str]
_LAGS = {f"{first}_before_{second}": (first, second) for first, second in product(("start", "end"), repeat=2)}


class Run(NamedTuple):
    start: int
    end: int
    resources: frozenset[int]


class Translation:
    """A task that idles becomes a step that blocks its vessel until a milestone. One that takes one, two or three tanks
    becomes a choice, and so do the vessels that go with each number of tanks.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._rules = problem, problem["constraints"]
        self._modes: dict[int, list[dict[str, Any]]] = defaultdict(list)
        for mode in problem["modes"]:
            self._modes[mode["task"]].append(mode)
        self._vessels = _vessels_by_size(problem)
        self._activities: list[dict[str, Any]] = []
        self._constraints: list[dict[str, Any]] = []
        self._choices: list[dict[str, Any]] = []
        self._ids: dict[int, list[str]] = {}
        for k, job in enumerate(problem["jobs"]):
            self._add_job(f"batch {k}", job["tasks"])

    def schedule(self) -> reknit.Schedule:
        setups = defaultdict(set)
        for row in self._rules["setup_times"]:
            setups[row["machine"]].add((self._name(row["task1"]), self._name(row["task2"]), int(row["duration"])))
        resources = [
            {
                "id": r,
                "name": own["name"],
                "setups": [{"before": a, "after": b, "duration": d} for a, b, d in setups[r]],
            }
            for r, own in enumerate(self._problem["resources"])
        ]
        orders = [{"id": f"batch {k}"} for k in range(len(self._problem["jobs"]))]
        work = {"activities": self._activities, "constraints": self._constraints, "choices": self._choices}
        return reknit.Schedule.model_validate({"id": "enzymes", "resources": resources, "orders": orders, **work})

    def runs(self, planned: reknit.Schedule) -> dict[int, Run]:
        """Return the placed tasks in the problem's own terms."""
        placed, runs = {a.id: a for a in planned.activities if a.start is not None}, {}
        for task, ids in self._ids.items():
            for a in (placed[name] for name in ids if name in placed):
                start = a.start or 0
                end = placed[f"{task} left"].start if self._idles(task) else start + self._duration(task)
                held = [a.resource, *(need.resource for need in a.needs)]
                runs[task] = Run(start, end or 0, frozenset(int(name or 0) for name in held))
        return runs

    def _add_job(self, order: str, tasks: list[int]) -> None:
        lags = {
            ((row["task1"], first), (row["task2"], second), row["delay"])
            for kind, (first, second) in _LAGS.items()
            for row in self._rules[kind]
            if row["task1"] in tasks
        }
        least = self._least_distances(tasks, lags)
        ranked = sorted(tasks, key=lambda t: (max(least[(u, "start"), (t, "start")] for u in tasks), self._duration(t)))
        followers = self._followers(ranked)
        for task in ranked:
            length = least[(task, "start"), (task, "end")]
            if length == 0 and (task not in followers or least[(followers[task], "start"), (task, "end")] < 0):
                length = 1  # its vessel must be free then, and no step that begins with it sees to that
            self._add_task(order, task, int(length))
        self._add_lags(lags, ranked.index)
        consecutive, different = (self._pairs(kind, ranked) for kind in ("consecutive", "different_resources"))
        for task, follower in followers.items():
            self._link(task, follower, {"same_resource": True, "blocking": (task, follower) in consecutive})
        for task, other in different:
            self._link(task, other, {"min": None, "different_resources": True})

    def _least_distances(
        self, tasks: list[int], lags: set[tuple[Point, Point, int]]
    ) -> dict[tuple[Point, Point], float]:
        points = list(product(tasks, ("start", "end")))
        least = {(p, q): 0 if p == q else -inf for p in points for q in points}
        lengths = [((t, "start"), (t, "end"), self._duration(t)) for t in tasks]
        fixed = [(end, start, -length) for start, end, length in lengths if not self._idles(start[0])]
        for p, q, delay in (*lags, *lengths, *fixed):
            least[p, q] = max(least[p, q], delay)
        for via, p, q in product(points, repeat=3):
            least[p, q] = max(least[p, q], least[p, via] + least[via, q])
        return least

    def _followers(self, ranked: list[int]) -> dict[int, int]:
        """Return the next task that has to be in the same vessel. The files tie every two of them."""
        pairs = self._pairs("identical_resources", ranked)
        return dict(sorted(pairs, key=lambda pair: -ranked.index(pair[1])))

    def _pairs(self, kind: str, ranked: list[int]) -> list[tuple[int, int]]:
        named = {frozenset((row["task1"], row["task2"])) for row in self._rules[kind]}
        return [pair for pair in combinations(ranked, 2) if frozenset(pair) in named]

    def _add_task(self, order: str, task: int, length: int) -> None:
        sizes = self._sizes(task)
        self._ids[task] = [f"{task} in {size}" for size in sizes] if len(sizes) > 1 else [str(task)]
        step = {"order": order, "duration": length, "name": self._name(task), "family": self._name(task)}
        for name, size in zip(self._ids[task], sizes, strict=True):
            group = sorted(
                {r for mode in self._modes[task] if len(mode["resources"]) == size for r in mode["resources"]}
            )
            self._activities.append(
                step | {"id": name, "resources": group, "needs": [{"resources": group}] * (size - 1)}
            )
        if len(sizes) > 1 or self._vessels[task]:
            self._add_choice(order, task)
        if self._idles(task):
            self._activities.append({"id": f"{task} left", "order": order, "duration": 0, "resources": group})
            link = {"predecessor": task, "successor": f"{task} left", "blocking": True, "same_resource": True}
            self._constraints.append(link)

    def _add_choice(self, order: str, task: int) -> None:
        """An option also gets milestones that may be only in the vessels that go with it. Ties pass that on."""
        options = []
        for size, name in zip(self._sizes(task), self._ids[task], strict=True):
            marks = {f"{other} with {size}": (other, by_size[size]) for other, by_size in self._vessels[task].items()}
            options.append({"id": size, "activities": [name, *marks]})
            for mark, (other, vessels) in marks.items():
                self._activities.append({"id": mark, "order": order, "duration": 0, "resources": vessels})
                link = {"type": "start_to_start", "max": 0, "same_resource": True}
                self._constraints.append(link | {"predecessor": mark, "successor": other})
        self._choices.append({"id": task, "options": options})

    def _sizes(self, task: int) -> list[int]:
        """Return how many resources the task may take."""
        sizes = {len(mode["resources"]) for mode in self._modes[task]}
        return sorted(sizes.intersection(*self._vessels[task].values()))

    def _add_lags(self, lags: set[tuple[Point, Point, int]], rank: Any) -> None:
        """Each lag leads from the earlier task to the later, so one that points backwards becomes a maximum."""
        limits: dict[tuple[Point, Point], dict[str, int | None]] = defaultdict(lambda: {"min": None})
        for p, q, delay in sorted(lags, key=lambda lag: lag[2]):
            is_forwards = (self._is_a_milestone(p), rank(p[0])) <= (self._is_a_milestone(q), rank(q[0]))
            delay += self._offset(p) - self._offset(q)
            limits[(p, q) if is_forwards else (q, p)] |= {"min": delay} if is_forwards else {"max": -delay}
        for (p, q), own in sorted(limits.items()):
            for first, second in product(self._ids_at(p), self._ids_at(q)):
                self._constraints.append({"predecessor": first, "successor": second, "type": "start_to_start", **own})

    def _link(self, task: int, other: int, rule: dict[str, Any]) -> None:
        for first, second in product(self._ids[task], self._ids[other]):
            self._constraints.append({"predecessor": first, "successor": second, **rule})

    def _is_a_milestone(self, point: Point) -> bool:
        return point[1] == "end" and self._idles(point[0])

    def _offset(self, point: Point) -> int:
        return self._duration(point[0]) if point[1] == "end" and not self._idles(point[0]) else 0

    def _ids_at(self, point: Point) -> list[str]:
        return [f"{point[0]} left"] if self._is_a_milestone(point) else self._ids[point[0]]

    def _duration(self, task: int) -> int:
        (duration,) = {mode["duration"] for mode in self._modes[task]}
        return int(duration)

    def _idles(self, task: int) -> bool:
        return bool(self._problem["tasks"][task]["allow_idle"])

    def _name(self, task: int) -> str:
        return str(self._problem["tasks"][task]["name"])


def _vessels_by_size(problem: Problem) -> dict[int, dict[int, dict[int, list[int]]]]:
    """Return, by task and by a task that depends on it, the vessels that go with each number of tanks."""
    modes = problem["modes"]
    vessels: dict[int, dict[int, dict[int, list[int]]]] = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for row in problem["constraints"]["mode_dependencies"]:
        own, others = modes[row["mode1"]], [modes[k] for k in row["modes2"]]
        for size in {len(other["resources"]) for other in others}:
            vessels[others[0]["task"]][own["task"]][size] += own["resources"]
    return vessels


def broken_rules(problem: Problem, runs: dict[int, Run]) -> list[str]:
    """Hold the runs against the problem as it is stated. This knows nothing of the translation."""
    if absent := [task for task in range(len(problem["tasks"])) if task not in runs]:
        return [f"task {task} has no place" for task in absent]
    rules, modes = problem["constraints"], problem["modes"]

    def fits(mode: dict[str, Any]) -> bool:
        run, idles = runs[mode["task"]], problem["tasks"][mode["task"]]["allow_idle"]
        is_long_enough = run.end - run.start >= mode["duration"] if idles else run.end - run.start == mode["duration"]
        return run.start >= 0 and is_long_enough and run.resources == set(mode["resources"])

    taken = {k for k, mode in enumerate(modes) if fits(mode)}
    faults = [f"task {task} is in none of its modes" for task in runs.keys() - {modes[k]["task"] for k in taken}]
    holds = {
        "identical_resources": lambda one, other, _: one.resources == other.resources,
        "different_resources": lambda one, other, _: one.resources.isdisjoint(other.resources),
        "consecutive": lambda one, other, _: _follows_directly(one, other, runs),
    }
    for kind, (p, q) in _LAGS.items():
        holds[kind] = lambda one, other, row, p=p, q=q: getattr(one, p) + row["delay"] <= getattr(other, q)  # type: ignore[misc]
    for kind, rule in holds.items():
        faults += [f"{kind} {row}" for row in rules[kind] if not rule(runs[row["task1"]], runs[row["task2"]], row)]
    faults += [
        f"{row}" for row in rules["mode_dependencies"] if row["mode1"] in taken and taken.isdisjoint(row["modes2"])
    ]
    setups = {(row["machine"], row["task1"], row["task2"]): row["duration"] for row in rules["setup_times"]}
    for r in range(len(problem["resources"])):
        line = sorted((task for task, run in runs.items() if r in run.resources), key=lambda task: runs[task][:2])
        tight = ((a, b) for a, b in pairwise(line) if runs[a].end + setups.get((r, a, b), 0) > runs[b].start)
        faults += [f"tasks {a} and {b} are too close on resource {r}" for a, b in tight]
    return faults


def _follows_directly(one: Run, other: Run, runs: dict[int, Run]) -> bool:
    """A task of no length at either edge of the gap can be put before the one, or after the other."""
    shared = one.resources & other.resources
    between = (run for run in runs.values() if run.resources & shared and one.end < run.end and run.start < other.start)
    return not shared or (one.end <= other.start and not any(between))
