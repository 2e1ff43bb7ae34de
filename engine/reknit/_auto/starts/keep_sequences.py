"""A first answer that keeps every resource's sequence, and pushes work right."""

from math import inf

from reknit._auto import tuning
from reknit._auto.settle import Settler
from reknit._board.gaps import Gaps
from reknit._board.score import Score
from reknit._problem import time_points as points
from reknit._support.constants import NONE


def keep_sequences(score: Score, displaced: list[int]) -> bool:
    """Put displaced work back in sequence and new work early, and push the rest right. Tell if that worked."""
    board, problem, settler, gaps = score.board, score.problem, Settler(score), Gaps(score.board)
    settler.most_pushes = tuning.KEEP_SEQUENCES_PUSHES
    settler.most_steps = tuning.KEEP_SEQUENCES_STEPS_PER_ACTIVITY * board.count
    for a in displaced:
        r, start = problem.old_resource[a], problem.wanted_start(a)
        k = problem.option_on(a, r)
        if k == NONE or board.earliest(a, r, problem.work(a, k), start, 0) > problem.high[points.start(a)]:
            if not gaps.find(a, start):
                return False
            k = gaps.option
        r, work = problem.option_resource[k], problem.work(a, k)
        slot = problem.old_start[a] if r == problem.old_resource[a] else start - 1
        if board.crewed[a]:
            board.crew.prefer_old(a)
        board.place(a, r, work, slot, board.locate(r, slot))
    for a in displaced:
        board.retime(a, board.earliest(a, board.resource[a], board.work[a], problem.wanted_start(a), 0))
        settler.forwards.push(a, board.time[points.start(a)])
    for a in range(board.count):
        if board.is_placed(a) and (board.is_at_odds(a) or board.is_cramped(a)):
            settler.forwards.push(a, board.time[points.start(a)])
    return settler.settle(inf)
