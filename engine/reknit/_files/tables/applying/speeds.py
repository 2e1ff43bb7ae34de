"""The speeds of machines, by which the time from a start to an end differs from a duration."""

from fractions import Fraction
from functools import partial

from reknit._files.plain import Document, duration_on
from reknit._files.tables.applying.table import Table
from reknit._files.tables.fields import MACHINE_SPEED
from reknit._files.tables.spelling import quantities
from reknit._files.tables.spelling.cells import loosely
from reknit._model.parts import HIGHEST_SPEED, LOWEST_SPEED, at_speed


class Speeds:
    """The table of resources gives them. Without it, an export's own column does, or the known schedule."""

    def __init__(self, plan: Table, resources: Table | None, mark: str | None) -> None:
        table, name, field = (resources, "resource", "speed") if resources else (plan, "machine", MACHINE_SPEED)
        self._stated: dict[str, float | None] = {}
        if plan.known:
            self._stated = {name: own.speed for name, own in plan.known.resources.items() if own.speed != 1}
        if field in table.columns:
            self._stated |= dict(zip(table.texts(name), table.values(field, partial(_speed, mark=mark)), strict=True))
        self._alike = {_key(name): speed for name, speed in self._stated.items() if speed}

    def of(self, machine: str | None) -> float:
        if not self._alike or not machine:
            return 1
        return (self._stated[machine] if machine in self._stated else self._alike.get(_key(machine))) or 1

    def work_on(self, activity: Document, machine: str | None) -> int:
        return at_speed(duration_on(activity, machine), self.of(machine))

    def duration_for(self, work: int, machine: str | None) -> int:
        """Return the longest duration that the machine gets through in that time."""
        speed = self.of(machine)
        return work if speed == 1 else int(work * Fraction(str(speed)))


def _key(name: str) -> str:
    return loosely(" ".join(name.split()))


def _speed(text: str, mark: str | None) -> float:
    speed = quantities.number(text, mark)
    if not LOWEST_SPEED <= speed <= HIGHEST_SPEED:
        raise ValueError(
            f"should be from {LOWEST_SPEED} to {HIGHEST_SPEED}, where 2 is twice as fast as the durations say"
        )
    return speed
