"""Between ticks, which count from a schedule's origin, and RFC 3339 timestamps."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal

TimeUnit = Literal["second", "minute", "hour"]
UNIT_SECONDS: dict[TimeUnit, int] = {"hour": 3600, "minute": 60, "second": 1}
Rounding = Literal["down", "up", "exact"]


@dataclass(frozen=True)
class Clock:
    origin: datetime
    unit: TimeUnit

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


def parse_timestamp(value: str | datetime) -> datetime:
    try:
        moment = datetime.fromisoformat(value.strip().upper()) if isinstance(value, str) else value
    except ValueError:
        raise ValueError(f"{str(value)[:60]!r} is not an RFC 3339 timestamp, such as 2026-03-02T06:00:00Z") from None
    if moment.utcoffset() is None:
        raise ValueError(f"{moment.isoformat()} has no UTC offset; add one, such as Z or +01:00")
    if not 1900 <= moment.year < 9000:
        raise ValueError(f"{moment.isoformat()} is outside the years 1900 to 8999")
    return moment
