"""Which machines and people could do a row. Most tables name only those that it is planned on."""

from reknit._files.plain import Document
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.reading import Reading
from reknit._model.parts import Activity, Need

_OF_NEEDS = ("operator", "tool", "resource_type")


class Choices:
    def __init__(self, reading: Reading) -> None:
        self._table = table = reading.tables.plan
        self._scale = reading.assembly.timing.of_the_schedule
        self._has_needs = bool(table.needs) or not table.columns.keys().isdisjoint(_OF_NEEDS)
        self._has_lists = bool({"alternatives", "option"} & table.columns.keys())
        self._has_lists |= reading.profile.stages_are == "alternatives"
        self._has_choices = any(len(o.activity["resources"]) > 1 for o in reading.assembly.operations)
        pairs = zip(table.texts("machine"), table.texts("alternatives"), strict=True)
        self._lists_only_others = any(own and others and own not in others for own, others in pairs)
        self._widened: list[int] = []

    def are_listed(self, operation: Operation) -> bool:
        """Tell whether a row gives all of its machines. In a routing with choices, so does a row with only one."""
        row = operation.activity
        return self._has_lists or len(row["resources"]) > 1 or (self._has_choices and "start" not in row)

    def of(self, operation: Operation, step: Activity | None) -> Document:
        row = operation.activity
        stated = {"resources": row["resources"] if step is None else self._machines(operation, step)}
        if self._has_needs:
            free = list(step.needs) if step else []
            stated["needs"] = [self._need(need, free) for need in row.get("needs", ())]
        return stated

    def note(self) -> None:
        if self._widened:
            rows = self._table.some_rows(self._widened)
            self._table.notes.append(f"A machine that is new to a step joins those that the schedule knows: {rows}.")

    def _machines(self, operation: Operation, step: Activity) -> list[str]:
        named, known = operation.activity["resources"], step.resources
        if self.are_listed(operation):
            is_the_same = set(named) == set(known) or self._has_only_moved(operation, step)
            return list(known if is_the_same else named)
        if named[0] in known or "state" in operation.activity or named[0] == step.resource:
            return list(known)
        if len(known) == 1:
            return list(named)
        self._widened.append(operation.rows[0])
        return [*known, *named]

    def _has_only_moved(self, operation: Operation, step: Activity) -> bool:
        """A row that is written back with one of its alternatives as its machine no longer names the first."""
        i, named = operation.rows[0], set(operation.activity["resources"])
        own, others = (self._table.texts(field)[i] for field in ("machine", "alternatives"))
        is_one_short = named < set(step.resources) and len(set(step.resources) - named) == 1
        return self._lists_only_others and is_one_short and bool(own) and own in others and not self._table.exact

    def _need(self, need: Document, free: list[Need]) -> Document:
        """`free` are the step's needs that no cell has claimed yet. One name may be just who is planned for one."""
        stated = {key: value for key, value in need.items() if key != "resource" and value is not None}
        names = set(need["resources"])
        fitting = (own for own in free if names == set(own.resources) or (len(names) == 1 and names < {*own.resources}))
        if self._table.needs or (known := next(fitting, None)) is None:
            return stated
        free.remove(known)
        kept: Document = {"units": known.units} if known.units != 1 else {}
        if known.duration is not None and "resource_type" not in self._table.columns:
            kept["duration"] = known.duration * self._scale
        return kept | stated | {"resources": list(known.resources)}
