"""Where in the table each operation stands."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from reknit._files.tables.applying.plan.machines import Machines, machines_of
from reknit._files.tables.profile.model import Use, Uses
from reknit._files.tables.sheets.grids import Grid
from reknit._files.tables.writing_back.files.edits import Cell
from reknit._files.tables.writing_back.source import Source
from reknit._model.parts import Activity


class Field(NamedTuple):
    use: Use
    columns: list[int]


@dataclass(eq=False)
class Stage:
    """The columns of a long table, or those of one stage of a wide table, which has a `name`."""

    name: str
    fields: dict[str, Field]


@dataclass(frozen=True)
class Line:
    """The cells of one operation in one row. `position` is among the rows of the plan as it was read."""

    row: int
    stage: Stage
    position: int | None = None
    machines: Machines = field(default_factory=lambda: Machines("", [], {}))

    def has(self, name: str) -> bool:
        return name in self.stage.fields

    def cells(self, name: str) -> list[Cell]:
        return [(self.row, column) for column in self.stage.fields[name].columns] if self.has(name) else []

    def use(self, name: str) -> Use:
        return self.stage.fields[name].use

    def offers(self, machine: str | None) -> bool:
        return machine == self.machines.own or machine in self.machines.options


@dataclass(frozen=True)
class Entry:
    """An operation of the table. It `was` an activity, unless the import left it out.

    The `helpers` are the rows that its people and tools have to themselves.
    """

    id: str
    order: str
    step: str
    lines: list[Line]
    helpers: list[Line]
    was: Activity | None

    def is_at(self, stage: Stage) -> bool:
        return any(line.stage is stage for line in self.lines)

    def copied_to(self, rows: dict[int, int]) -> "Entry":
        lines, helpers = (
            [replace(x, row=rows[x.row]) for x in own if x.row in rows] for own in (self.lines, self.helpers)
        )
        return replace(self, lines=lines, helpers=helpers)


def fields_of(uses: Uses, grid: Grid) -> dict[str, Field]:
    return {name: Field(use, [grid.column_of(label) or 0 for label in use.column]) for name, use in uses.items()}


def entries_of(source: Source) -> list[Entry]:
    reading, plan, stages = source.reading, source.plan, _stages(source)
    machines, helpers = machines_of(plan, reading.profile.machine_lists), dict[int, list[int]]()
    lines = [
        Line(row, stages[plan.stages[i] if plan.stages else ""], i, machines[i])
        for i, row in enumerate(plan.row_numbers)
    ]
    for i, hosts in reading.assembly.hosts.items():
        helpers.setdefault(hosts[0], []).append(i)
    was = {activity.id: activity for activity in reading.schedule.activities}
    return [
        Entry(name, o.order, o.step, [lines[i] for i in o.rows], own, was.get(name))
        for o in reading.assembly.operations
        for name, own in [(o.activity["id"], [lines[k] for i in o.rows for k in helpers.get(i, ())])]
    ]


def _stages(source: Source) -> dict[str, Stage]:
    """Stages that are a step's alternatives share the row's place. A time per piece is no duration."""
    profile, grid = source.reading.profile, source.reading.tables.grids["plan"]

    def stage(name: str, uses: Uses) -> Stage:
        return Stage(
            name, fields_of({f: use for f, use in uses.items() if f != "duration" or not profile.per_piece}, grid)
        )

    common, stages = profile.plan.columns, profile.plan.stages
    if not stages or (profile.stages_are == "alternatives" and not any("start" in uses for uses in stages.values())):
        return dict.fromkeys(stages or [""], stage("", common))
    return {name: stage(name, common | uses) for name, uses in stages.items()}
