"""How long a search may go on: a count of steps, a deadline, or both."""

import time
from math import inf

from reknit._support.constants import NEVER

# Reading the clock costs many steps, and this many take only microseconds.
_STEPS_BETWEEN_LOOKS = 1000


class Budget:
    """A step is about one activity looked at. `deadline` is a reading of `perf_counter`."""

    def __init__(self, limit: int = NEVER, deadline: float = inf) -> None:
        self.limit = limit
        self.deadline = deadline
        self.spent = 0
        self.next_look = 0
        self.late = False

    def spend(self, steps: int) -> bool:
        """Count the steps, and tell whether the search may go on."""
        self.spent += steps
        if self.spent >= self.next_look:
            self.next_look = self.spent + _STEPS_BETWEEN_LOOKS
            self.late = self.deadline < inf and time.perf_counter() >= self.deadline
        return self.spent < self.limit and not self.late
