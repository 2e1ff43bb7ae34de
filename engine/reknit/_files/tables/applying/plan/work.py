"""How long each row's work takes, where, and when."""

from typing import NamedTuple

from reknit._files.plain import Document
from reknit._files.tables.applying.plan.machines import Machines
from reknit._files.tables.applying.plan_table import NO_MACHINE, PlanTable
from reknit._files.tables.applying.table import THE_PLAN
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.fields import FIXED, has_a_rate
from reknit._files.tables.spelling import cells
from reknit._model.parts import at_speed
from reknit._time.clock import UNIT_SECONDS, spoken_length

_TIMES = ("start", "end", "duration", "run", "setup_time")


class Rules(NamedTuple):
    """Whether a row's setup time comes on top of its duration, and whether the plant's downtime is known."""

    adds_setup: bool
    knows_downtime: bool


class Work:
    """`spans` has the stated end of each row that may pause, and whether its work is to be worked out from that."""

    def __init__(self, table: PlanTable, timing: Timing, rules: Rules) -> None:
        self._table, self._timing, self._rules = table, timing, rules
        self._times = list(map(timing.ticks, _TIMES))
        self._others = table.values("other durations", cells.split)
        self._fixed, self._quantities = timing.ticks(FIXED), table.texts("quantity")
        self.spans: dict[int, tuple[int, bool]] = {}

    def of(self, i: int, machines: Machines, pauses: bool, is_reported: bool) -> Document:
        """A reported place is a fact, so nothing is asked of its machine or its end."""
        start, end, stated, run, setup = (column[i] for column in self._times)
        own, options = machines.own, machines.options
        options = options if not own or own in options or (is_reported and options) else [own, *options]
        if not options and self._table.profile.without_machine == "unlimited":
            own, options = NO_MACHINE, [NO_MACHINE]
        if not options:
            self._table.refuse(i, "machine", "the machine is missing", THE_PLAN)
        durations = self._durations(i, machines.details | dict(self._others[i] or ()))
        duration, speed = stated if stated is not None else run, self._timing.speeds.of(own)
        if duration is not None and (stated is None or self._rules.adds_setup):
            duration += setup or 0
        if start is not None and end is not None:
            if end < start:
                self._table.refuse(
                    i,
                    "end",
                    "the end is before the start"
                    + ("; if you moved the start, clear the end" if self._table.exact else ""),
                )
            if stated is not None and end - start == at_speed(stated, speed) and not self._table.exact:
                duration = stated
            elif stated is None and (duration is None or end - start != at_speed(duration, speed)):
                duration = self._duration_for(end - start, own)
            is_only_a_place = self._table.known and stated is not None  # those of an export do not count
            if not is_reported and not is_only_a_place and not self._had_another_speed(own, start):
                durations |= self._reconciled(i, own, durations.get(own, duration or 0), pauses, stated is None)
        if duration is None and "quantity" in self._table.columns and has_a_rate(self._table.columns):
            lacking = "quantity" if not self._quantities[i] else "cycle_time"
            self._table.refuse(i, lacking, "this is missing, and the row has no other way to its duration", "duration")
        if duration is None or duration < 0:
            self._table.refuse(i, "duration", "a duration of 0 or more, or a start and an end, is needed")
        start = end - at_speed(durations.get(own, duration), speed) if start is None and end is not None else start
        place = {} if start is None else {"start": start, "resource": own or None}
        options = list(options if self._table.exact else dict.fromkeys(options))
        facts = {"end": end} if is_reported else {}
        if fixed := self._fixed[i] or (setup and self._setup_within(i, duration, durations)):
            facts["fixed"] = fixed
        return {"duration": duration, "resources": options, "durations": durations, **place, **facts}

    def _had_another_speed(self, machine: str, start: int) -> bool:
        memory = self._timing.memory
        return memory is not None and machine in memory.former and start < (self._timing.stated_now or 0)

    def _setup_within(self, i: int, duration: int, durations: dict[str, int]) -> int:
        """Return the setup time, if the duration is that and the time for a quantity."""
        _, _, stated, run, setup = (column[i] for column in self._times)
        may_shrink = stated is None and i in self.spans
        if not setup or not self._quantities[i] or may_shrink or duration - setup not in (stated, run):
            return 0
        return max(0, min(setup, duration, *durations.values()))

    def _duration_for(self, work: int, machine: str) -> int:
        speeds = self._timing.speeds
        duration = speeds.duration_for(work, machine)
        if at_speed(duration, speeds.of(machine)) != work:
            self._table.notes.append(f"At the speed of {machine}, some rows end a little earlier than the table says.")
        return duration

    def _durations(self, i: int, details: dict[str, str]) -> dict[str, int]:
        if not all(text.isdecimal() and len(text) < 20 for text in details.values()):
            self._table.refuse(i, "alternatives", "a duration in brackets should be a whole number, as in `M2 [45]`")
        return {name: int(text) * self._timing.scale for name, text in details.items()}

    def _reconciled(self, i: int, machine: str, duration: int, pauses: bool, is_unstated: bool) -> dict[str, int]:
        start, end = (column[i] or 0 for column in self._times[:2])
        speed = self._timing.speeds.of(machine)
        work = at_speed(duration, speed)
        if pauses and self._rules.knows_downtime:
            self.spans[i] = end, is_unstated
        elif end - start == work or (
            is_unstated and duration == self._timing.speeds.duration_for(end - start, machine)
        ):
            return {}
        elif pauses and end - start > work and machine:
            self._table.notes.append("No downtime is known, so the pauses of interruptible work count as its work.")
            return {machine: self._duration_for(end - start, machine)}
        else:
            stated, found = (spoken_length(n * UNIT_SECONDS[self._timing.unit]) for n in (work, end - start))
            span = f"{stated}{'' if speed == 1 else f' at the speed of {machine}'}, but start to end is {found}"
            advice = "drop one of them with `--column duration=` or `--column end=`"
            advice += (
                ", or if the work pauses, mark it `interruptible` and give the shifts" if end - start > work else ""
            )
            self._table.refuse(i, "duration", f"{span}; {advice}")
        return {}
