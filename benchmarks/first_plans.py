"""`reknit.plan` on one thread beside PyJobShop with CP-SAT, at the same time and at twenty times as much."""

import argparse
from collections.abc import Iterator
from itertools import permutations, product
from typing import Any

from pyjobshop import Model

import reknit
from benchmarks import whole_plants
from benchmarks.plants import Document
from reknit._internal import PlanObjective, downtime_of

_WORKERS, _WEEK = 8, 7 * 24 * 60


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cutoff", type=float, default=1)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    cutoff = arguments.cutoff
    print(f"| Plant | Objective | Reknit, {cutoff:g} s | PyJobShop, {cutoff:g} s | PyJobShop, {20 * cutoff:g} s |")
    print("| --- | --- | --- | --- | --- |")
    for name, document, objective in rows(arguments.seed):
        schedule = reknit.Schedule.model_validate(document)
        ours = reknit.plan(schedule, cutoff, objective=objective).schedule
        plans = [ours, *(by_the_peer(schedule, objective, seconds, ours) for seconds in (cutoff, 20 * cutoff))]
        print(f"| {name} | {objective} |", " | ".join(value(plan, objective) for plan in plans), "|", flush=True)


def rows(seed: int) -> Iterator[tuple[str, Document, PlanObjective]]:
    for size, crews in product((100, 300, 1000), (False, True)):
        document = whole_plants.whole_plant(size, seed, crews, load=2 if size < 1000 else 1, allowance=1.3)
        name = f"{size:,} activities{', crews' * crews}"
        yield name, document, "tardiness"
        if size < 1000:
            yield name, document, "makespan"


def value(plan: reknit.Schedule | None, objective: PlanObjective) -> str:
    if plan is None or any(activity.end is None for activity in plan.activities):
        return "no plan"
    if violations := reknit.check(plan):
        raise SystemExit(f"A plan is infeasible: {violations[0].message}")
    ends = {activity.order: activity.end or 0 for activity in sorted(plan.activities, key=lambda a: a.end or 0)}
    tardiness = sum(order.priority * max(0, ends[order.id] - (order.due or 0)) for order in plan.orders)
    return f"{max(ends.values()) if objective == 'makespan' else tardiness:,.0f}"


def by_the_peer(
    schedule: reknit.Schedule, objective: PlanObjective, seconds: float, ours: reknit.Schedule
) -> reknit.Schedule | None:
    """Building the model is not counted. Our plan only tells how many shifts the model needs."""
    model, horizon = Model(), max(activity.end or 0 for activity in ours.activities) + _WEEK
    resources: dict[str, Any] = {}
    for resource, closed in zip(schedule.resources, downtime_of(schedule, horizon), strict=True):
        breaks = [(max(0, start), end or horizon) for start, end in closed if end is None or end > 0]
        is_a_machine = resource.capacity == 1
        resources[resource.id] = (
            model.add_machine(breaks) if is_a_machine else model.add_renewable(int(resource.capacity))
        )
    jobs = {o.id: model.add_job(int(o.priority), o.release, horizon, o.due) for o in schedule.orders}
    tasks, modes = {}, []
    for activity in schedule.activities:
        task = tasks[activity.id] = model.add_task(jobs[activity.order or ""], allow_breaks=activity.interruptible)
        for names in product(activity.resources, *(need.resources for need in activity.needs)):
            demands = [activity.units if names == ("Furnace",) else 0] * len(names)
            model.add_mode(task, [resources[name] for name in names], activity.duration, demands)
            modes.append(names)
    for constraint in schedule.constraints:
        model.add_end_before_start(tasks[constraint.predecessor], tasks[constraint.successor])
    for resource in (resource for resource in schedule.resources if resource.setups):
        setups = {(setup.before, setup.after): setup.duration for setup in resource.setups}
        for a, b in permutations([a for a in schedule.activities if resource.id in a.resources], 2):
            if duration := setups.get((a.family, b.family)):
                model.add_setup_time(resources[resource.id], tasks[a.id], tasks[b.id], duration)
    model.set_objective(weight_makespan=objective == "makespan", weight_total_tardiness=objective == "tardiness")
    found = model.solve(time_limit=seconds, display=False, num_workers=_WORKERS).best.tasks
    if not found:
        return None
    document = schedule.model_dump(mode="json", exclude_defaults=True)
    for activity, placed in zip(document["activities"], found, strict=True):
        activity["start"] = placed.start
        for claim, name in zip([activity, *activity.get("needs", [])], modes[placed.mode], strict=True):
            claim["resource"] = name
    return reknit.Schedule.model_validate(document)


if __name__ == "__main__":
    main()
