"""Applying a profile to sheets."""

from collections.abc import Callable

from reknit._explain.violations import Violation
from reknit._files.options import ImportOptions
from reknit._files.tables.applying.assembly import Assembly
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.tables import Tables
from reknit._files.tables.profile.model import Profile, TableProfile
from reknit._files.tables.sheets.book import Layout
from reknit._files.tables.spelling.words import UNITS
from reknit._model.schedule import Schedule


class Reading:
    """`name` is the schedule's id if nothing else gives one. The `flags` give now, and any typed capacities.

    With a `known` schedule, the sheets are read as an export of it.
    """

    def __init__(
        self, profile: Profile, layout: Layout, name: str, flags: ImportOptions, known: Known | None = None
    ) -> None:
        self.profile, self.tables = profile, Tables(profile, layout, known)
        self.has_a_saved_profile = flags.profile is not None
        self.assembly = Assembly(self.tables, profile, name, flags, forecasts=True)
        is_running = any(activity.state == "running" for activity in self.schedule.activities)
        if is_running and not known and "actual_start" in self.tables.plan.uses and self.violations:
            tables = Tables(profile, layout, None)
            other = Assembly(tables, profile, name, flags, forecasts=False)
            if len(other.violations) < len(self.violations):
                self.tables, self.assembly = tables, other
                self.notes.append(
                    "Running work that started late keeps its planned end as its forecast, since other work follows."
                )

    @property
    def schedule(self) -> Schedule:
        return self.assembly.schedule

    @property
    def rows(self) -> dict[str, int]:
        return self.assembly.rows

    @property
    def notes(self) -> list[str]:
        return self.assembly.notes

    @property
    def violations(self) -> list[Violation]:
        return self.assembly.violations

    def settled_profile(self) -> Profile:
        """Return the profile with all that the cells showed, so that other cells cannot show something else."""
        shown = {key: value for key, value in self.assembly.shown.items() if value is not None}
        tables = {kind: self._with_units(kind, table) for kind, table in self.profile.tables.items()}
        return self.profile.but(**shown, tables=tables)

    def _with_units(self, kind: str, table: TableProfile) -> TableProfile:
        units = {} if self.profile.duration_unit else self.tables.by_kind[kind].units
        units = units | {"duration": units["cycle_time"]} if self.profile.per_piece and "cycle_time" in units else units
        return table.with_each(lambda field, use: use.but(unit=use.unit or UNITS.get(units.get(field, 0))))


Read = Callable[[Profile, Layout], Reading]
