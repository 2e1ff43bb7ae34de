"""The annealer's partner on projects whose maximum lags tie much of the work into blocks.

There a move that shifts one activity drags a block through the capacities, and nearly always fails. The search that
learns sees such failures coming, but polishes slowly; so the two take turns.
"""

from random import Random

from reknit._auto import tuning
from reknit._auto.scoring import score_of
from reknit._auto.starts.tied_layouts import layout_by_blocks
from reknit._board.budget import Budget
from reknit._board.incumbent import Incumbent
from reknit._board.loading import board_with_starts, missing
from reknit._board.score import Score
from reknit._exact.lag_graph import has_maximum_lags
from reknit._exact.learning.project import Project, Starts, is_project
from reknit._model.options import Options
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.arrays import listed
from reknit._support.constants import NEVER, NONE


def is_tied(problem: Problem) -> bool:
    return is_project(problem) and has_maximum_lags(problem, problem.live())


class TiedSearch:
    """Its cost is the objective where that is a sum over the activities, and else `balanced`.

    `proven` tells that no board ranks better than the best that `improve` has seen.
    """

    def __init__(self, problem: Problem, options: Options, deadline: float) -> None:
        self._problem, self._options, self._deadline = problem, options, deadline
        self._live, self._random = problem.live(), Random(options.seed)
        prices = {"total_shift": (1, 0), "moved": (0, 1)}
        self._prices = prices.get(options.objective, (1, options.change_cost or 0))
        self._whole: Project | None = None
        self._limit, self._share, self._window = NEVER, tuning.WHOLE_SHARE, float(tuning.FIRST_WINDOW)
        self.proven = False

    def fresh_start(self) -> Score | None:
        board = layout_by_blocks(self._problem, self._random, Budget(tuning.STEPS_PER_LAYOUT, self._deadline))
        return None if board is None else score_of(board, self._options)

    def improve(self, best: Incumbent, steps: float) -> int:
        """Look for boards closer to the old plan than the best, which must be on its board. Return the steps taken."""
        budget = Budget(int(tuning.WINDOW_SHARE * steps), self._deadline)
        if missing(best.score.board) or not budget.spend(1):
            return 0
        self._search_whole(best, whole := Budget(int(self._share * steps), self._deadline))
        while not self.proven and best.score.disturbed.size > 0 and budget.spend(tuning.STEPS_TO_OPEN_A_WINDOW):
            own = Budget(tuning.STEPS_PER_WINDOW, self._deadline)
            self._search_window(best, own)
            budget.spend(own.spent)
        return budget.spent + whole.spent

    def _search_whole(self, best: Incumbent, budget: Budget) -> None:
        """This search keeps what it has learnt from turn to turn, and so may come to a proof."""
        problem = self._problem
        self._whole = self._whole or self._project()
        limit = min(self._limit, self._cost(self._starts(best)))
        self._limit = self._search(self._whole, best, limit, budget)
        self._share = tuning.WHOLE_SHARE if self._limit < limit else max(tuning.LEAST_WHOLE_SHARE, self._share / 2)
        if self._options.objective == "balanced" and all(problem.old_resource[a] != NONE for a in self._live):
            self.proven = self._whole.exhausted and best.rank().balanced <= self._limit

    def _search_window(self, best: Incumbent, budget: Budget) -> None:
        """Free the work around some moved activity. The rest may only go toward its old start."""
        starts, wanted = self._starts(best), self._problem.wanted_start
        centre = self._random.choice(sorted(best.score.disturbed.listed()))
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
        if closest is not None and (board := board_with_starts(problem, closest)) is not None:
            best.restart_from(score_of(board, self._options))
            best.restore()
        return limit

    def _project(self) -> Project:
        return Project(self._problem, self._live, Budget(NEVER, self._deadline))

    def _starts(self, best: Incumbent) -> Starts:
        time = listed(best.score.board.time)
        return {a: time[points.start(a)] for a in self._live}

    def _cost(self, starts: Starts) -> int:
        problem, (per_shift, per_move) = self._problem, self._prices
        shifts = [abs(start - problem.old_start[a]) for a, start in starts.items() if problem.old_resource[a] != NONE]
        return per_shift * sum(shifts) + per_move * sum(map(bool, shifts))
