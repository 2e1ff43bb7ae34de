"""Decides what provably has no place, before any algorithm spends time on it."""

from functools import cached_property

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.loading import disturbed_components, old_board
from reknit._exact.bounds import SETTLED, UNSETTLED, Bounds
from reknit._exact.counting import is_overloaded
from reknit._exact.exhaustive import MOST_MEMBERS, Exhaustive
from reknit._exact.lag_graph import blocks, contradiction, needed_by
from reknit._exact.learning.project import Project, Starts
from reknit._explain.evidence import Evidence
from reknit._explain.reasons import Reasons
from reknit._model.outcome import Parked
from reknit._problem import finding
from reknit._problem.pins import TIME_PIN
from reknit._problem.problem import Problem
from reknit._repair.blocked_routes import dead_ends
from reknit._support.arrays import listed

# A proof that takes longer is left undone: the algorithm may well place the work.
_STEPS_PER_PROOF = 20_000
# What splitting a component in Python is charged, since the kernel counts only its own steps.
_STEPS_PER_SPLIT = 1000


class Diagnosis:
    """Marks activities as doomed in the problem, tightens its bounds, and collects the reasons in `parked`."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem = problem
        self.parked: list[Parked] = []
        self.expired_since: set[int] = set()
        """Started activities whose maximum lag is the reason for parking something."""
        self.at_fault: set[int] = set()
        """Activities that break a bound of their own, rather than being parked with another."""
        self._budget, self._pins_hold = budget, problem.terms.pins_hold
        self._bounds = Bounds(problem)
        self._evidence = Evidence(problem, self._bounds)
        self._reasons = Reasons(problem, self._evidence)
        self._split: set[int] = set()
        self._doom_held_orders()
        for component in disturbed_components(old_board(problem)):
            if problem.vessels.any_ties:
                self._doom_the_cut_off(component)
            self._propagate(component)
            if self._bounds.has_ceiling(component):
                self._search(component)
            if problem.routed[component]:
                self._doom_dead_ends(component)
        problem.routes.choose_around(problem.doomed)

    def explain(self, unplaced: list[int], board: Board) -> list[Parked]:
        """Return the reasons for all parked work, given the activities that the search left over on a board."""
        problem = self.problem
        for component in dict.fromkeys(problem.component[a] for a in unplaced):
            self._search_blocks(component)
        leftovers: dict[int, list[int]] = {}
        for a in unplaced:
            if problem.is_live(a):
                leftovers.setdefault(problem.component[a], []).append(a)
        parked = self.parked + [self._reasons.not_found(group) for group in leftovers.values()]
        return self._reasons.on_its_routes(parked, board) if problem.plant.choices.count else parked

    def shape_of(self, block: list[int], budget: Budget) -> Starts | None:
        """Return starts at which a block might fit with the plant to itself. If there are none, it is doomed."""
        project = Project(self.problem, block, budget)
        shape = project.find(budget)
        if shape is None and project.exhausted:
            self.parked.append(self._reasons.does_not_fit(block, block, self._bounds.doom(block[0])))
        return shape

    def _doom_held_orders(self) -> None:
        problem, by_order = self.problem, dict[int, list[int]]()
        for a in filter(problem.is_live, finding.of_orders(problem.plant.activities, problem.plant.held)):
            by_order.setdefault(problem.order[a], []).append(a)
        for own in by_order.values():
            self.at_fault.update(own)
            for a in own:
                problem.doomed[a] = 1
        for order, own in by_order.items():
            group = [b for a in own for b in self._bounds.doom(a)]
            self.parked.append(self._reasons.held(problem.plant.schedule.orders[order].id, own, group))

    def _doom_the_cut_off(self, component: int) -> None:
        """Started work may tie its successor to a resource which that cannot use."""
        problem = self.problem
        for a in problem.live_members(component):
            if problem.is_live(a) and (ties := problem.vessels.ruling_out(a, problem.candidates(a))):
                self.at_fault.add(a)
                self.parked.append(self._reasons.tied_elsewhere(a, ties, self._bounds.doom(a)))

    def _doom_dead_ends(self, component: int) -> None:
        for choice, waiting in dead_ends(self.problem, self.problem.components.members(component)):
            group = [b for a in waiting if self.problem.is_live(a) for b in self._bounds.doom(a)]
            self.parked.append(self._reasons.no_route(choice, group, self.parked))

    def _propagate(self, component: int) -> None:
        while (a := self._bounds.propagate(component)) != SETTLED:
            if (a == UNSETTLED or self._evidence.goes_in_circles(a)) and self._doom_a_cycle(component):
                if a != UNSETTLED and self.problem.is_live(a):
                    self._doom_by_bounds(a)
            elif a == UNSETTLED:
                return
            else:
                self._doom_by_bounds(a)

    def _doom_by_bounds(self, a: int) -> None:
        self.at_fault.add(a)
        self.expired_since.update(self._evidence.expired_lags(a).values())
        self.parked.append(self._reasons.out_of_bounds(a, self._bounds.doom(a)))

    def _doom_a_cycle(self, component: int) -> bool:
        found = contradiction(self.problem, self.problem.live_members(component), self._budget)
        if found is not None:
            activities, constraints = found
            self.parked.append(self._reasons.contradictory(activities, constraints, self._bounds.doom(activities[0])))
        return found is not None

    def _search(self, component: int) -> None:
        members = self.problem.live_members(component)
        if len(members) <= MOST_MEMBERS and (self.problem.routed[component] or not self._fits(members)):
            self._search_blocks(component)

    def _search_blocks(self, component: int) -> None:
        """Find the parts of a component that do not fit even with the rest of the plant out of their way."""
        if component in self._split or not self._budget.spend(_STEPS_PER_SPLIT):
            return
        self._split.add(component)
        problem = self.problem
        members = problem.live_members(component)
        for block in blocks(problem, members, on_any_route=True):
            if not problem.is_live(block[0]) or not self._budget.spend(len(block)):
                continue
            needed = needed_by(problem, block) if len(members) <= MOST_MEMBERS else block
            fits = self._fits(needed)
            if fits is False or (fits is None and is_overloaded(problem, needed, self._budget)):
                self.parked.append(self._reasons.does_not_fit(block, needed, self._bounds.doom(block[0])))
            elif fits is None and len(block) > 1 and any(problem.crewed[a] for a in block):
                budget = self._proof_budget()
                self.shape_of(block, budget)
                self._budget.spend(budget.spent)

    def _fits(self, members: list[int]) -> bool | None:
        """Return None if the search was cut short."""
        board = self._alone.board
        budget = self._proof_budget()
        for a in members if self._pins_hold else ():
            board.lift(a)
        found = self._alone.place(members, budget)
        board.undo(0)
        self._budget.spend(budget.spent)
        return found or (False if self._alone.complete else None)

    def _proof_budget(self) -> Budget:
        return Budget(min(_STEPS_PER_PROOF, self._budget.limit - self._budget.spent), self._budget.deadline)

    @cached_property
    def _alone(self) -> Exhaustive:
        board = old_board(self.problem, pins_only=True) if self._pins_hold else Board(self.problem)
        for a, kind in enumerate(listed(self.problem.pin_kind) if self._pins_hold else ()):
            if kind == TIME_PIN:  # it may still change its resources
                board.lift(a)
        board.forget()
        search = Exhaustive(board)
        search.relax_setups()
        return search
