"""`auto` for reports from the floor, which are many and mostly say that things went nearly as planned."""

from reknit._auto import tuning
from reknit._auto.rounds import polish
from reknit._auto.scoring import may_improve, scored_start
from reknit._auto.search import Found, search
from reknit._auto.starts.first_answers import pushed_right
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.loading import copy_of
from reknit._board.score import Score
from reknit._exact.lower_bound import ideal_rank
from reknit._model.options import Options
from reknit._problem.plant import Plant
from reknit._problem.problem import Problem
from reknit._salvage.completion import cautious_repair
from reknit._time.clock import UNIT_SECONDS


def follow(problem: Problem, options: Options, limits: Limits, known: list[Board], freed: int) -> Found:
    """`freed` is how much sooner than planned the reported work ends."""
    board = pushed_right(problem, options.change_cost or 0, limits) or cautious_repair(problem, limits)
    start = scored_start(board, options)
    if start.breaches.price > 0:  # pushing is blind to soft limits
        start = min([start, *(scored_start(copy_of(other), options) for other in known)], key=Score.rank)
    has_unplaced_work = start.disturbed.size > start.changed
    if has_unplaced_work or start.max_shift > tuning.LARGEST_PUSH * problem.plant.activities.mean_duration():
        return search(problem, options, limits, known)
    ideal, methods = ideal_rank(start, options.objective), ["construction"]
    if may_improve(options) and start.rank() > ideal and (steps := _steps_worth(start, freed)):
        polish(start, options, limits, ideal, steps)
        methods.append("annealing")
    return Found(start.board, start.rank() <= ideal, methods)


def frees_little(plant: Plant, freed: int) -> bool:
    return freed <= tuning.LEAST_FREED * plant.activities.mean_duration()


def minds_prices(plant: Plant) -> bool:
    """Tell whether a report looks for cheaper resources and routes, as other events do."""
    return plant.activities.count < tuning.MOST_ACTIVITIES_TO_REPRICE


def _steps_worth(pushed: Score, freed: int) -> float:
    plant = pushed.board.problem.plant
    mean_duration, minute = plant.activities.mean_duration(), 60 // UNIT_SECONDS[plant.schedule.time_unit]
    drift = int(min(max(minute, tuning.DRIFT * mean_duration), tuning.MOST_DRIFT * mean_duration))
    is_slight = pushed.max_shift <= drift and frees_little(plant, freed)
    is_dear = minds_prices(plant) and pushed.board.problem.costs.avoidable(pushed.change_cost)
    if is_slight and not is_dear and not pushed.lateness.delays_hot_orders():
        return 0
    damage = pushed.changed + (pushed.total_shift + tuning.DAMAGE_OF_FREED * freed) / mean_duration
    return tuning.REPORT_BASE_STEPS + tuning.REPORT_STEPS_PER_DAMAGE * damage
