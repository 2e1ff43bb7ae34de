"""From a draft to a feasible board."""

from reknit._auto import tuning
from reknit._auto.negotiation.draft import Draft
from reknit._auto.settle import Settler
from reknit._board.budget import Budget
from reknit._board.score import Score
from reknit._paper.right_shift import RightShift
from reknit._problem import time_points as points
from reknit._support.constants import NEVER
from reknit._support.heap import Heap


class Landing:
    """Either way is one move on the score's board, which the caller accepts or rejects."""

    def __init__(self, draft: Draft, score: Score) -> None:
        self.draft = draft
        self.machines = self.draft.machines
        self.settler = Settler(score)
        self.board = self.settler.board
        self.settler.most_pushes = tuning.LANDING_PUSHES
        self.settler.most_steps = tuning.KEEP_SEQUENCES_STEPS_PER_ACTIVITY * self.board.count
        self.shift = RightShift(self.board)
        self.moved = Heap(self.board.count)

    def in_sequence(self, limit: float) -> bool:
        """Keep the draft's sequences, and tell whether any times fit them that push no more work than took part.

        Work that has moved anyway gives way first, so that it pushes no work out of its old place needlessly.
        """
        self._place()
        while self.moved.size > 0:
            a = self.moved.pop()
            if not self.board.is_home(a) and not self.board.crewed[a]:
                r, work, was = self.board.resource[a], self.board.work[a], self.board.time[points.start(a)]
                start = max(self.board.latest_in_line(a, was), self.board.earliest_allowed(a, r, work, -NEVER))
                if start < was:
                    self.board.retime(a, start)
            self.settler.forwards.push(a, self.board.time[points.start(a)])
            self.settler.loosen(a)
        self.settler.spread = self.draft.links.size
        return self.settler.settle(limit)

    def in_gaps(self, deadline: float) -> None:
        """Move what clashes into later gaps. That always gives a feasible board, but may park work."""
        self._place()
        self.settler.clear()
        self.moved.clear()
        self.shift.review()
        self.shift.repair(Budget(tuning.STEPS_PER_RIGHT_SHIFT + self.settler.most_steps, deadline))

    def _place(self) -> None:
        if self.machines.has_twins:
            self.machines.assign(self.draft.resource, self.draft.time)
            self.board.steps += self.board.count
        self.board.steps += self.draft.links.size // tuning.LOOKS_PER_STEP
        for k in range(self.draft.links.size):
            a = self.draft.links.items[k]
            if self.draft.differs_from_the_board(a, self._resource_of(a)):
                self.settler.remove(a)
                self.moved.push(a, -self.draft.time[points.start(a)])
        for k in range(self.moved.size):
            a = self.moved.item(k)
            r, start = self._resource_of(a), self.draft.time[points.start(a)]
            work = self.board.problem.plant.activities.work_on(a, r)
            if self.board.crewed[a]:
                self.board.crew.adopt(a, self.draft.resource)
            self.board.place(a, r, work, start, self.board.locate(r, start))

    def _resource_of(self, a: int) -> int:
        return self.machines.resource[a] if self.machines.has_twins else self.draft.resource[a]
