"""What kind of search a problem calls for, judged by its first answers."""

from enum import Enum, auto

from reknit._auto import tuning
from reknit._board.score import Score


class Landscape(Enum):
    SMOOTH = auto()
    RUGGED = auto()
    """Small moves lead nowhere where sequences interlock, and they do not shorten a late order."""
    LATE = auto()
    """Closeness is traded against orders that are late: long, warm rounds from the best start do best."""


def landscape_of(list_schedule: Score, best: Score, objective: str, tied: bool) -> Landscape:
    if tied or objective == "tardiness":
        return Landscape.RUGGED
    if objective == "delivery" and best.lateness.has_late_orders():
        return Landscape.LATE
    interlocks = list_schedule.rank().balanced > tuning.RUGGED_RATIO * best.rank().balanced > 0
    return Landscape.RUGGED if interlocks else Landscape.SMOOTH
