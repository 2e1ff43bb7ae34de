"""What makes one board better than another."""

from typing import NamedTuple


class Rank(NamedTuple):
    """The terms, from the weightiest on. Lower is better, and ranks compare as tuples."""

    parking: float
    """The weight of the work that could have a place and has none."""
    hot_lateness: float
    objective: float
    """Like `balanced`, it includes the price of the soft limits that are passed."""
    setup_time: float
    """It counts only in a first plan by tardiness."""
    end: float
    """It counts only in a first plan."""
    balanced: float
    new_ends: float
    """The sum of the ends of work that had no place before."""

    def before_ties(self) -> tuple[float, ...]:
        return self[:BALANCED]


# The same terms by position, for the hot loops.
TERMS = len(Rank._fields)
PARKING, HOT_LATENESS, OBJECTIVE, SETUP_TIME, END, BALANCED, NEW_ENDS = range(TERMS)
