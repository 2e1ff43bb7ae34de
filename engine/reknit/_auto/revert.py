"""Reverting the changes that nothing calls for."""

from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset


def revert_needless_changes(score: Score) -> None:
    """Put back every activity that can simply have its old place."""
    waiting = Subset(score.board.count)
    progress = True
    while progress:
        progress = False
        for k in range(score.disturbed.size):
            waiting.add(score.disturbed.items[k])
        while waiting.size > 0:
            a = waiting.items[waiting.size - 1]
            waiting.discard(a)
            if _revert(score, a):
                progress = True
                _wake_around(score, a, waiting)


def _revert(score: Score, a: int) -> bool:
    board, problem = score.board, score.problem
    r, start = problem.old_resource[a], problem.old_start[a]
    if r == NONE or not board.is_placed(a) or board.is_home(a):
        return False
    if not board.floor(points.start(a)) <= start <= board.ceiling(points.start(a)):
        return False
    node = board.locate(r, start)
    work = problem.plant.activities.work_on(a, r)
    if work == NONE or (work > 0 and node != a and board.time[points.end(node)] > start):
        return False
    after, is_the_furthest = board.next[a], score.has_costs and score.is_the_furthest(a)
    if board.crewed[a]:
        board.crew.prefer_old(a)
        if board.crew.differs_from(a, problem.old_resource):
            return False
        if not board.has_vessels and board.crew.earliest(a, r, work, start, -NEVER, start) != start:
            return False
    board.lift(a)
    board.place(a, r, work, start, board.locate(r, start))
    fits = board.earliest_in_line(a, start) == start and board.latest_in_line(a, start) == start
    if board.has_vessels:
        fits = fits and not board.is_stuck(a) and board.kept_out_by(a) == NONE
    # Lowering the largest shift is worth any price, but the energy does not show that.
    allowed = score.per_price * problem.costs.of(a, r) if is_the_furthest else 0.0
    if fits and not board.is_cramped(after) and not board.has_left_crowded() and score.delta() <= allowed:
        score.accept()
        return True
    score.reject()
    return False


def _wake_around(score: Score, a: int, waiting: Subset) -> None:
    """The links of a chain usually go back one after another; without this, each link would cost a whole pass."""
    board = score.board
    for k in range(board.outgoing.first[a], board.outgoing.first[a + 1]):
        waiting.add(points.activity(board.outgoing.other[k]))
    for k in range(board.incoming.first[a], board.incoming.first[a + 1]):
        waiting.add(points.activity(board.incoming.other[k]))
    if 0 <= board.next[a] < board.count:
        waiting.add(board.next[a])
    if 0 <= board.previous[a] < board.count:
        waiting.add(board.previous[a])
