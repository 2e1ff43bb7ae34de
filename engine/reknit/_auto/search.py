"""The default algorithm: a feasible schedule at once, then a search until it is optimal, stale or out of time."""

from reknit._auto import tuning
from reknit._auto.landscape import Landscape, landscape_of
from reknit._auto.rounds import improve
from reknit._auto.scoring import may_improve, scored_start
from reknit._auto.starts.first_answers import first_answers
from reknit._auto.tied_search import TiedSearch, is_tied
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.ranking import Rank
from reknit._board.score import Score
from reknit._board.threads import side_by_side
from reknit._exact.lower_bound import ideal_rank
from reknit._model.options import Options
from reknit._problem.problem import Problem
from reknit._salvage.completion import cautious_repair


def search(problem: Problem, options: Options, limits: Limits, known: Board | None) -> tuple[Board, bool]:
    """Return the best board found, and whether it is proven optimal."""
    searches = may_improve(options)
    if known is None and limits.seconds_left() < tuning.SECONDS_FOR_ALL_STARTS * problem.count:
        known = cautious_repair(problem, limits)  # it changes the least, and so is also the soonest written out
    starts = [] if known is None else [scored_start(known, options)]
    tied = is_tied(problem)
    boards = first_answers(problem, options.change_cost or 0, limits, not searches, tied and problem.plant.has_pools)
    starts.append(list_schedule := scored_start(next(boards), options))
    ideal = ideal_rank(list_schedule, options.objective)
    while not _have_enough(starts, ideal, limits) and (board := next(boards, None)) is not None:
        starts.append(scored_start(board, options))
    best = min(starts, key=Score.rank)
    if not searches or best.rank() <= ideal:
        return best.board, best.rank() <= ideal
    if limits.seconds_left() < tuning.SECONDS_TO_BEGIN * problem.count:
        limits.note_the_cut_off()
        return best.board, False
    landscape = landscape_of(list_schedule, best, options.objective, tied)
    rivals = [] if landscape is Landscape.LATE else _rivals(best, starts)

    def one_search(seed: int) -> tuple[Score, bool]:
        own = options.model_copy(update={"seed": seed})
        partner = TiedSearch(problem, own, limits.deadline) if tied else None
        found = improve([best, *rivals], own, limits, ideal, landscape, partner)
        return found, found.rank() <= ideal or (partner is not None and partner.proven)

    results = side_by_side(one_search, options.seed, options.threads, limits)
    return min((found for found, _ in results), key=Score.rank).board, any(proven for _, proven in results)


def _have_enough(starts: list[Score], ideal: Rank, limits: Limits) -> bool:
    rank = (best := min(starts, key=Score.rank)).rank()
    if rank.parking == ideal.parking:
        limits.note_an_answer(best.disturbed.size)
    return rank <= ideal or (rank.parking == ideal.parking and limits.share_used() > tuning.SHARE_FOR_STARTS)


def _rivals(best: Score, starts: list[Score]) -> list[Score]:
    """Return the other starts that could lead somewhere better. The earlier ones differ the most in kind."""
    leader = best.rank()
    worst = tuning.WORST_RIVAL_START * (leader.objective + 1)
    others = {start.rank(): start for start in starts[: tuning.MOST_RIVAL_STARTS + 1] if start.rank() != leader}
    close = [start for rank, start in others.items() if rank.parking == leader.parking and rank.objective <= worst]
    return sorted(close, key=Score.rank)[: tuning.MOST_RIVAL_STARTS]
