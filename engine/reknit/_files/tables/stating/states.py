"""What a row reports of the floor, less the times that an import works out to complete it."""

from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.plan.reports import of_each
from reknit._files.tables.applying.reading import Reading
from reknit._model.parts import Activity, progress_of


class States:
    def __init__(self, reading: Reading, known: Known) -> None:
        self._table, self._timing, self._known = reading.tables.plan, reading.assembly.timing, known
        self._timeless = reading.assembly.timeless
        self._has_actual_times = bool({"actual_start", "actual_end"} & self._table.columns.keys())
        self._is_our_own = "state" in self._table.columns
        self._actual_times = {key: self._timing.ticks(f"actual_{key}") for key in ("start", "end")}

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
        row = operation.activity
        if self._is_our_own:
            times = {key: row.get(key) for key in ("start", "end")}
        elif self._has_actual_times:
            times = {key: of_each(column, [operation])[0] for key, column in self._actual_times.items()}
        else:
            times = {"start": row["start"], "end": row["end"] if row["state"] == "done" else None}
            times = times if step is None or step.state is None else self._beside_a_report(times, step)
        return {key: time for key, time in times.items() if time is not None}

    def _beside_a_report(self, times: Document, step: Activity) -> Document:
        """Beside a status alone, the times may be the planned ones, so they must not contradict the floor."""
        start, end = (None if time is None else time // self._timing.of_the_schedule for time in times.values())
        runs = [run for run in self._known.runs.get(step.id, [step]) if self._is_under_way(run, end or 0)]
        latest = max((run.end if run.state == "done" else run.start) or 0 for run in runs if run.state)
        is_its_end = end is not None and (end == latest if runs[-1].state == "done" else end > latest)
        return {"start": times["start"] if start == step.start else None, "end": times["end"] if is_its_end else None}

    def _is_under_way(self, run: Activity, by: int) -> bool:
        """The other system may know nothing of a remake that has yet to begin."""
        is_assumed = self._known.schedule.tracking == "assumed" and run.start is not None and run.start < by
        return is_assumed or run.state is not None or not progress_of(run).remade
