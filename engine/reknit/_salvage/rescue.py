"""Places what an algorithm left over, so that as little as possible is parked."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.loading import missing, old_board
from reknit._board.score import Score
from reknit._exact.exhaustive import MOST_MEMBERS, Exhaustive
from reknit._exact.lag_graph import blocks, has_maximum_lags
from reknit._exact.learning.project import Project
from reknit._paper.right_shift import RightShift
from reknit._problem import time_points as points
from reknit._salvage.lineup import MOST_LINED_UP
from reknit._salvage.shapes import slide_in
from reknit._salvage.weaving import Weaver
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import NONE

# An exhaustive search mostly succeeds at once or not at all, so many short ones do better than one long one.
_STEPS_PER_SEARCH, _STEPS_PER_GLANCE = 20_000, 1000
# Clause learning gets further with every step.
_STEPS_PER_SHAPE = 500_000
# Each round takes in the last one's victims, so the group soon outgrows what can be searched.
_EVICTION_ROUNDS = 5
# What the work in Python is charged, since the kernel counts only its own steps.
_STEPS_PER_COMPONENT, _STEPS_TO_SPLIT_AN_ACTIVITY = 100, 20


@dataclass(frozen=True)
class _Places:
    """Each activity with its start, in order of time, and the resources by hold."""

    starts: list[tuple[int, int]]
    resources: Ints


def rescue_leftovers(board: Board, budget: Budget, patience: int) -> None:
    """Go over the components with work missing, pins and the hot order first, for as long as that places more.

    Once searches have spent `patience` steps in vain, unpinned work gets only short ones, and evicts nothing.
    """
    weight, problem, rescue = -1, board.problem, _Rescue(board, budget, patience)
    while board.placed_weight > weight and (absent := missing(board)):
        weight = board.placed_weight
        absent.sort(key=lambda a: (not problem.has_pin(a), not problem.is_hot(a)))
        for component in dict.fromkeys(problem.component[a] for a in absent):
            if not budget.spend(_STEPS_PER_COMPONENT):
                return
            rescue.complete(_within_reach(board, component))


def _within_reach(board: Board, component: int) -> list[int]:
    """Return the work that is wanted, less what depends on doomed work on these routes."""
    problem, members = board.problem, board.wanted(component)
    if not problem.routed[component]:
        return members
    lost = [a for a in problem.components.members(component) if problem.doomed[a] and not board.spare[a]]
    left = set(members)
    for a in lost:
        dependents = left.intersection(points.activity(head) for _, head, _ in problem.outgoing.of(a))
        left -= dependents
        lost += dependents
    return [a for a in members if a in left]


class _Rescue:
    def __init__(self, board: Board, budget: Budget, patience: int) -> None:
        self._board, self._budget, self._patience = board, budget, patience
        if board.has_vessels:  # not later, since a score empties the board's trail
            self._score = Score(board, "balanced", board.problem.plant.activities.mean_duration())

    def complete(self, members: list[int]) -> None:
        """Place the whole component or, failing that, as many of its blocks as will go."""
        board, problem = self._board, self._board.problem
        absent = [a for a in members if not board.is_placed(a)]
        if not absent or self._add(absent, members):
            return
        if not self._budget.spend(_STEPS_TO_SPLIT_AN_ACTIVITY * len(absent)):
            return
        parts = blocks(problem, absent)
        for block in parts if len(parts) > 1 else ():
            needed = {points.activity(point) for a in block for _, point, _ in problem.incoming.of(a)} - set(block)
            if all(board.is_placed(a) or board.spare[a] for a in needed) and self._budget.spend(len(members)):
                self._add(block, members)

    def _add(self, absent: list[int], members: list[int]) -> bool:
        """Try ever more disruptive ways, and keep the first that leaves less parked."""
        board = self._board
        group = absent + [a for a in members if board.is_placed(a)] if len(members) <= MOST_MEMBERS else absent
        board.forget()
        weight = board.placed_weight
        ways = [self._shift_in, self._search_gaps] + [self._evict] * self._is_thorough(group)
        if any(board.problem.crewed[a] for a in group) and has_maximum_lags(board.problem, group):
            # Shifting has just failed, and among capacities it fails slowly.
            ways = [self._slide_old_shape, self._slide_new_shape, *ways]
        if any(map(board.problem.vessels.concern, group)) and len(group) <= MOST_LINED_UP:
            ways = [self._weave_the_absent, self._weave_anew, *ways]
        for way in ways:
            way(group)
            if board.placed_weight > weight and all(map(board.is_placed, absent)):
                return True
            board.undo(0)
        return False

    def _is_thorough(self, group: list[int]) -> bool:
        return self._patience > 0 or any(map(self._board.problem.has_pin, group))

    def _shift_in(self, group: list[int]) -> None:
        for a in group:
            if not self._board.is_placed(a):
                self._shift.allocate(a)
        self._shift.repair(self._budget)

    def _weave_the_absent(self, group: list[int]) -> None:
        board, steps = self._board, self._board.steps
        allowed = _STEPS_PER_SEARCH if self._is_thorough(group) else _STEPS_PER_GLANCE
        self._weaver.weave_in([a for a in group if not board.is_placed(a)], allowed, inf)
        self._budget.spend(board.steps - steps)
        self._repair_around(group)

    def _weave_anew(self, group: list[int]) -> None:
        if any(map(self._board.is_placed, group)):
            for a in group:
                self._shift.lift(a)
            self._weave_the_absent(group)

    def _repair_around(self, group: list[int]) -> None:
        for a in group:
            self._shift.notice(a)
        self._shift.repair(self._budget)

    def _search_gaps(self, group: list[int]) -> None:
        for a in group:
            self._shift.lift(a)
        if not self._search(self._in_gaps, group):
            self._search(self._in_gaps, group, not_before=self._board.end_of_work())
        self._repair_around(group)

    def _slide_old_shape(self, group: list[int]) -> None:
        problem = self._board.problem
        if all(problem.old_resource[a] != NONE for a in group):
            self._slide({a: problem.old_start[a] for a in group})

    def _slide_new_shape(self, group: list[int]) -> None:
        budget = Budget(_STEPS_PER_SHAPE, self._budget.deadline)
        if self._budget.spend(len(group)):
            project = Project(self._board.problem, group, budget)
            project.aim_at_old_starts(lambda _: 0)
            shape = project.find(budget)
            self._budget.spend(budget.spent)
            self._slide(shape or {})

    def _slide(self, shape: dict[int, int]) -> None:
        for a in shape:
            self._shift.lift(a)
        slide_in(self._shift, shape, self._budget)
        self._shift.repair(self._budget)

    def _evict(self, group: list[int]) -> None:
        """Place the group as if only pins were in its way. Work that then finds no place joins the next search."""
        board, problem = self._board, self._board.problem
        best = _Places([], ints(0))
        best_weight = board.placed_weight
        for _ in range(_EVICTION_ROUNDS):
            places = self._places_among_pins(group)
            self._force(places)
            victims = {problem.component[a] for a in board.lifted_since(0)}
            if board.placed_weight > best_weight:
                best, best_weight = places, board.placed_weight
            board.undo(0)
            if not victims:
                break
            others = [a for c in sorted(victims) for a in board.wanted(c) if board.is_placed(a)]
            group = list(dict.fromkeys(group + others))
        self._force(best)

    def _force(self, places: _Places) -> None:
        for _, a in places.starts:
            self._shift.lift(a)
        for start, a in places.starts:
            self._shift.force(a, start, places.resources)
        self._shift_in(self._board.lifted_since(0))

    def _places_among_pins(self, group: list[int]) -> _Places:
        side = self._among_pins.board
        for a in group:
            side.lift(a)
        found = self._search(self._among_pins, group)
        starts = sorted((side.time[points.start(a)], a) for a in group) if found else []
        places = _Places(starts, copied(side.resource))
        side.undo(0)
        return places

    def _search(self, search: Exhaustive, group: list[int], not_before: int = 0) -> bool:
        for from_old_starts in (True, False):
            budget = Budget(_STEPS_PER_SEARCH if self._is_thorough(group) else _STEPS_PER_GLANCE, self._budget.deadline)
            if self._budget.spend(len(group)) and search.place(group, budget, from_old_starts, not_before):
                return True
            self._budget.spend(budget.spent)
            self._patience -= budget.spent
        return False

    @cached_property
    def _shift(self) -> RightShift:
        return RightShift(self._board)

    @cached_property
    def _weaver(self) -> Weaver:
        return Weaver(self._score)

    @cached_property
    def _in_gaps(self) -> Exhaustive:
        return Exhaustive(self._board)

    @cached_property
    def _among_pins(self) -> Exhaustive:
        return Exhaustive(old_board(self._board.problem, pins_only=True))
