"""`auto` for reports from the floor, which are many and mostly say that things went nearly as planned."""

from reknit._auto import tuning
from reknit._auto.rounds import anneal_briefly
from reknit._auto.scoring import may_improve, scored_start
from reknit._auto.search import search
from reknit._auto.starts.first_answers import pushed_right
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.loading import parks_placed_work
from reknit._board.score import Score
from reknit._exact.lower_bound import ideal_rank
from reknit._model.options import Options
from reknit._problem.plant import Plant
from reknit._problem.problem import Problem
from reknit._salvage.completion import cautious_repair
from reknit._time.clock import UNIT_SECONDS


def follow(problem: Problem, options: Options, limits: Limits, known: Board | None, freed: int) -> tuple[Board, bool]:
    """Return a board and whether it is proven optimal. `freed` is how much sooner than planned the work ends."""
    board = pushed_right(problem, options.change_cost or 0, limits) or cautious_repair(problem, limits)
    best = scored_start(board, options)
    if parks_placed_work(board) or best.max_shift > tuning.LARGEST_PUSH * problem.plant.activities.mean_duration():
        return search(problem, options, limits, known)
    ideal = ideal_rank(best, options.objective)
    if may_improve(options) and best.rank() > ideal and (steps := _steps_worth(best, freed)):
        best = anneal_briefly(best, options, limits, ideal, steps)
    return best.board, best.rank() <= ideal


def frees_little(plant: Plant, freed: int) -> bool:
    return freed <= tuning.LEAST_FREED * plant.activities.mean_duration()


def _steps_worth(pushed: Score, freed: int) -> float:
    plant = pushed.board.problem.plant
    mean_duration, minute = plant.activities.mean_duration(), 60 // UNIT_SECONDS[plant.schedule.time_unit]
    drift = int(min(max(minute, tuning.DRIFT * mean_duration), tuning.MOST_DRIFT * mean_duration))
    is_slight = pushed.max_shift <= drift and frees_little(plant, freed)
    if is_slight and pushed.rank().parking == 0 and not pushed.lateness.delays_hot_orders():
        return 0
    damage = pushed.changed + (pushed.total_shift + tuning.DAMAGE_OF_FREED * freed) / mean_duration
    return tuning.REPORT_BASE_STEPS + tuning.REPORT_STEPS_PER_DAMAGE * damage
