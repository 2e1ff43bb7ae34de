"""Between ticks, which count from a schedule's origin, and RFC 3339 timestamps."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Literal
from zoneinfo import ZoneInfo

TimeUnit = Literal["second", "minute", "hour"]
UNIT_SECONDS: dict[TimeUnit, int] = {"hour": 3600, "minute": 60, "second": 1}
Rounding = Literal["down", "up", "exact"]
YEARS = range(1900, 9000)
OUTSIDE_THE_YEARS = f"is outside the years {YEARS[0]} to {YEARS[-1]}"


@dataclass(frozen=True)
class Clock:
    """Timestamps without an offset are in the `zone`."""

    origin: datetime
    unit: TimeUnit
    zone: tzinfo | None = None

    @property
    def tick(self) -> timedelta:
        return timedelta(seconds=UNIT_SECONDS[self.unit])

    def ticks(self, moment: datetime, rounding: Rounding) -> int:
        # Python subtracts two times of one zone by the wall clock, which daylight saving would falsify.
        whole, rest = divmod(moment - self.origin.astimezone(UTC), self.tick)
        if rest and rounding == "exact":
            raise ValueError(f"{moment.isoformat()} is not a whole number of {self.unit}s after the origin")
        return whole + 1 if rest and rounding == "up" else whole

    def moment(self, ticks: int) -> datetime:
        return self.origin.astimezone(UTC) + ticks * self.tick

    def described(self, ticks: int, zone: tzinfo | None) -> str:
        """Return `168 (Mon 02 Mar 08:48)`."""
        try:
            return f"{ticks} ({self.to_the_minute(self.moment(ticks).astimezone(zone))})"
        except OverflowError:
            return str(ticks)

    def to_the_minute(self, moment: datetime) -> str:
        """The year is given if it is not the origin's."""
        year = "" if moment.year == self.origin.astimezone(moment.tzinfo).year else f"{moment.year} "
        return f"{moment:%a %d %b} {year}{moment:%H:%M}"


def spoken_length(seconds: int) -> str:
    """Return `2 h 10 min`. There are no days, which a plant would take for working days."""
    minutes, rest = divmod(abs(seconds), 60)
    parts = zip((*divmod(minutes, 60), rest), ("h", "min", "s"), strict=True)
    return "-" * (seconds < 0) + (" ".join(f"{amount:,} {unit}" for amount, unit in parts if amount) or "0 min")


def parse_timestamp(value: str | datetime, zone: tzinfo | None = None) -> datetime:
    """The result has a fixed offset, if it had none."""
    try:
        moment = datetime.fromisoformat(value.strip().upper()) if isinstance(value, str) else value
    except ValueError:
        raise ValueError(f"{str(value)[:60]!r} is not an RFC 3339 timestamp, such as 2026-03-02T06:00:00Z") from None
    if moment.year not in YEARS:
        raise ValueError(f"{moment.isoformat()} {OUTSIDE_THE_YEARS}")
    if moment.utcoffset() is not None:
        return moment
    if isinstance(value, str) and len(value.strip()) <= len("2026-03-02"):
        raise ValueError(f"{value.strip()!r} has no time of day and no UTC offset; write it like 2026-03-02T06:00:00Z")
    if zone is None:
        advice = "add one, such as Z or +01:00, or give the schedule a `time_zone`"
        raise ValueError(f"{moment.isoformat()} has no UTC offset; {advice}")
    found = readings(moment, zone)
    if not found:
        raise ValueError(f"{moment.isoformat()} does not exist in {zone}, as the clocks go forward")
    if len(found) > 1:
        either = " or ".join(reading.isoformat() for reading in found)
        raise ValueError(f"{moment.isoformat()} happens twice in {zone}, as the clocks go back; write {either}")
    return datetime.fromisoformat(found[0].isoformat())


def readings(wall_clock: datetime, zone: tzinfo) -> list[datetime]:
    """Return the moments at which the zone's clocks show that time: none or two on the nights that they change."""
    early, late = wall_clock.replace(tzinfo=zone, fold=0), wall_clock.replace(tzinfo=zone, fold=1)
    if early.utcoffset() == late.utcoffset():
        return [early]
    return [early, late] if early.astimezone(UTC) < late.astimezone(UTC) else []


def is_a_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (KeyError, OSError, ValueError):
        return False
    return True
