"""The textbook right shift, as a peer: every machine keeps its sequence, and all that is in the way waits."""

from time import perf_counter
from typing import Any

import reknit
from reknit._auto.starts.first_answers import pushed_right
from reknit._board.limits import Limits
from reknit._events.apply import apply_event
from reknit._events.situation import Situation
from reknit._explain.check import feasible_plant
from reknit._problem.plant import Plant
from reknit._recover import answer
from reknit._repair.posing import pose
from reknit._repair.rework import Rework
from reknit._repair.solve import Solution, diagnosed
from reknit._salvage.completion import cautious_repair


def right_shift(schedule: reknit.Schedule, event: reknit.Event, **options: Any) -> reknit.Outcome:
    begun, before = perf_counter(), feasible_plant(schedule)
    return answer(before, apply_event(before.schedule, event), reknit.Options(**options), begun, _pushed)


def _pushed(plant: Plant, situation: Situation, options: reknit.Options, limits: Limits) -> Solution:
    diagnosis = diagnosed(pose(plant, situation, options), limits)
    board = pushed_right(diagnosis.problem, 0, limits) or cautious_repair(diagnosis.problem, limits)
    return Solution(board, diagnosis, Rework(), optimal=False, methods=())
