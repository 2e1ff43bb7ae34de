"""Shortening the plan of a shop: a plant in which the sequences alone settle the earliest times."""

from operator import attrgetter

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.left_shift import left_shift, length
from reknit._board.limits import Limits
from reknit._board.loading import board_of
from reknit._board.threads import side_by_side
from reknit._model.options import Options
from reknit._planning.sequences import Sequences
from reknit._planning.tabu_search import TabuSearch
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import listed
from reknit._support.constants import LAST_TIME, NEVER
from reknit._support.rng import Rng

# Moves without a gain, for each pair of activities, after which CP-SAT is likelier to gain or to prove.
_PATIENCE = 10
_STEPS_PER_STAGE = 200_000


def is_shop(problem: Problem) -> bool:
    """Tell whether work only waits for the ends of other work: no pools, downtime ahead, deadlines or pinned times."""
    live, arcs = problem.live(), problem.outgoing
    has_downtime = any(_meets_downtime(problem, r) for r in range(problem.resource_count))
    if problem.plant.has_pools or any(problem.doomed) or has_downtime:
        return False
    high = listed(problem.high)
    is_free = (min(high[points.start(a)], high[points.end(a)]) == LAST_TIME for a in live)
    lags = zip(listed(arcs.own), listed(arcs.other), listed(arcs.gap), strict=True)
    follows = (points.is_end(tail) and not points.is_end(head) and gap >= 0 for tail, head, gap in lags)
    return all(is_free) and all(follows) and all(map(problem.least_work, live))


def _meets_downtime(problem: Problem, r: int) -> bool:
    """A working setup may have begun before `now`."""
    since = min(problem.now, problem.ready[r]) if problem.setups.counts_work[r] else problem.now
    return problem.calendars.down_from(r, since) < NEVER


def shop_plan(board: Board, options: Options, limits: Limits) -> tuple[Board, bool]:
    """Return a plan that ends no later than the board's, which is complete, and whether it is proven optimal."""
    bound = _least_end(board)

    def one_search(seed: int) -> TabuSearch:
        search = TabuSearch(plan := Sequences(board), Rng(seed), bound)
        while search.moves - search.improved_at < _PATIENCE * plan.count**2 and not limits.called_off:
            search.run(budget := Budget(_STEPS_PER_STAGE, limits.deadline))
            if search.best_end <= bound:
                limits.note_a_proof()
                break
            if budget.late:
                limits.note_the_cut_off()
                break
        return search

    best = min(side_by_side(one_search, options.seed, options.threads, limits), key=attrgetter("best_end"))
    found = board_of(board.problem, best.best_start, best.best_resource)
    board = min(found, board, key=length)  # a bound on an end, which the search does not know, may have cost it work
    return board, left_shift(board) <= bound


def _least_end(board: Board) -> int:
    """No plan ends before its longest chain of lags, or before a group of resources has done what only it can."""
    problem, time = board.problem, listed(board.time)
    live = sorted(problem.live(), key=lambda a: time[points.start(a)])
    work, low = {a: problem.least_work(a) for a in live}, listed(problem.low)
    since, rest = {a: low[points.start(a)] for a in live}, dict.fromkeys(live, 0)
    for a in live:
        for _, head, gap in problem.outgoing.of(a):
            since[points.activity(head)] = max(since[points.activity(head)], since[a] + work[a] + gap)
    for a in reversed(live):
        for _, tail, gap in problem.incoming.of(a):
            rest[points.activity(tail)] = max(rest[points.activity(tail)], rest[a] + work[a] + gap)
    groups: dict[frozenset[int], list[int]] = {}
    for a in live:
        groups.setdefault(frozenset(problem.candidates(a)), []).append(a)
    by_groups = (
        min(map(since.__getitem__, members))
        - sum(-work[a] for a in members) // len(group)
        + min(map(rest.__getitem__, members))
        for group, members in groups.items()
    )
    return max([problem.now, *(since[a] + work[a] for a in live), *by_groups])
