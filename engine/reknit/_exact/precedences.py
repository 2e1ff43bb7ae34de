"""The ways to end an overload in a pool, and those of them that a search has taken."""

from reknit._board.board import Board
from reknit._problem import time_points as points
from reknit._support.arrays import ints
from reknit._support.constants import NEVER, NONE
from reknit._support.subset import Subset

MOST_PRECEDENCES = 100
"""The search recurses for each."""

Way = tuple[int, int, int, int]
"""How far it puts an activity off; the activity; and the hold that it then follows and 0, or NONE and a time."""


class Precedences:
    """Holds that overlap in pairs all overlap at once. So of members that overload a pool, one must start after
    another's hold ends, or else after some of the work that is held still has left.
    """

    def __init__(self, board: Board, members: Subset) -> None:
        self.board = board
        self.members = members
        self.pools = self.board.holdings.pools
        self.profiles = self.pools.profiles
        self.later, self.hold, self.time = ints(MOST_PRECEDENCES), ints(MOST_PRECEDENCES), ints(MOST_PRECEDENCES)
        self.size = 0

    def add(self, later: int, hold: int, time: int) -> None:
        self.later[self.size], self.hold[self.size], self.time[self.size] = later, hold, time
        self.size += 1

    def bound(self, k: int) -> int:
        """Return the start that a precedence demands."""
        h = self.hold[k]
        if h != NONE and self.profiles.resource[h] == NONE:  # work that takes no time has ceased to wait
            return -NEVER
        return self.time[k] if h == NONE else self.pools.free_from(self.profiles.resource[h], h, self.later[k])

    def floor(self, a: int) -> int:
        least = -NEVER
        for k in range(self.size):
            if self.later[k] == a:
                least = max(least, self.bound(k))
        return least

    def is_broken(self, k: int) -> bool:
        return self.board.time[points.start(self.later[k])] < self.bound(k)

    def ways_out(self, placed: int) -> list[Way] | None:
        """Return the ways to end the first conflict among the first members, mildest first; None if there is none."""
        profiles, first, pool = self.profiles, NEVER, NONE
        for k in range(placed):
            h = self.members.items[k]
            while h != NONE:
                time = profiles.first_overload(h)
                if time < first:
                    first, pool = time, profiles.resource[h]
                h = self.board.problem.next_hold[h]
        return self._too_near(placed) if first == NEVER else self._ways(pool, first, self._culprits(pool, first))

    def _too_near(self, placed: int) -> list[Way] | None:
        for k in range(placed):
            h = self.members.items[k]
            while h != NONE:
                other = self.pools.too_near(h, True)
                if other != NONE and self.members.has(self.profiles.owner[other]):
                    return self._ways(self.profiles.resource[h], NEVER, [h, other])
                h = self.board.problem.next_hold[h]
        return None

    def _culprits(self, r: int, time: int) -> list[int]:
        """Return as few of the members' holds as overload the pool then."""
        profiles = self.profiles
        profiles.collect(r, time, time)
        holds = sorted([(profiles.units[h], h) for h in profiles.found.listed() if self.members.has(profiles.owner[h])])
        excess = profiles.level(profiles.locate(r, time)) - profiles.capacity[r]
        while holds and holds[0][0] < excess:
            excess -= holds.pop(0)[0]
        return [h for _, h in holds]

    def _ways(self, r: int, time: int, holds: list[int]) -> list[Way]:
        profiles, ways = self.profiles, []
        held_still = time != NEVER and self.pools.load_at(r, time, NONE) > 0
        relief = self.pools.next_relief(r, time) if held_still else NEVER
        for h in holds:
            a, start = profiles.owner[h], profiles.time[points.start(h)]
            if relief != NEVER:
                ways.append((relief - start, a, NONE, relief))
            for other in holds:
                if profiles.owner[other] != a:
                    ways.append((self.pools.free_from(r, other, a) - start, a, other, 0))
        return sorted(set(ways))
