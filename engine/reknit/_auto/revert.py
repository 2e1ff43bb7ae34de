"""Simple passes over a whole board."""

from reknit._auto.settle import Settler
from reknit._board.board import Board
from reknit._board.gaps import Gaps
from reknit._board.score import Score
from reknit._support.constants import NEVER, NONE
from reknit._support.heap import Heap
from reknit._support.subset import Subset


def keep_order(score: Score, displaced: list[int]) -> bool:
    """Put displaced work back in its old turn, new work in its first, and push the rest right; tell if that worked."""
    board, problem, settler, gaps = score.board, score.problem, Settler(score), Gaps(score.board)
    settler.most_pushes, settler.most_steps = 50, 30 * board.count
    for a in displaced:
        k, start = problem.option_on(a, problem.old_resource[a]), problem.wanted_start(a)
        if k == NONE or board.earliest(a, problem.old_resource[a], problem.work(a, k), start, 0) > problem.high[2 * a]:
            if not gaps.find(a, start):
                return False
            k = gaps.option
        r, work = problem.option_resource[k], problem.work(a, k)
        turn = problem.old_start[a] if r == problem.old_resource[a] else start - 1
        board.place(a, r, work, turn, board.locate(r, turn))
    for a in displaced:
        board.retime(a, board.earliest(a, board.resource[a], board.work[a], problem.wanted_start(a), 0))
        settler.forwards.push(a, board.time[2 * a])
    for a in range(board.count):
        if board.is_placed(a) and (board.is_too_early(a) or board.is_cramped(a)):
            settler.forwards.push(a, board.time[2 * a])
    return settler.settle(1e300)


def close_up(board: Board) -> int:
    """Start everything as soon as its line and its lags allow, and return when the last activity ends."""
    order, last = Heap(board.count), board.problem.now
    for a in range(board.count):
        if board.is_placed(a):
            order.push(a, board.time[2 * a])
    while order.size > 0:
        a = order.pop()
        board.retime(a, board.earliest_in_line(a, -NEVER))
        board.forget()
        last = max(last, board.time[2 * a + 1])
    return last


def send_home(score: Score) -> None:
    """Put back every activity that can simply have its old place."""
    waiting = Subset(score.board.count)
    progress = True
    while progress:
        progress = False
        for k in range(score.unsettled.size):
            waiting.add(score.unsettled.items[k])
        while waiting.size > 0:
            a = waiting.items[waiting.size - 1]
            waiting.discard(a)
            if _go_home(score, a):
                progress = True
                _wake_around(score, a, waiting)


def _go_home(score: Score, a: int) -> bool:
    board, problem = score.board, score.problem
    r, start = problem.old_resource[a], problem.old_start[a]
    if r == NONE or not board.is_placed(a) or board.is_home(a):
        return False
    if not board.floor(2 * a) <= start <= board.ceiling(2 * a):
        return False
    node = board.locate(r, start)
    work = problem.plant.activities.work_on(a, r)
    if work == NONE or (work > 0 and node != a and board.time[2 * node + 1] > start):
        return False
    after = board.next[a]
    board.lift(a)
    board.place(a, r, work, start, board.locate(r, start))
    fits = board.earliest_in_line(a, start) == start and board.latest_in_line(a, start) == start
    if fits and not board.is_cramped(after) and score.delta() <= 0:
        score.accept()
        return True
    score.reject()
    return False


def _wake_around(score: Score, a: int, waiting: Subset) -> None:
    """Chains usually go home one after another; without this, each link would cost a whole pass."""
    board = score.board
    for k in range(board.outgoing.first[a], board.outgoing.first[a + 1]):
        waiting.add(board.outgoing.other[k] >> 1)
    for k in range(board.incoming.first[a], board.incoming.first[a + 1]):
        waiting.add(board.incoming.other[k] >> 1)
    if 0 <= board.next[a] < board.count:
        waiting.add(board.next[a])
    if 0 <= board.previous[a] < board.count:
        waiting.add(board.previous[a])
