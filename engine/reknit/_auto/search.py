"""The one search: a feasible schedule at once, and then better ones until it is optimal, stale or out of time."""

from collections.abc import Iterable
from time import perf_counter
from typing import NamedTuple, cast

from reknit._auto import tuning
from reknit._auto.rounds import Improved, improve
from reknit._auto.scoring import by_makespan, may_improve, scored_start
from reknit._auto.starts.first_answers import first_answers
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.ranking import OBJECTIVE, Rank
from reknit._board.score import Score
from reknit._board.threads import side_by_side
from reknit._exact.lower_bound import ideal_rank
from reknit._model.options import Options
from reknit._model.outcome import MethodName
from reknit._problem.problem import Problem


class Found(NamedTuple):
    board: Board
    optimal: bool
    methods: list[MethodName]


def search(problem: Problem, options: Options, limits: Limits, known: Iterable[Board] = ()) -> Found:
    """`known` are feasible boards that were found by other means."""
    starts, ideal = _starts(problem, options, limits, known)
    best = min(starts, key=Score.rank)
    if not may_improve(options) or best.rank() <= ideal:
        return Found(best.board, best.rank() <= ideal, ["construction"])
    if limits.seconds_left() < tuning.SECONDS_TO_BEGIN * problem.count:
        limits.note_the_cut_off()
        return Found(best.board, False, ["construction"])
    # A first plan can only get shorter. A repair may put work off, but hardly by more than the plan's length.
    start, end = min(starts, key=_promise), best.board.end_of_work()
    horizon = end if by_makespan(options) else 2 * end - problem.now

    # Among vessels, where the search begins decides which orders give way, and no move revises all of that.
    others = (
        [own for own in starts if own is not start and own.rank().parking == best.rank().parking]
        if problem.vessels.exist
        else []
    )

    def one_search(seed: int) -> Improved:
        return improve(start, options.model_copy(update={"seed": seed}), limits, ideal, horizon, others)

    results = side_by_side(one_search, options.seed, options.threads, limits)
    board = min([*(result.score for result in results), best], key=Score.rank).board
    methods = dict.fromkeys(name for result in results for name in result.methods)
    return Found(board, any(result.proven for result in results), ["construction", *methods])


def _starts(problem: Problem, options: Options, limits: Limits, known: Iterable[Board]) -> tuple[list[Score], Rank]:
    """Take first answers for as long as two more would fit into their share of the time. Also return the bound."""
    begun, seconds = perf_counter(), tuning.SHARE_FOR_STARTS * limits.seconds_left()
    starts, ideal = [scored_start(board, options) for board in known], None
    for count, start in enumerate(first_answers(problem, options, limits), 1):
        starts.append(start)
        best, ideal = min(starts, key=Score.rank), ideal or ideal_rank(start, options.objective)
        if best.rank().parking == ideal.parking:
            limits.note_an_answer(best.disturbed.size * problem.holds // max(1, problem.count), problem.largest_pool())
            if best.rank() <= ideal or (perf_counter() - begun) * (count + 2) / count > seconds:
                break
    return starts, cast(Rank, ideal)


def _promise(start: Score) -> tuple[object, ...]:
    """A start that moves a few activities far is sooner mended than one that moves thousands of them a little."""
    rank = start.rank()
    return rank[:OBJECTIVE], rank.objective * max(start.changed, tuning.MOST_CHANGES_TO_MEND), rank
