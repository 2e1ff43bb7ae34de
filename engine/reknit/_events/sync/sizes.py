"""An export's quantity and durations are for a whole step. Here they go to those of its runs that are not over."""

from typing import Any

from reknit._events.sync.ledger import Fields, Ledger
from reknit._model.baseline import durations_in
from reknit._model.parts import Activity, progress_of, with_progress
from reknit._model.quantities import durations_for, pieces_in, pieces_wanted, with_quantity

SIZE = frozenset({"quantity", "duration", "durations", "fixed"})


def resized(run: Activity, runs: list[Activity], is_last: bool, said: Fields, news: Fields, ledger: Ledger) -> Activity:
    """The last open run takes up a change in quantity. Durations that the export leaves out follow that."""
    before = {field: _whole(ledger.last_said("activities", runs[0], field)) for field in ("quantity", "duration")}
    whole, quantity = said.get("quantity", before["quantity"]), run.quantity
    if is_last and "quantity" in news and _is_another_quantity(runs, whole):
        quantity = None if whole is None else max(0, whole - pieces_in([own for own in runs if own is not run]))
    ours = run if quantity == run.quantity else with_progress(_with_pieces(run, quantity), missing=0)
    theirs = run.model_copy(update={field: value for field, value in said.items() if field in SIZE})
    share = 1, 1
    if whole and quantity is not None:
        share = quantity, whole
    elif progress_of(run).rest_of is not None and len(runs) > 1 and not progress_of(run).remade:
        duration = said.get("duration", before["duration"] or 0)
        left = run.duration + duration - (before["duration"] or 0)
        share = max(0, left - theirs.fixed), max(1, duration - theirs.fixed)
    old_share = (run.quantity or 0, before["quantity"]) if before["quantity"] else (1, 1)
    update: Fields = {}
    for field, value in durations_for(theirs, *share).items():
        if field in news:
            is_the_floors = field == "duration" and whole and quantity == run.quantity and _has_had(runs, news, ledger)
            update |= {} if is_the_floors else {field: value}
        elif field in said and quantity != run.quantity:  # a delay is on top of the run's share, and stays so
            update[field] = _plus(getattr(run, field), value, durations_for(theirs, *old_share)[field])
    ours = ours.model_copy(update=update)
    fixed = min(news.get("fixed", run.fixed), ours.duration, *ours.durations.values())
    return ours.model_copy(update={"fixed": fixed})


def _has_had(runs: list[Activity], news: Fields, ledger: Ledger) -> bool:
    """An ERP may take the floor's duration back and keep its own quantity. Scaled each night, that would drift."""
    in_all = runs[0].fixed + sum(run.duration - run.fixed for run in runs)
    earlier = [] if "quantity" in news else durations_in(ledger.before.activities.get(runs[0].id, {}))
    return 0 <= in_all - news["duration"] < len(runs) or news["duration"] in earlier  # each run is rounded up


def _plus(ours: Any, new: Any, old: Any) -> Any:
    """Add the step from `old` to `new` to a duration, or to those by resource."""
    if isinstance(ours, dict):
        return {name: _plus(own, new.get(name, 0), old.get(name, 0)) for name, own in ours.items()}
    return max(0, ours + new - old)


def _is_another_quantity(runs: list[Activity], whole: int | None) -> bool:
    """A step that was split by time cannot be counted in pieces afterwards, nor the other way round."""
    if whole is None or runs[0].quantity is None:
        return len(runs) == 1
    return whole != pieces_wanted(runs)


def _with_pieces(run: Activity, quantity: int | None) -> Activity:
    return run.model_copy(update={"quantity": None}) if quantity is None else with_quantity(run, quantity)


def _whole(value: Any) -> int | None:
    """A baseline is stored as plain JSON, which anybody may have edited."""
    return value if isinstance(value, int) else None
