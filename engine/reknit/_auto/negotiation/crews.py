"""The few crews that one route tries for an activity, out of all the ways to meet its needs."""

from reknit._auto import tuning
from reknit._auto.negotiation.draft import Draft
from reknit._support.arrays import ints
from reknit._support.constants import NONE
from reknit._support.rng import Rng


class Crews:
    """Crew 0 is the old one. In the others each need goes through its other candidates, from `begin` on."""

    def __init__(self, draft: Draft, rng: Rng) -> None:
        self.draft, self.rng = draft, rng
        self.problem = self.draft.problem
        self.begin = ints(self.problem.holds)

    def draw(self, a: int) -> int:
        """Return how many crews there are to try. The present one is among them."""
        most, h = 1, self.problem.next_hold[a]
        while h != NONE:
            count, old = self.problem.last_option[h] - self.problem.first_option[h], self.draft.board.crew.favourite(h)
            offset = (self.problem.option_on(h, self.draft.resource[h]) - old + count) % count
            self.begin[h] = offset if offset > 0 or (most > 1 and self.rng.coin()) else 1 + self.rng.below(count - 1)
            most, h = max(most, min(count, tuning.MOST_CREWS)), self.problem.next_hold[h]
        return most

    def choose(self, a: int, crew: int) -> None:
        h = self.problem.next_hold[a]
        while h != NONE:
            first, count = self.problem.first_option[h], self.problem.last_option[h] - self.problem.first_option[h]
            offset = 0 if crew == 0 else self.begin[h] + crew - 1
            k = self.draft.board.crew.favourite(h) - first + offset + (1 if offset >= count else 0)
            self.draft.board.crew.choice[h] = self.problem.option_resource[first + k % count]
            h = self.problem.next_hold[h]

    def clashes(self, a: int, r: int) -> bool:
        """Tell whether the activity would hold more of some resource than there is."""
        h = a if self.draft.board.crewed[a] else NONE
        while h != NONE:
            held, units, other = r if h == a else self.draft.board.crew.choice[h], 0, h
            while other != NONE:
                if (other == h or self.draft.board.crew.choice[other] == held) and self.draft.hold_length[other] > 0:
                    units += self.draft.units[other]
                other = self.problem.next_hold[other]
            if units > self.problem.plant.capacity[held]:
                return True
            h = self.problem.next_hold[h]
        return False
