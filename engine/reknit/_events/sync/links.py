"""The constraints after an export. They are matched by the steps that they join, and by their type."""

from collections import defaultdict
from collections.abc import Container
from operator import attrgetter
from typing import Any

from pydantic import ValidationError

from reknit._events.sync.ledger import Ledger
from reknit._events.sync.work import MergedWork
from reknit._model.baseline import ARCHIVED, label_of
from reknit._model.export import PLACE, Export
from reknit._model.outcome import Edit
from reknit._model.parts import Activity, Constraint
from reknit._model.quantities import joins_remakes, step_of
from reknit._model.schedule import Schedule
from reknit._problem.plant_tables import work_of
from reknit._support.errors import InputError

Key = tuple[str, str, str]
Row = tuple[int, Constraint, dict[str, Any]]
_TIES = ("same_resource", "different_resources")
_TERMS = ("min", "max", "breach_cost", "blocking", *_TIES)
_terms = attrgetter(*_TERMS)
_VALUES = attrgetter(*Constraint.model_fields)


class MergedLinks:
    """A constraint goes only if the export has both its ends. So work still waits for a run that it has dropped."""

    def __init__(
        self, schedule: Schedule, export: Export, work: MergedWork, activities: list[Activity], ledger: Ledger
    ) -> None:
        self._export, self._work, self._ledger = export, work, ledger
        self._present = {activity.id: activity for activity in activities}
        self._steps = work.steps | {name: step_of(work.rows[name]) for name in work.passed_over}
        self._had = work_of(schedule).activities.index
        self._new = {activity.id for activity in work.added}
        self._cancelled = {order.id for order in work.orders.values() if order.cancelled}
        present = self._present
        known = schedule.constraints + _inherited(schedule.constraints, work.heirs)
        links = [c if c.predecessor in present and c.successor in present else None for c in known]
        ours, theirs = self._in_question(links)
        for key in (key for key in ours if key not in theirs and self._is_spoken_for(key)):
            self._remove(key, ours[key], links)
        for key, rows in theirs.items():
            self._merge(key, rows, ours.get(key, []), links)
        self.constraints = list(filter(None, links))
        self._forget_unlisted({label_of(*key) for key in ours.keys() - theirs.keys()})

    def _in_question(self, links: list[Constraint | None]) -> tuple[dict[Key, list[int]], dict[Key, list[Row]]]:
        """Group both sides' constraints. Nearly all are the same on both, and those need no further look."""
        values = [set(map(_VALUES, own)) for own in (filter(None, links), self._export.values.constraints)]
        steps = {self._steps.get(first, first) for first, *_ in values[0] ^ values[1]}
        firsts = steps | {run for run, step in self._steps.items() if step in steps}
        ours, theirs = defaultdict[Key, list[int]](list), defaultdict[Key, list[Row]](list)
        for c, link in enumerate(links):
            if link is not None and link.predecessor in firsts:
                ours[self._key(link)].append(c)
        for k, (part, row) in enumerate(self._export.rows("constraints")):
            if part.predecessor in firsts:
                theirs[self._key(part)].append((k, part, row))
        return ours, theirs

    def _key(self, link: Constraint) -> Key:
        first, second = link.predecessor, link.successor
        return self._steps.get(first, first), self._steps.get(second, second), link.type

    def _is_spoken_for(self, key: Key) -> bool:
        """The links among the runs of one step are the floor's own."""
        rows, ends = self._work.rows, key[:2]
        if key[0] == key[1] or not self._export.gives("constraints") or not all(name in rows for name in ends):
            return False
        is_named = not self._export.is_partial or all(self._present[name].order in self._work.named for name in ends)
        return is_named and label_of(*key) not in self._ledger.before.constraints

    def _remove(self, key: Key, positions: list[int], links: list[Constraint | None]) -> None:
        """Remakes keep the sequence of their own pieces, whatever step the export puts between the first runs."""
        for c in (gone := [c for c in positions if (link := links[c]) and not joins_remakes(link, self._present)]):
            links[c] = None
        if gone:
            self._ledger.removed("constraints", label_of(*key))

    def _merge(self, key: Key, rows: list[Row], positions: list[int], links: list[Constraint | None]) -> None:
        k, part, row = rows[0]
        if (key[0] == key[1] and part.predecessor != part.successor) or not self._has_its_steps(k, key):
            return
        known = {c: link for c in positions if (link := links[c]) is not None}
        ours, theirs = {_terms(link) for link in known.values()}, {_terms(own): (n, own) for n, own, _ in rows}
        if len(ours) == 1 == len(theirs):
            said = {field: getattr(part, field) for field in _TERMS if field in row}
            said = ({"breach_cost": None} if said.get("max", 0) is None else {}) | said
            said = (dict.fromkeys(_TIES, False) if any(map(said.get, _TIES)) else {}) | said
            if fields := [field for field, value in said.items() if value != getattr(known[positions[0]], field)]:
                self._ledger.edits.append(Edit("constraint", label_of(*key), "changed", fields))
                for c, link in known.items():
                    links[c] = _built(k, link.__dict__ | said)
        elif ours != theirs.keys() and self._cancelled.isdisjoint(self._present[name].order for name in key[:2]):
            for c in positions:
                links[c] = None
            links += [_built(n, own.__dict__ | self._ends_for(key)) for n, own in theirs.values()]
            if not self._new.issuperset(key[:2]):
                self._ledger.edits.append(Edit("constraint", label_of(*key), "changed" if ours else "added"))

    def _has_its_steps(self, k: int, key: Key) -> bool:
        for field, name in zip(("predecessor", "successor"), key, strict=False):
            is_over = (
                name in self._work.passed_over
                or name in self._had
                or ARCHIVED in self._ledger.before.activities.get(name, ())
            )
            if name not in self._present and not is_over:
                raise InputError(f"{PLACE}.constraints[{k}].{field}: unknown activity {name!r}")
        return key[0] in self._present and key[1] in self._present

    def _ends_for(self, key: Key) -> dict[str, str]:
        """A step starts with its first run, and ends with its last."""
        ends = {}
        for field, step, point in zip(("predecessor", "successor"), key, key[2].split("_to_"), strict=False):
            later = [run.id for run in self._work.later_runs.get(step, ()) if run.id in self._present]
            ends[field] = later[-1] if later and point == "end" else step
        return ends

    def _forget_unlisted(self, still_unlisted: Container[str]) -> None:
        for label in (label for label in self._ledger.before.constraints if label not in still_unlisted):
            self._ledger.forget("constraints", label)


def _inherited(links: list[Constraint], heirs: dict[str, list[str]]) -> list[Constraint]:
    """A new mode has the constraints of its step, also where the export lists none."""
    copies = (
        link.model_copy(update={"predecessor": first, "successor": second})
        for link in (links if heirs else ())
        for first in (link.predecessor, *heirs.get(link.predecessor, ()))
        for second in (link.successor, *heirs.get(link.successor, ()))
        if (first, second) != (link.predecessor, link.successor) and first != second
    )
    return list(dict.fromkeys(copies))


def _built(k: int, fields: dict[str, Any]) -> Constraint:
    try:
        return Constraint.model_validate(fields)
    except ValidationError as error:
        raise InputError.from_validation(error, f"{PLACE}.constraints[{k}]") from None
