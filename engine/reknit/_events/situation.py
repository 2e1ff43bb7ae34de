"""The problem that an event poses."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from reknit._model.options import PlanObjective
from reknit._model.outcome import Correction, Disagreement, Edit
from reknit._model.parts import Activity, Pin
from reknit._model.placement import Placement
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem.choices import Choices
from reknit._problem.plant_tables import work_of
from reknit._support.constants import NEVER


class Merge(NamedTuple):
    """What only an export brings."""

    schedule: Schedule
    """The schedule with the export's data, before its reports."""
    edits: Sequence[Edit]
    disagreements: Sequence[Disagreement]
    placed: Sequence[Activity]
    """The activities whose places it changes, as they were before."""
    makes_hot: bool


class Effect(NamedTuple):
    """The schedule with an event's facts."""

    schedule: Schedule
    lost: Set[str] = frozenset()
    """Started activities that must be planned again."""
    removed: Sequence[Activity] = ()
    altered: Set[str] = frozenset()
    """Activities that the event does not name, but adds or resizes."""
    corrections: Sequence[Correction] = ()
    merge: Merge | None = None

    def then(self, later: Effect) -> Effect:
        """Add the effect of something that happened to this one's schedule. A report on lost work is the later word."""
        lost = {*later.lost, *self._still_lost(later.schedule)}
        altered, corrections = {*self.altered, *later.altered}, [*self.corrections, *later.corrections]
        return Effect(later.schedule, lost, [*self.removed, *later.removed], altered, corrections, later.merge)

    def _still_lost(self, after: Schedule) -> list[str]:
        if not self.lost:
            return []
        was, now = (work_of(schedule).activities for schedule in (self.schedule, after))
        present = (name for name in self.lost if name in now.index)
        return [name for name in present if was.models[was.index[name]].state == now.models[now.index[name]].state]


@dataclass(frozen=True)
class Situation:
    """The schedule with the event's facts in it. Its placements are still the old ones, and may be infeasible."""

    schedule: Schedule
    lost: frozenset[str] = frozenset()
    """Activities that the plan counts as started, but that must be planned again."""
    removed: list[Activity] = field(default_factory=list)
    hot_orders: frozenset[str] = frozenset()
    """The orders that the event makes hot."""
    stays_hot: bool = False
    """Whether all the hot orders rank first, whatever the objective."""
    spares_pins: bool = False
    """A wish, unlike a fact, is refused if it would cost a pin."""
    may_rework: bool = False
    unpinned: frozenset[str] = frozenset()
    """Activities whose pins never made sense, in a schedule that was infeasible."""
    relocated: Activity | None = None
    """The activity to which the event itself gives a place, as it was before."""
    concerned: frozenset[str] = frozenset()
    """The activities that the event adds, reports, moves or interrupts, or whose data or order it changes."""
    broken: str | None = None
    """The resource that the event takes down."""
    corrections: Sequence[Correction] = ()
    homes: Mapping[str, Placement] = field(default_factory=dict)
    """The places from before a stopgap or a backlog that the event ends. The repair stays close to these."""
    homeless: Set[str] = frozenset()
    """The activities that had no place before the backlog."""
    settles_for_its_aim: bool = False
    """If all work can have its old place or its home, nothing better is looked for."""
    giving_way: Set[str] = frozenset()
    """Otherwise these count as homeless, since the plan aimed at does not know them."""
    hint: Schedule | None = None
    """A plan that a search has found before for nearly this problem. This one may start from its places."""
    home_routes: Mapping[str, str] = field(default_factory=dict)
    """The option that each choice had then."""
    home_pins: Mapping[str, Pin] = field(default_factory=dict)
    late_pins: Mapping[str, Pin] = field(default_factory=dict)
    """The pins that events of a list have set on work that gets its place only in the repair."""
    put_elsewhere: Sequence[Activity] = ()
    """The activities that go on with a run after all, or that the events of a list place, as they were before."""
    freed_before: int = 0
    """The most time that an earlier event of the same repair has freed."""
    merge: Merge | None = None
    remembered_by: int | None = None
    """The stopgap that is to remember the places which this repair changes."""
    is_planners_move: bool = False
    is_report: bool = False
    """It only tells how the plan is going, as does an export without any news."""
    goal: PlanObjective | None = None
    """What the work is to be planned for, if from scratch."""
    replanned_from: int = -NEVER
    """Work that starts before this is not planned again."""
    keeps_ties: bool = False
    """Among plans from scratch that are equally good, the closest to the old one is wanted."""
    earlier_choices: Choices | None = None
    """The choices from before the event, against which rerouting is counted."""
    idle: Situation | None = None
    """What the passing of time alone would have made of the schedule, where that could break a pin."""

    @property
    def placed(self) -> list[Activity]:
        """All to which the event gives a place, as they were before. Of two with one id, the later is the older."""
        return [*self.put_elsewhere, *(self.merge.placed if self.merge else ()), *filter(None, [self.relocated])]

    @property
    def may_be_refused(self) -> bool:
        """Only a repair can tell whether a wish costs a pin, and without any pin it cannot."""
        return self.spares_pins and bool(finding.flagged(work_of(self.schedule).activities.pinned))

    @property
    def freed_time(self) -> int:
        """How much sooner than planned the relocated activity ends."""
        old = self.relocated
        a = None if old is None else work_of(self.schedule).activities.index.get(old.id)
        new = None if a is None else self.schedule.activities[a]
        own = 0 if old is None or new is None or old.end is None or new.end is None else old.end - new.end
        return max(self.freed_before, own)
