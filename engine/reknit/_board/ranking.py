"""What makes one board better than another."""

from typing import NamedTuple


class Rank(NamedTuple):
    """The terms, from the weightiest on. Lower is better, and ranks compare as tuples."""

    parking: float
    """The weight of the work that could have a place and has none."""
    hot_lateness: float
    objective: float
    balanced: float
    new_ends: float
    """The sum of the ends of work that had no place before."""

    def before_ties(self) -> tuple[float, float, float]:
        return self.parking, self.hot_lateness, self.objective


# The same terms by position, for the hot loops.
TERMS = len(Rank._fields)
PARKING, HOT_LATENESS, OBJECTIVE, BALANCED, NEW_ENDS = range(TERMS)
