"""From a board back to models. Activities that did not change are shared with the old schedule."""

from typing import Any

from reknit._board.board import Board
from reknit._model.outcome import Change
from reknit._model.parts import Activity, Need
from reknit._model.placement import Placement
from reknit._model.progress import NO_PROGRESS, NOTHING_MADE
from reknit._problem import time_points as points
from reknit._problem.pins import PLACE_PIN, UNPINNED
from reknit._support import objects
from reknit._support.arrays import copied, ints
from reknit._support.constants import NEVER, NONE

_ACTIVITY_FIELDS, _NEED_FIELDS = set(Activity.model_fields), set(Need.model_fields)


class Report:
    """Holds the placements of all activities, started or not, the new models, the changes and the distances.

    `listed` has the activity of each change, whose cause is still to be filled in. `reflagged` activities may have
    changed in more than their place. If it `remembers`, `left` has the old place of each change.
    """

    def __init__(self, board: Board, reworked: frozenset[int], remembers: bool) -> None:
        self.problem = board.problem
        self.reworked, self.remembers = reworked, remembers
        self.left: dict[str, Placement] = {}
        plant = self.problem.plant
        self.names = [resource.id for resource in plant.schedule.resources]
        self.time = copied(plant.activities.time)
        self.resource = copied(plant.activities.resource)
        self.activities = list(plant.schedule.activities)
        self.changes: list[Change] = []
        self.listed = ints(self.problem.count)
        self.parked: list[int] = []
        self.reflagged: list[int] = []
        self.total_shift = self.moved = self.max_shift = self.reassigned = self.changed = 0
        self._read(board)

    def _read(self, board: Board) -> None:
        for a in range(self.problem.count):
            if self.problem.started[a]:
                continue
            r = board.resource[a]
            start, end = (NEVER, NEVER) if r == NONE else (board.time[points.start(a)], board.time[points.end(a)])
            if r == NONE and not board.spare[a]:
                self.parked.append(a)
            reassigned = r != self.resource[a] or board.recrewed[a] != 0
            retimed = start != self.time[points.start(a)] or end != self.time[points.end(a)]
            if reassigned or retimed or self.problem.plant.activities.reported[a]:
                self.time[points.start(a)], self.time[points.end(a)], h = start, end, a
                while h != NONE:
                    self.resource[h] = NONE if r == NONE else board.resource[h]
                    h = self.problem.next_hold[h]
                self._rewrite(a, reassigned)
                self._measure(a, reassigned)

    def _rewrite(self, a: int, reassigned: bool) -> None:
        fields = self.activities[a].__dict__.copy()
        if fields["pinned"] is not False or self.problem.plant.activities.reported[a]:
            self.reflagged.append(a)
        before = None if fields["start"] is None else _placement(fields)
        after, plant = None, self.problem.plant
        if plant.activities.reported[a]:
            _give_up_the_run(fields, plant.now if a in self.reworked else None)
        elif plant.is_tracked and self.problem.old_start[a] < plant.now:
            _note_as_overdue(fields)
            self.reflagged.append(a)
        if reassigned and self.problem.next_hold[a] != NONE:
            fields["needs"] = self._needs(a, fields["needs"])
        if self.resource[a] == NONE:
            fields["start"] = fields["resource"] = fields["end"] = None
        else:
            fields["start"], fields["end"] = self.time[points.start(a)], self.time[points.end(a)]
            fields["resource"] = self.names[self.resource[a]]
            after = _placement(fields)
        if reassigned or self.time[points.start(a)] != self.problem.old_start[a]:
            if after is None or self.problem.pin_kind[a] == UNPINNED or self.problem.pin_kind[a] == PLACE_PIN:
                fields["pinned"] = False
            if self.remembers and before is not None:
                self.left[fields["id"]] = before
            self.listed[len(self.changes)] = a
            self.changes.append(_change(fields["id"], before, after))
        self.activities[a] = _model(Activity, fields, _ACTIVITY_FIELDS)

    def _needs(self, a: int, old: list[Need]) -> list[Need]:
        needs, h = [], a
        for need in old:
            h = self.problem.next_hold[h]
            name = None if self.resource[h] == NONE else self.names[self.resource[h]]
            needs.append(_model(Need, need.__dict__ | {"resource": name}, _NEED_FIELDS))
        return needs

    def _measure(self, a: int, reassigned: bool) -> None:
        if self.resource[a] == NONE or self.problem.old_resource[a] == NONE:
            return
        shift = abs(self.time[points.start(a)] - self.problem.old_start[a])
        self.total_shift += shift
        self.max_shift = max(self.max_shift, shift)
        self.moved += shift > 0
        self.reassigned += reassigned
        self.changed += shift > 0 or reassigned


def _give_up_the_run(fields: dict[str, Any], reworked_at: int | None) -> None:
    if reworked_at is not None:
        fields["progress"] = (fields["progress"] or NO_PROGRESS).changed(
            reworked_at=reworked_at, start_guessed=False, **NOTHING_MADE
        )
    fields["state"], fields["pinned"] = None, False


def _note_as_overdue(fields: dict[str, Any]) -> None:
    progress = fields["progress"] or NO_PROGRESS
    if progress.overdue_since is None:
        fields["progress"] = progress.changed(overdue_since=fields["start"])


def _placement(fields: dict[str, Any]) -> Placement:
    placement: Placement = objects.blank_record(Placement)
    placement.start, placement.resource = fields["start"], fields["resource"]
    needs = fields["needs"]
    placement.needs = [need.resource for need in needs] if needs else needs  # no new empty list
    return placement


def _change(activity: str, before: Placement | None, after: Placement | None) -> Change:
    change: Change = objects.blank_record(Change)
    change.activity, change.before, change.after = activity, before, after
    return change


def _model(kind: type[Any], fields: dict[str, Any], names: set[str]) -> Any:
    model = objects.blank_record(kind)
    objects.untrack(fields)
    objects.fill(model, "__dict__", fields)
    objects.fill(model, "__pydantic_fields_set__", names)
    objects.fill(model, "__pydantic_extra__", None)
    objects.fill(model, "__pydantic_private__", None)
    return model
