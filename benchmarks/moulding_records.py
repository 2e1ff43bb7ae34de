"""The records of an injection-moulding plant, as its ERP and its shift reports would give them.

They are from ThuyHaLE's OptiMoldIQ (MIT), as six CSV files. The shifts' hours are not recorded: here they are eight
each, from 06:00. Two orders on one machine in one shift share it evenly, in the order of their rows.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import Any, NamedTuple

SHIFT, FIRST_SHIFT = timedelta(hours=8), time(6, tzinfo=UTC)
Row = dict[str, str]


class Stint(NamedTuple):
    """An order's share of one shift. `good` and `scrap` are its totals by the end."""

    order: str
    machine: str
    mould: str
    start: datetime
    end: datetime
    good: int
    scrap: int


class Report(NamedTuple):
    at: datetime
    kind: str
    data: dict[str, Any]


class Records:
    def __init__(self, folder: Path) -> None:
        def rows(name: str) -> list[Row]:
            with (folder / f"{name}.csv").open(newline="", encoding="utf-8") as file:
                return list(csv.DictReader(file))

        self.orders = {row["order"]: row for row in rows("orders")}
        self._moulds_for = {row["item"]: row["moulds"].split("/") for row in rows("items")}
        self._moulds = {row["mould"]: row for row in rows("moulds")}
        self._machines, self._days_off = rows("machines"), rows("days_off")
        self.stints = _stints(rows("shifts"))
        first = min(stints[0].start for stints in self.stints.values()).date()
        last = max(stints[-1].end for stints in self.stints.values())
        self.days = [first + timedelta(days=k) for k in range((last.date() - first).days)]
        self.finished = {name: own[-1].end for name, own in self.stints.items() if self._is_finished(own[-1], last)}

    def open_orders(self, day: date) -> list[Row]:
        """The ERP drops an order in the night after it was finished."""
        closed = {name for name, end in self.finished.items() if end < morning_of(day - timedelta(days=1))}
        return [row for name, row in self.orders.items() if row["received"] <= day.isoformat() and name not in closed]

    def write_export(self, day: date, path: Path) -> None:
        """A row an order, beside the machines and moulds and the days off. An item's first mould gives its pace."""
        machines = [row for row in self._machines if row["since"] <= day.isoformat()]
        rows = [["Order", "Machine", "Mould", "Quantity", "Cavities", "Cycle time (s)", "Interruptible", "Due"]]
        for order in self.open_orders(day):
            moulds = self._moulds_for[order["item"]]
            mould = self._moulds[moulds[0]]
            fitting = [row["machine"] for row in machines if row["tonnage"] in mould["tonnages"].split("/")]
            pace = [order["quantity"], mould["cavities"], mould["cycle_seconds"]]
            rows.append([order["order"], "/".join(fitting), "/".join(moulds), *pace, "yes", order["due"]])
        resources = [["Resource"], *([row["machine"]] for row in machines), *([name] for name in self._moulds)]
        holidays = [["Date"], *([row["date"]] for row in self._days_off)]
        for suffix, table in ((".csv", rows), (".resources.csv", resources), (".holidays.csv", holidays)):
            write_csv(path.with_suffix(suffix), table)

    def reports(self) -> list[Report]:
        """In order of time. What ends comes before what begins at that moment."""
        found = [report for stints in self.stints.values() for report in self._reports_of(stints)]
        for day in (date.fromisoformat(row["date"]) for row in self._days_off if row["overtime"] == "yes"):
            hours = {"start": morning_of(day).isoformat(), "until": morning_of(day + timedelta(days=1)).isoformat()}
            names = [row["machine"] for row in self._machines if row["since"] < day.isoformat()] + list(self._moulds)
            found += [Report(morning_of(day) - SHIFT, "machine.overtime", {"resource": n} | hours) for n in names]
        return sorted(found, key=lambda report: (report.at, report.kind == "activity.started"))

    def _reports_of(self, stints: list[Stint]) -> Iterator[Report]:
        """A run goes on for as long as the order's next stint follows at once, on the same machine and mould."""
        about, is_running = {"activity": f"{stints[0].order}.1", "whole_step": True}, False
        for stint, following in zip(stints, [*stints[1:], None], strict=True):
            if not is_running:
                yield Report(
                    stint.start, "activity.started", about | {"resource": stint.machine, "needs": [stint.mould]}
                )
            if following is None:
                kind = "finished" if stint.order in self.finished else "progressed"
            else:
                is_running = (following.machine, following.mould, following.start) == (
                    stint.machine,
                    stint.mould,
                    stint.end,
                )
                kind = "progressed" if is_running else "stopped"
            yield Report(stint.end, f"activity.{kind}", about | {"good": stint.good, "scrap": stint.scrap})

    def _is_finished(self, last: Stint, end_of_the_records: datetime) -> bool:
        return last.end < end_of_the_records or last.good >= int(self.orders[last.order]["quantity"])


def morning_of(day: date) -> datetime:
    return datetime.combine(day, FIRST_SHIFT)


def write_csv(path: Path, rows: list[list[str]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def _stints(rows: list[Row]) -> dict[str, list[Stint]]:
    shifts, stints = defaultdict[tuple[str, str, str], list[Row]](list), defaultdict[str, list[Stint]](list)
    good, scrap = Counter[str](), Counter[str]()
    for row in (row for row in rows if row["order"]):
        shifts[row["date"], row["shift"], row["machine"]].append(row)
    for (day, shift, machine), own in sorted(shifts.items()):
        begins, share = morning_of(date.fromisoformat(day)) + (int(shift) - 1) * SHIFT, SHIFT / len(own)
        for k, row in enumerate(own):
            order, start = row["order"], begins + k * share
            good[order] += int(row["good"])
            scrap[order] += int(row["scrap"])
            stints[order].append(Stint(order, machine, row["mould"], start, start + share, good[order], scrap[order]))
    return stints
