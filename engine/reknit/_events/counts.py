"""The pieces that a report counts."""

from reknit._events.steps import runs_of
from reknit._model.event import Counted
from reknit._model.parts import Activity, progress_of, with_progress
from reknit._model.quantities import pieces_wanted
from reknit._model.schedule import Schedule
from reknit._support.errors import InputError

# Plants overproduce, to fill a box or to use up a coil. A digit too many makes ten times as much.
_MOST_TIMES_THE_QUANTITY = 5


def refuse_an_absurd_count(schedule: Schedule, activity: Activity, data: Counted) -> None:
    """A rest may be only a few pieces, so the count is held against its whole step."""
    if data.good is None or activity.quantity is None or data.good <= _MOST_TIMES_THE_QUANTITY * activity.quantity:
        return
    wanted = max(activity.quantity, pieces_wanted(runs_of(schedule, activity)))
    if data.good > _MOST_TIMES_THE_QUANTITY * wanted:
        raise InputError(
            f"data.good: {data.good:,} is more than {_MOST_TIMES_THE_QUANTITY} times the quantity of {activity.id!r},"
            f" {wanted:,}. If it is right, change the quantity first"
        )


def counted(run: Activity, data: Counted) -> Activity:
    """The latest total counts, and within one tick the largest. So the order of arrival makes no difference."""
    progress, update = progress_of(run), dict[str, int]()
    if data.good is not None and _is_newer((data.at, data.good), progress.counted_at, progress.good):
        update |= {"good": data.good, "counted_at": data.at}
    if data.scrap is not None and _is_newer((data.at, data.scrap), progress.scrap_counted_at, progress.scrap):
        update |= {"scrap": data.scrap, "scrap_counted_at": data.at}
    return with_progress(run, **update) if update else run


def _is_newer(report: tuple[int, int], time: int | None, total: int | None) -> bool:
    return time is None or report > (time, total or 0)
