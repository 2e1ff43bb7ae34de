"""Conflict sets for backjumping, extended so that a jump can skip many start times at once."""

from reknit._support.arrays import ints
from reknit._support.constants import NONE


class ConflictSets:
    """For each level of the search, the earlier levels to blame for the values that it has ruled out.

    Each culprit has a *margin*: the values stay ruled out until some culprit starts that much later or, if it is
    blamed `on_resource`, takes another resource. Margins are differences of times, so they scale with the time unit
    and the number of jumps does not.
    """

    def __init__(self, size: int) -> None:
        self.margin = ints(size * (size + 1) // 2)
        self.on_resource = ints(size * (size + 1) // 2)

    def cell(self, level: int, culprit: int) -> int:
        return level * (level + 1) // 2 + culprit

    def clear(self, level: int) -> None:
        for cell in range(self.cell(level, 0), self.cell(level, level)):
            self.margin[cell] = 0
            self.on_resource[cell] = 0

    def blame(self, level: int, culprit: int, margin: int, on_resource: int) -> None:
        if culprit != NONE:
            cell = self.cell(level, culprit)
            self.margin[cell] = margin if self.margin[cell] == 0 else min(margin, self.margin[cell])
            self.on_resource[cell] |= on_resource

    def pass_back(self, level: int) -> int:
        """Return the latest culprit, which inherits the others; NONE if nothing is to blame."""
        latest = NONE
        for culprit in range(level - 1, -1, -1):
            cell = self.cell(level, culprit)
            if self.margin[cell] > 0 and latest == NONE:
                latest = culprit
            elif self.margin[cell] > 0:
                self.blame(latest, culprit, self.margin[cell], self.on_resource[cell])
        return latest
