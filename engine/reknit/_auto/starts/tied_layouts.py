"""A first answer for a project whose maximum lags tie much of the work into blocks."""

from reknit._auto.features import Feature, features_of
from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.loading import board_with_starts
from reknit._exact.learning.project import MOST_ACTIVITIES, Project
from reknit._problem.problem import Problem

TIED = Feature.POOLS | Feature.MAXIMUM_LAGS
RULES = TIED | Feature.DOWNTIME | Feature.LATEST_TIMES | Feature.OVERLAPS | Feature.MILESTONES
"""All that clause learning supports."""


def is_tied(problem: Problem) -> bool:
    if not problem.has_pools or len(problem.live()) > MOST_ACTIVITIES:
        return False
    features = features_of(Board(problem), problem.plant.activities.last_end())
    return TIED in features and features in RULES


def layout_in_time(problem: Problem, budget: Budget) -> Board | None:
    """Go through time, and keep each activity as near its old start as still leaves a schedule. Hot work goes first."""
    project = Project(problem, Board(problem).wanted(), budget)
    project.aim_at_old_starts(lambda a: int(not problem.is_hot(a)))
    found = project.find(budget)
    return None if found is None else board_with_starts(problem, found, problem.routes.start)
