"""Which rules the work that can still move is subject to. A method says which of them it supports."""

from enum import IntFlag, auto

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.constants import NEVER, NONE


class Feature(IntFlag):
    ALTERNATIVES = auto()
    POOLS = auto()
    SETUPS = auto()
    DOWNTIME = auto()
    PAUSES = auto()
    LATEST_TIMES = auto()
    """A deadline, a pin, or a maximum lag from started work."""
    MAXIMUM_LAGS = auto()
    OVERLAPS = auto()
    """A lag that lets its successor start before its predecessor ends."""
    MILESTONES = auto()
    """Work that takes no time."""
    VESSELS = auto()
    """Work that waits in its resource, or whose resource is tied to another's."""


def features_of(board: Board, horizon: int) -> Feature:
    """What lies beyond the horizon does not count, and nor do spare work and resources that no work can use."""
    alternatives = pools = setups = downtime = pauses = latest_times = maximum_lags = overlaps = milestones = False
    problem, vessels = board.problem, False
    arcs = problem.incoming
    for c in range(problem.plant.lags.count if board.has_vessels else 0):
        a = problem.vessels.first[c]
        vessels |= a != NONE and not board.spare[a] and board.wants(problem.vessels.second[c])
    for a in range(problem.count):
        if not board.wants(a):
            continue
        pools |= problem.crewed[a] != 0
        milestones |= problem.least_work(a) == 0
        latest_times |= min(problem.high[points.start(a)], problem.high[points.end(a)]) < horizon
        for k in range(arcs.first[a], arcs.first[a + 1]):
            if board.spare[points.activity(arcs.other[k])]:
                continue
            maximum_lags |= problem.plant.lags.most[arcs.constraint[k]] != NEVER
            overlaps |= points.is_end(arcs.own[k]) or not points.is_end(arcs.other[k]) or arcs.gap[k] < 0
        h = a
        while h != NONE:
            alternatives |= problem.last_option[h] - problem.first_option[h] > 1
            for k in range(problem.first_option[h], problem.last_option[h]):
                r = problem.option_resource[k]
                setups |= problem.setups.longest[r] > 0 and problem.family[a] != NONE
                downtime |= (meets := _meets_downtime(problem, r, horizon))
                pauses |= meets and problem.pausing[a] != 0
            h = problem.next_hold[h]
    found = (alternatives, pools, setups, downtime, pauses, latest_times, maximum_lags, overlaps, milestones, vessels)
    return Feature(sum([feature for feature, is_used in zip(Feature, found, strict=True) if is_used]))


def _meets_downtime(problem: Problem, r: int, horizon: int) -> bool:
    """A working setup may have begun before `now`."""
    since = min(problem.now, problem.ready[r]) if problem.setups.counts_work[r] else problem.now
    return since < problem.calendars.calm[r] and problem.calendars.down_from(r, since) < horizon
