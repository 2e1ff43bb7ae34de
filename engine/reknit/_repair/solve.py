"""From the situation after an event to a feasible board: the steps that all algorithms share."""

from collections.abc import Set
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter

from reknit._auto.drift import follow
from reknit._auto.scoring import scored_start
from reknit._auto.search import Found, search
from reknit._auto.starts.first_answers import listed_in_passes, pushed_right
from reknit._board.board import Board
from reknit._board.limits import Limits
from reknit._board.loading import board_of, copy_of, missing, old_board
from reknit._events.situation import Situation
from reknit._model.options import Options
from reknit._model.outcome import MethodName
from reknit._paper import algorithms as paper
from reknit._planning.from_scratch import from_scratch
from reknit._planning.projects import ShapeOf
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import tables_of
from reknit._problem.problem import Problem
from reknit._repair.broken_pins import BrokenPins, broken_pins, parked_pins
from reknit._repair.diagnosis import Diagnosis
from reknit._repair.frozen import freeze
from reknit._repair.homecoming import board_like, homes_of
from reknit._repair.posing import pose
from reknit._repair.rework import Rework, least_rework
from reknit._repair.soft_limits import with_hard_limits
from reknit._salvage.completion import cautious_repair, completed
from reknit._support.arrays import Ints, listed
from reknit._support.constants import NONE

# Proofs only save the algorithm work, so they get the smaller part. The paper's algorithms leave some for salvage.
_SHARE_FOR_DIAGNOSIS, _SHARE_FOR_THE_PAPER = 0.3, 0.8
# The search in which soft limits may be passed has the last word.
_SHARE_FOR_BREACHING = 0.5


@dataclass(frozen=True)
class Solution:
    board: Board
    diagnosis: Diagnosis
    rework: Rework
    optimal: bool
    methods: list[MethodName]
    lost_to_time: Set[int] = frozenset()
    """The pins that would not have held without the event either."""


def diagnosed(problem: Problem, limits: Limits) -> Diagnosis:
    return Diagnosis(problem, limits.budget(_SHARE_FOR_DIAGNOSIS))


def solve(
    plant: Plant, situation: Situation, options: Options, limits: Limits, known: tuple[Ints, Ints] | None = None
) -> Solution:
    """`known` is the starts and resources of a feasible answer found by other means."""
    lost_to_time = _lost_to_time(situation.idle, options, limits)
    pins_hold = situation.spares_pins and (options.on_broken_pin == "move" or not lost_to_time.released)

    def diagnose(redone: Set[int], released: Set[int]) -> Diagnosis:
        return diagnosed(pose(plant, situation, options, redone, released, pins_hold), limits)

    def choose_rework(released: Set[int]) -> Rework:
        return least_rework(partial(diagnose, released=released), limits) if situation.may_rework else Rework()

    # Rework may save a pin, and work that has lost its pin may be saved by more rework.
    rework, pins = choose_rework(frozenset()), BrokenPins()
    if options.on_broken_pin == "move" and any(plant.activities.pinned):
        pins = lost_to_time if situation.spares_pins else broken_pins(partial(diagnose, rework.redone), limits)
        rework = choose_rework(pins.released) if pins.released else rework
    diagnosis = diagnose(rework.redone, pins.released)
    problem = diagnosis.problem
    fallback = None if known is None else completed(board_of(problem, *known, problem.routes.start), limits)
    if pins.released and fallback is None:
        fallback = cautious_repair(problem, limits)  # it keeps the other pins
    frozen_until = max(problem.now + options.frozen_window, situation.replanned_from)
    if frozen_until > problem.now:
        # Proofs must not rest on the window, so it goes into a problem of its own.
        problem = diagnose(rework.redone, pins.released).problem
        witness = cautious_repair(problem, limits)
        freeze(witness, frozen_until)
        fallback = copy_of(witness)
    homes, home_routes = homes_of(plant, situation), {} if situation.goal else dict(situation.home_routes)
    if goes_back := bool(homes or home_routes):
        # Going back must not park what the stopgap has a place for.
        fallback = fallback or cautious_repair(problem, limits, hurry=True)
        problem.pretend_places(homes)
        problem.routes.aim_at(problem.routes.within_reach(home_routes), problem.doomed)
        fallback = copy_of(fallback)
    as_aimed = _as_aimed(problem, limits) if situation.settles_for_its_aim else None
    if as_aimed is None and situation.giving_way:
        homeless = situation.homeless | situation.giving_way
        return solve(plant, replace(situation, homeless=homeless, giving_way=frozenset()), options, limits, known)
    has_soft_limits = plant.soft_limits.count and as_aimed is None
    strict = _within_soft_limits(problem, situation, options, limits) if has_soft_limits else None
    if as_aimed is not None:
        board, optimal, methods = as_aimed, False, ["construction"]
    elif options.algorithm == "auto" or situation.goal:
        shape_of = diagnosis.shape_of if problem is diagnosis.problem else None
        board, optimal, methods = _searched(problem, situation, options, limits, fallback, strict, shape_of)
        optimal = optimal and pins.proven and not rework.at_stake
    else:
        board = _by_the_paper(problem, options, limits, fallback, strict)
        optimal, methods = False, [options.algorithm]
    if goes_back:
        problem.recall_places()
        board = copy_of(board)
    return Solution(board, diagnosis, rework, optimal, methods, lost_to_time.released)


def _as_aimed(problem: Problem, limits: Limits) -> Board | None:
    """Return the board on which all work has its old place, unless a rule is broken or parked work now fits."""
    board, old_resource = cautious_repair(problem, limits, hurry=True), listed(problem.old_resource)
    is_kept = (not board.is_placed(a) if old_resource[a] == NONE else board.is_home(a) for a in board.wanted())
    return board if all(is_kept) and board.routing.rerouted == 0 else None


def _searched(
    problem: Problem,
    situation: Situation,
    options: Options,
    limits: Limits,
    fallback: Board | None,
    strict: Board | None,
    shape_of: ShapeOf | None,
) -> Found:
    if situation.goal:
        planning = options.model_copy(update={"objective": situation.goal})
        return from_scratch(problem, planning, limits, situation.keeps_ties, shape_of, strict)
    known = [board for board in (fallback, strict) if board is not None]
    if situation.hint is not None:
        known.append(completed(board_like(problem, situation.hint), limits, hurry=True))
    if situation.is_report:
        return follow(problem, options, limits, known, situation.freed_time)
    return search(problem, options, limits, known)


def _within_soft_limits(problem: Problem, situation: Situation, options: Options, limits: Limits) -> Board:
    """Solve with the soft limits as rules, and then add the work which that parks."""
    plant = with_hard_limits(problem)
    with limits.holding_back(_SHARE_FOR_BREACHING):
        board = solve(plant, replace(situation, may_rework=False, idle=None), options, limits).board
    return completed(copy_of(board, problem), limits)


def _lost_to_time(idle: Situation | None, options: Options, limits: Limits) -> BrokenPins:
    """Overrunning or overdue work can break a pin at any event, and that is no reason to refuse a wish."""
    if idle is None:
        return BrokenPins()
    plant = Plant(idle.schedule, tables_of(idle.schedule))

    def diagnose(released: Set[int]) -> Diagnosis:
        return diagnosed(pose(plant, idle, options, released=released), limits)

    if options.on_broken_pin == "move":
        return broken_pins(diagnose, limits)
    return BrokenPins(parked_pins(diagnose(frozenset()).problem, limits))


def _by_the_paper(
    problem: Problem, options: Options, limits: Limits, fallback: Board | None, strict: Board | None
) -> Board:
    board = strict or old_board(problem)
    if strict is None and options.algorithm == "stn-recovery":
        paper.stn_recovery(board, limits.budget(_SHARE_FOR_THE_PAPER), options.backmarking)
    elif strict is None and options.algorithm == "reschedule":
        paper.reschedule(board, limits.budget(_SHARE_FOR_THE_PAPER), options.backmarking)
    board = completed(board, limits)
    # The algorithm's own answer stands unless another parks less.
    if missing(board):
        board = max(board, fallback or cautious_repair(problem, limits), key=attrgetter("placed_weight"))
    if missing(board) and problem.vessels.exist and (pushed := pushed_right(problem, 0, limits)) is not None:
        board = max(board, pushed, key=attrgetter("placed_weight"))
    if missing(board):
        board = max(board, listed_in_passes(problem, limits), key=attrgetter("placed_weight"))
    # A move for no cause and no gain could not be explained to a planner.
    return scored_start(board, options).board
