"""A finish with too few good pieces: the order goes on with fewer, or the missing ones are made again."""

from collections import defaultdict
from collections.abc import Sequence, Set

from reknit._events.edits import with_activities, with_activity
from reknit._events.late_news import downstream
from reknit._events.routes import is_spare
from reknit._events.runs import in_force, lags_of
from reknit._events.situation import Effect
from reknit._events.steps import another_run, followed_by, runs_of, with_more
from reknit._model.parts import Activity, Constraint, progress_of, with_progress
from reknit._model.quantities import as_one, pieces_in, pieces_wanted, share_of, step_of, with_quantity
from reknit._model.schedule import Schedule
from reknit._model.schedule_fields import has_started
from reknit._problem import finding
from reknit._problem.plant_tables import work_of
from reknit._support.graphs import reached_from


def fall_short(schedule: Schedule, run: Activity, good: int, remakes: bool, lost: Set[str]) -> Effect:
    """`run` is done, and `lost` is the work that the plan counts as started, but that cannot have."""
    lacking = (run.quantity or 0) - good
    schedule = with_activity(schedule, _lowered(run, lacking))
    return _remade(schedule, run, lacking, lost) if remakes else _accepted(schedule, run, lost)


def fall_short_together(schedule: Schedule, counts: Sequence[tuple[Activity, int]], lost: Set[str]) -> Effect:
    """Accept the shortfalls of many runs, each with its good pieces. One by one, each would copy the schedule."""
    schedule = with_activities(schedule, [_lowered(run, (run.quantity or 0) - good) for run, good in counts])
    links = _links_by_order(schedule) if counts else {}
    smaller = [later for run, _ in counts for later in _smaller(schedule, run, links.get(run.order, []), lost)]
    least = {later.id: later for later in sorted(smaller, key=lambda later: -(later.quantity or 0))}
    return Effect(with_activities(schedule, least.values()), lost, altered=least.keys())


def within_supply(effect: Effect, run: Activity) -> Effect:
    """A shortfall leaves started work as it is, but the rest of that work has only the pieces that came."""
    links = _supplying(effect.schedule, run) if run.quantity else []
    for earlier in _reached(effect.schedule, run, links, onward=False) if links else ():
        if any(own.state == "done" and progress_of(own).missing for own in runs_of(effect.schedule, earlier)):
            smaller = _accepted(effect.schedule, earlier, effect.lost)
            effect = smaller._replace(altered={*effect.altered, *smaller.altered})
    return effect


def _accepted(schedule: Schedule, run: Activity, lost: Set[str]) -> Effect:
    smaller = _smaller(schedule, run, _links(schedule, run), lost)
    return Effect(with_activities(schedule, smaller), lost, altered={activity.id for activity in smaller})


def _smaller(schedule: Schedule, run: Activity, links: list[Constraint], lost: Set[str]) -> list[Activity]:
    """Each later step gets the same share of what was wanted of it, so no loss is passed on twice."""
    own, smaller = runs_of(schedule, run), []
    made, wanted = pieces_in(own), pieces_wanted(own)
    later = _supplied(schedule, run, links)
    for runs in (runs_of(schedule, activity) for activity in later if made < wanted):
        surplus = pieces_in(runs) - share_of(pieces_wanted(runs), made, wanted)
        for other in reversed(runs):
            if surplus > 0 and other.quantity and (other.id in lost or not has_started(other, schedule)):
                smaller.append(_lowered(other, min(surplus, other.quantity)))
                surplus -= other.quantity
    return smaller


def _remade(schedule: Schedule, run: Activity, lacking: int, lost: Set[str]) -> Effect:
    links, wanted = in_force(schedule, _links(schedule, run)), max(lacking, pieces_wanted(runs_of(schedule, run)))
    copies = {step_of(run): another_run(schedule, with_quantity(run, lacking), is_remade=True)}
    upstream = {}
    for activity in _reached(schedule, run, links, onward=False):
        runs = runs_of(schedule, activity)
        again = as_one(runs, share_of(pieces_wanted(runs), lacking, wanted))
        copies[step_of(activity)] = upstream[activity.id] = another_run(schedule, again, is_remade=True)
    constraints, index = dict[Constraint, None](), work_of(schedule).activities.index
    for link in links:
        first, second = (step_of(schedule.activities[index[name]]) for name in (link.predecessor, link.successor))
        if first != second and first in copies and second in copies:
            copied = link.model_copy(update={"predecessor": copies[first].id, "successor": copies[second].id})
            constraints[copied] = None
    last = copies[step_of(run)]
    schedule = with_more(followed_by(schedule, run, last, is_remade=True), upstream, list(constraints))
    waiting = downstream(schedule, {last.id}, run.start or 0)
    return Effect(schedule, {*lost, *waiting}, altered={copy.id for copy in copies.values()})


def _lowered(run: Activity, by: int) -> Activity:
    return with_progress(with_quantity(run, (run.quantity or 0) - by), missing=progress_of(run).missing + by)


def _links(schedule: Schedule, run: Activity) -> list[Constraint]:
    """Return the constraints within the run's order. Work without an order counts as one."""
    table = work_of(schedule).activities
    members = finding.of_order(table, table.order[table.index[run.id]])
    names = {schedule.activities[a].id for a in members}
    return [link for link in lags_of(schedule, members, onward=True) if link.successor in names]


def _supplying(schedule: Schedule, run: Activity) -> list[Constraint]:
    """Spare work is made ready for the pieces that it would get, but supplies none."""
    links = _links(schedule, run)
    return links if is_spare(schedule, run.id) else in_force(schedule, links)


def _supplied(schedule: Schedule, run: Activity, links: list[Constraint]) -> list[Activity]:
    """Return the steps downstream, with the spare ones that a repair may yet bring in."""
    later = _reached(schedule, run, links, onward=True)
    if not schedule.choices:
        return later
    in_use = {step_of(other) for other in _reached(schedule, run, in_force(schedule, links), onward=True)}
    return [other for other in later if step_of(other) in in_use or is_spare(schedule, other.id)]


def _links_by_order(schedule: Schedule) -> dict[str | None, list[Constraint]]:
    """For many runs, one pass is quicker than a search for each."""
    orders, links = {activity.id: activity.order for activity in schedule.activities}, defaultdict(list)
    for link in schedule.constraints:
        if orders[link.predecessor] == orders[link.successor]:
            links[orders[link.successor]].append(link)
    return links


def _reached(schedule: Schedule, run: Activity, links: list[Constraint], onward: bool) -> list[Activity]:
    """Return a run of each other step downstream or upstream, in the schedule's order."""
    neighbours, index = defaultdict(list), work_of(schedule).activities.index
    for link in links:
        one, other = (link.predecessor, link.successor) if onward else (link.successor, link.predecessor)
        neighbours[one].append(other)
    found = [schedule.activities[a] for a in sorted(index[name] for name in reached_from({run.id}, neighbours))]
    return list({step_of(other): other for other in found if step_of(other) != step_of(run)}.values())
