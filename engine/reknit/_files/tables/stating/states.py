"""What a row reports of the floor, less the times that an import works out to complete it."""

from reknit._files.plain import Document
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.reports import of_each
from reknit._files.tables.applying.reading import Reading
from reknit._model.parts import Activity


class States:
    def __init__(self, reading: Reading) -> None:
        self._table, self._timing = reading.tables.plan, reading.assembly.timing
        self._timeless = reading.assembly.timeless
        self._has_actual_times = bool({"actual_start", "actual_end"} & self._table.columns.keys())
        self._is_our_own = "state" in self._table.columns
        fields = ("actual_start", "actual_end") if self._has_actual_times else ("start", "end")
        self._times = list(map(self._timing.ticks, fields))

    def added_to(self, stated: Document, operation: Operation, step: Activity | None) -> Document:
        row = operation.activity
        if row["id"] in self._timeless:
            return stated | {"state": self._timeless[row["id"]]}
        stated |= {"progress": row["progress"]} if row.get("progress") and self._table.exact else {}
        if "state" not in row:
            return stated
        times = self._facts(operation, step)
        if not times:
            return stated | {"state": row["state"]}
        for need, own in zip(stated.get("needs", ()), row.get("needs", ()), strict=True):
            need |= {"resource": own["resource"]} if len(own["resources"]) == 1 or self._is_our_own else {}
        return stated | {"state": row["state"]} | times | ({} if operation.is_open else {"resource": row["resource"]})

    def _facts(self, operation: Operation, step: Activity | None) -> Document:
        """Beside a status alone, the planned times are all that there is. The floor's own report is better."""
        row = operation.activity
        if self._is_our_own:
            return {key: row[key] for key in ("start", "end") if row.get(key) is not None}
        if not self._has_actual_times and step is not None and step.state is not None:
            return {}
        start, end = (of_each(column, [operation])[0] for column in self._times)
        if not self._has_actual_times:
            start, end = row["start"], row["end"] if row["state"] == "done" else None
        return {key: time for key, time in (("start", start), ("end", end)) if time is not None}
