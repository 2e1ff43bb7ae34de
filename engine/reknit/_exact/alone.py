"""What one activity could do if it had the plant to itself, but for started work and downtime."""

from reknit._board.crew import Crew
from reknit._board.hints import Hints
from reknit._board.pools import Pools
from reknit._board.profiles import Profiles
from reknit._problem import time_points as points
from reknit._problem.problem import Problem
from reknit._support.constants import LAST_TIME, NEVER, NO_ONE


class Alone:
    """Its answers are never later than the truth, so proofs may rest on them. `k` is an option of the activity."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        if self.problem.has_pools:
            self.crew = Crew(Pools(Profiles(problem, Hints(problem))))
            self.crew.pools.yields_to = NO_ONE

    def first_start(self, a: int, k: int, since: int) -> int:
        """Return the first start from `since` on that the lower bounds allow, or NEVER."""
        problem = self.problem
        r, work, end = problem.option_resource[k], problem.work(a, k), problem.low[points.end(a)]
        start = max(since, problem.low[points.start(a)], problem.ready[r] if work > 0 else -NEVER)
        if not problem.crewed[a]:
            return problem.calendars.earliest_start(r, start, end, work, problem.pausing[a])
        start = self.crew.choose(a, r, work, start, end, NEVER, LAST_TIME)
        return start if start <= LAST_TIME else NEVER

    def first_end(self, a: int, k: int, start: int) -> int:
        """Return the first end, given the first start. Pausing work may end sooner with a crew that starts later."""
        problem = self.problem
        r, work = problem.option_resource[k], problem.work(a, k)
        least = problem.calendars.end_of(r, start, work, problem.pausing[a])
        if not (problem.crewed[a] and problem.pausing[a]) or start == NEVER:
            return least
        end, self.crew.gave_up = NEVER, False
        while end > least:
            start = self.crew.choose(a, r, work, start, problem.low[points.end(a)], end - 1, min(end, LAST_TIME))
            if self.crew.gave_up:
                return least
            if start > min(end - 1, LAST_TIME):
                break
            end = self.crew.end_of(a, r, work, start)
        return end

    def can_stay(self, a: int) -> bool:
        """Tell whether the activity's needs could keep their resources at its old start."""
        problem = self.problem
        if not problem.crewed[a]:
            return True
        r, start = problem.old_resource[a], problem.old_start[a]
        self.crew.adopt(a, problem.old_resource)
        work = problem.plant.activities.work_on(a, r)
        return self.crew.is_allowed(a) and self.crew.earliest(a, r, work, start, -NEVER, start) == start
