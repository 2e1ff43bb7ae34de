"""Rounds of clause learning, on a project: a small plant in which only the starts are left to choose.

Under maximum lags a move that shifts one activity drags a block through the capacities, and nearly always fails. Clause
learning sees such failures coming, but polishes slowly.
"""

from random import Random

from reknit._auto import tuning
from reknit._auto.method import Method, Run
from reknit._auto.scoring import by_makespan, score_of
from reknit._auto.starts.tied_layouts import RULES, TIED
from reknit._board.budget import Budget
from reknit._board.incumbent import Incumbent
from reknit._board.left_shift import left_shift
from reknit._board.loading import board_with_starts
from reknit._exact.learning.project import MOST_ACTIVITIES, Project, Starts
from reknit._problem import time_points as points
from reknit._support.arrays import copied, listed
from reknit._support.constants import NEVER, NONE


class ClauseLearning(Method):
    """In a first plan it looks for an earlier end. In a repair its cost is the objective where that is a sum over the
    activities, and else `balanced`. The search of the whole keeps what it has learnt, and so may come to a proof.
    """

    name = "clause-learning"
    supports = RULES

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._problem, self._options, self._deadline = run.best.score.board.problem, run.options, run.effort.deadline
        self._routes, self._random = copied(run.start.board.routing.chosen), Random(run.options.seed)
        self._live = run.start.board.wanted()
        prices = {"total_shift": (1, 0), "moved": (0, 1)}
        self._prices = prices.get(run.options.objective, (1, run.options.change_cost or 0))
        self._whole: Project | None = None
        self._limit, self._window = NEVER, float(tuning.FIRST_WINDOW)

    def share(self) -> float:
        features = self.run.features
        if len(self._live) > MOST_ACTIVITIES or not self.run.best.score.board.takes(self._routes):
            return 0
        if by_makespan(self._options):
            return tuning.SHARE_FOR_SHORTENING if features & TIED else tuning.SHARE_FOR_PROOFS
        is_ready = self.run.effort.steps > 0 and not self.run.best.rank().parking  # a good best bounds its search
        return tuning.SHARE_FOR_LEARNING if is_ready and TIED in features and not self._problem.terms.is_plan else 0

    def round(self, longest: float) -> None:
        budget = Budget(int(min(longest, tuning.STEPS_TO_LEARN)), self._deadline)
        if by_makespan(self._options):
            self._shorten(budget)
        else:
            self._come_closer(budget)
        self.run.effort.charge(budget.spent)
        self.proven = self.proven and not self._problem.routes.any_open

    def _shorten(self, budget: Budget) -> None:
        best, board, shortest = self.run.best, self.run.best.score.board, None
        end = NEVER if best.rank().parking else int(best.rank().end)
        project = self._whole = self._whole or self._project(end - 1)
        if end < self._limit:
            self._limit = end
            project.follow(lambda a: board.time[points.start(a)])
            project.end_before(end)
        while (found := project.find(budget)) is not None:
            shortest, self._limit = found, max(start + self._problem.least_work(a) for a, start in found.items())
            project.end_before(self._limit)
        if shortest is not None and (shorter := board_with_starts(self._problem, shortest, self._routes)) is not None:
            left_shift(shorter)
            best.restart_from(score_of(shorter, self._options))
        self.proven = project.exhausted and best.rank().parking == 0 and best.rank().objective <= self._limit

    def _come_closer(self, budget: Budget) -> None:
        best = self.run.best
        self._whole = self._whole or self._project()
        limit = min(self._limit, self._cost(self._starts(best)))
        whole = Budget(int(tuning.WHOLE_SHARE * budget.limit), self._deadline)
        self._limit = self._search(self._whole, best, limit, whole)
        if self._options.objective == "balanced" and all(self._problem.old_resource[a] != NONE for a in self._live):
            self.proven = self._whole.exhausted and best.rank().balanced <= self._limit
        budget.spend(whole.spent)
        while not self.proven and best.score.disturbed.size > 0 and budget.spend(tuning.STEPS_TO_OPEN_A_WINDOW):
            self._search_window(best, own := Budget(tuning.STEPS_PER_WINDOW, self._deadline))
            budget.spend(own.spent)

    def _search_window(self, best: Incumbent, budget: Budget) -> None:
        """Free the work around some moved activity. The rest may only go toward its old start."""
        starts, wanted = self._starts(best), self._problem.wanted_start
        centre = self._random.choice(sorted(starts.keys() & best.score.disturbed.listed()) or self._live)
        time = self._random.choice((starts[centre], wanted(centre)))
        by_distance = sorted(self._live, key=lambda a: min(abs(starts[a] - time), abs(wanted(a) - time)))
        project = self._project()
        for a in by_distance[int(self._window) :]:
            project.start_between(a, min(starts[a], wanted(a)), max(starts[a], wanted(a)))
        self._search(project, best, self._cost(starts), budget)
        self._window *= tuning.WINDOW_GROWTH if project.exhausted else 1 / tuning.WINDOW_GROWTH
        self._window = min(max(self._window, tuning.LEAST_WINDOW), len(self._live))

    def _search(self, project: Project, best: Incumbent, limit: int, budget: Budget) -> int:
        """Hand the best what the project finds under the limit, and return the new limit."""
        problem, closest = self._problem, None
        for a in filter(problem.is_hot, self._live):
            project.start_between(a, -NEVER, best.score.lateness.latest_end(a) - problem.least_work(a))
        project.aim_at_old_starts(lambda _: 0)
        project.follow(self._starts(best).__getitem__)
        project.cost_less(limit, *self._prices)
        while (found := project.find(budget)) is not None:
            closest, limit = found, self._cost(found)
            project.cost_less(limit, *self._prices)
        if closest is not None and (board := board_with_starts(problem, closest, self._routes)) is not None:
            best.restart_from(score_of(board, self._options))
            best.restore()
        return limit

    def _project(self, end: int = NEVER) -> Project:
        return Project(self._problem, self._live, Budget(NEVER, self._deadline), end)

    def _starts(self, best: Incumbent) -> Starts:
        time = listed(best.score.board.time)
        return {a: time[points.start(a)] for a in self._live}

    def _cost(self, starts: Starts) -> int:
        problem, (per_shift, per_move) = self._problem, self._prices
        shifts = [abs(start - problem.old_start[a]) for a, start in starts.items() if problem.old_resource[a] != NONE]
        return per_shift * sum(shifts) + per_move * sum(map(bool, shifts))
