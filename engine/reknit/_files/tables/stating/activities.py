"""What a plan's rows state of their activities."""

from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.sketches import stands_alone
from reknit._files.tables.applying.reading import Reading
from reknit._files.tables.fields import FIXED, MACHINE_UNITS, OWN_RELEASE
from reknit._files.tables.stating.choices import Choices
from reknit._files.tables.stating.durations import Durations
from reknit._files.tables.stating.states import States
from reknit._model.parts import Activity

TERMS = ("release", "due", "deadline", "priority")
"""These columns of a plan belong to a row's order."""
# The columns of which any one speaks for a key.
_COLUMNS = {
    **{key: {key} for key in ("family", "interruptible", "pinned", "name", "attributes", "quantity")},
    **{"order": {"order"}, "release": {"release", OWN_RELEASE}, "units": {MACHINE_UNITS}, "fixed": {FIXED}},
    "costs": {"machine_cost"},
}


class StatedActivities:
    def __init__(self, reading: Reading, known: Known) -> None:
        self._reading, self._known, self._table = reading, known, reading.tables.plan
        columns = self._table.columns.keys()
        self._keys = [key for key, fields in _COLUMNS.items() if not columns.isdisjoint(fields)]
        self._keys += ["fixed"] if columns >= {"setup_time", "quantity"} else []
        self._has_terms = not columns.isdisjoint(TERMS)
        self._choices, self._durations = Choices(reading), Durations(reading, known)
        self._states = States(reading, known)
        self._lengths = list(map(reading.assembly.timing.ticks, ("setup_time", "duration", "run")))

    def documents(self) -> list[Document]:
        rows = self._reading.rows
        documents = [self._of(o) for o in self._reading.assembly.operations if o.activity["id"] in rows]
        self._choices.note()
        self._durations.note()
        return documents

    def _of(self, operation: Operation) -> Document:
        row = operation.activity
        step = self._known.as_said.get(row["id"])
        stated = {"id": row["id"]} | {key: row.get(key) for key in self._keys}
        if self._has_terms and (step is None or stands_alone(step)):  # a row with a due date is an order of its own
            stated["order"] = row["order"]
        if "costs" in stated:
            stated["costs"] = self._costs(operation, step)
        if "quantity" not in row and any(self._table.texts("quantity")[i] for i in operation.rows):
            del stated["quantity"]  # it could not be read, and a note says so
        stated |= self._choices.of(operation, step)
        stated |= self._durations.of(operation, step, self._choices.are_listed(operation))
        if "fixed" not in row and ("duration" not in stated or not self._has_no_setup(operation.rows[0])):
            stated.pop("fixed", None)
        return self._states.added_to(stated, operation, step)

    def _costs(self, operation: Operation, step: Activity | None) -> dict[str, int]:
        """A row that names only its planned machine says nothing of what the others cost."""
        row, scale = operation.activity, self._reading.assembly.timing.of_the_schedule
        is_whole = step is None or self._table.exact or self._choices.are_listed(operation)
        others = {} if is_whole or step is None else step.costs
        costs: dict[str, int] = row.get("costs", {})
        return {name: cost * scale for name, cost in others.items() if name not in row["resources"]} | costs

    def _has_no_setup(self, i: int) -> bool:
        """A start and an end do not show which part of the time is a setup."""
        setup, duration, run = (column[i] for column in self._lengths)
        return not setup and (duration, run) != (None, None)
