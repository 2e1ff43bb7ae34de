"""All the figures of a plan, and their comparison with an earlier one's."""

from dataclasses import astuple
from typing import Any

from reknit._events.edits import with_activities
from reknit._events.runs import running, superseded
from reknit._explain.compare import changes, distance_of, require_one_clock, rerouted_between
from reknit._explain.figures.days import Period, period_of
from reknit._explain.figures.orders import order_figures, totals_of
from reknit._explain.figures.resources import Usage, usage_of
from reknit._explain.figures.results import Comparison, Figures, Totals
from reknit._explain.figures.working_time import WorkingTime
from reknit._model.base import given
from reknit._model.choices import spare_in
from reknit._model.ends import expected_end
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import ends_of
from reknit._support.collector import CollectorPaused


def figures(schedule: Schedule | dict[str, Any], since: Schedule | dict[str, Any] | None = None) -> Figures:
    """Return where each order stands, each resource's load by day, and the totals. Compare them with those `since`.

    In a comparison, both plans are measured over the same days.
    """
    with CollectorPaused():
        plans = [_as_presumed(given(Schedule, plan)) for plan in ([schedule] if since is None else [schedule, since])]
        require_one_clock(plans[0], plans[-1])
        first, last = _reach(plans)
        usages = [usage_of(plan, WorkingTime(plan, first, last)) for plan in plans]
        period = _period(plans[0], usages)
        after, *before = (_of_plan(plan, usage, period) for plan, usage in zip(plans, usages, strict=True))
        if not before:
            return after
        return after.model_copy(update={"since": _comparison(before[0], after, plans[1], plans[0])})


def _as_presumed(schedule: Schedule) -> Schedule:
    """The end of a run whose finish went unreported follows the clock, which would make it ever later and longer."""
    waiting = [run for run in running(schedule) if run.end == schedule.now]
    over, ends = superseded(schedule, waiting) if waiting else (), ends_of(schedule)
    done = ((run, expected_end(run, ends)) for run in waiting if run.id in over)
    return with_activities(
        schedule, [run.model_copy(update={"state": "done", "end": end}) for run, end in done if end < schedule.now]
    )


def _reach(plans: list[Schedule]) -> tuple[int, int]:
    times = [time for plan in plans for a in plan.activities for time in (a.start, a.end) if time is not None]
    times += [resource.aborted.at for plan in plans for resource in plan.resources if resource.aborted]
    times += [plan.now for plan in plans]
    return min(times), max(times)


def _period(schedule: Schedule, usages: list[list[Usage]]) -> Period:
    """It has the days from the first to the last on which anything is done, or else today."""
    tallies = (tally for usage in usages for own in usage for tally in (own.busy, own.setup, own.blocked))
    used = [tally.loads for tally in tallies if tally.loads]
    first = min((loads[0][0] for loads in used), default=schedule.now)
    last = max((loads[-1][1] - 1 for loads in used), default=schedule.now)
    return period_of(schedule, first, last, max(map(len, usages)))


def _of_plan(schedule: Schedule, usage: list[Usage], period: Period) -> Figures:
    orders, resources = order_figures(schedule), [own.over(period) for own in usage]
    return Figures(
        now=schedule.now,
        start=period.start,
        end=period.end,
        days_left_out=period.days_left_out,
        totals=totals_of(schedule, orders, sum(resource.setup for resource in resources)),
        orders=orders,
        resources=resources,
    )


def _comparison(before: Figures, after: Figures, old_plan: Schedule, new_plan: Schedule) -> Comparison:
    moves, spare = changes(old_plan, new_plan), spare_in(new_plan.choices)
    was_late = {order.order for order in before.orders if order.on_time is False}
    pairs = zip(astuple(before.totals), astuple(after.totals), strict=True)
    differences: list[Any] = [None if old is None or new is None else new - old for old, new in pairs]
    return Comparison(
        difference=Totals(*differences),
        became_late=[order.order for order in after.orders if order.on_time is False and order.order not in was_late],
        became_on_time=[order.order for order in after.orders if order.on_time and order.order in was_late],
        distance=distance_of(moves, rerouted_between(old_plan, new_plan)),
        placed=sum(move.before is None for move in moves),
        unplaced=sum(move.after is None and move.activity not in spare for move in moves),
        before=before,
    )
