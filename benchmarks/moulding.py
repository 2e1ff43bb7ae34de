"""The months of a real moulding plant through a real worker: a sync each night, and the reports of every shift.

Only the command line and HTTP are used. Every version is checked, and its pieces are held against the records.
"""

import argparse
import json
import statistics
import sys
from collections import Counter, defaultdict
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import reknit
from benchmarks.moulding_records import Records, Report, morning_of, write_csv
from benchmarks.report import at_most
from tests.support.servers import Cluster

SETTINGS = {
    "id": "moulding",
    "time zone": "UTC",
    "time unit": "second",
    "tracking": "reported",
    "objective": "delivery",
}
ARCHIVE_AFTER = timedelta(days=7)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with orders.csv, shifts.csv and the plant's other four files")
    parser.add_argument("--cutoff", type=float, default=0.2)
    parser.add_argument("--days", type=int, help="stop after so many")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
        cluster.start_server()
        cluster.start_worker(cutoff=arguments.cutoff, archive_after=int(ARCHIVE_AFTER.total_seconds())).ready()
        plant = Plant(Records(arguments.folder), cluster)
        plant.run(plant.records.days[: arguments.days])
    sys.exit(not plant.summed_up())


class Plant:
    def __init__(self, records: Records, cluster: Cluster) -> None:
        self.records, self._cluster, self._url = records, cluster, cluster.start_api()
        self._export, self._sent, self._version = cluster.folder / "orders.csv", 0, 0
        self._good, self._finished = Counter[str](), set[str]()
        self._seconds = defaultdict[str, list[float]](list)
        self._faults, self._refusals, self._sizes = list[str](), list[str](), dict[date, tuple[int, int]]()

    def run(self, days: list[date]) -> None:
        reports = self.records.reports()
        for day in days:
            self._open(day) if day == days[0] else self._sync(day)
            for report in (report for report in reports if self._falls_on(report, day)):
                self._send(report)
            text = self._fetch("/schedules/moulding")
            self._sizes[day] = len(json.loads(text)["activities"]), len(text)

    def summed_up(self) -> bool:
        print(f"{len(self._sizes)} days, {self._version:,} versions, {len(self._finished)} orders finished")
        for kind, seconds in sorted(self._seconds.items()):
            median, longest = 1000 * statistics.median(seconds), 1000 * max(seconds)
            print(f"{kind:20} {len(seconds):5} times, median {median:6.1f} ms, longest {longest:6.0f} ms")
        for day, (activities, size) in list(self._sizes.items())[6::7]:
            print(f"{day}: {activities:4} activities, {size / 1000:4.0f} kB")
        print(*(f"Refused: {error}" for error in self._refusals), *self._faults[:20], sep="\n")
        at_most("Versions that are infeasible, or lose or double a piece", len(self._faults), 0)
        return not self._faults

    def _falls_on(self, report: Report, day: date) -> bool:
        """The sync comes between the night shift's last reports and the morning's first."""
        since = report.at - morning_of(day)
        return (
            timedelta() <= since < timedelta(1)
            if report.kind == "activity.started"
            else timedelta() < since <= timedelta(1)
        )

    def _open(self, day: date) -> None:
        self.records.write_export(day, self._export)
        settings, plan = self._cluster.folder / "settings.csv", self._cluster.folder / "plan.json"
        write_csv(settings, [["setting", "value"], *map(list, SETTINGS.items()), ["now", morning_of(day).isoformat()]])
        self._command("plan", self._export, "--table", f"settings={settings}", "--cutoff", 1, "-o", plan)
        self._command("schedule", "put", plan)
        self._check(day)

    def _sync(self, day: date) -> None:
        self.records.write_export(day, self._export)
        at = morning_of(day).isoformat()
        update = json.loads(self._command("schedule", "sync", "moulding", self._export, "--at", at, "--json"))
        self._seconds["sync, in the engine"].append(update["elapsed_ms"] / 1000)
        self._check(day)

    def _send(self, report: Report) -> None:
        self._sent += 1
        event = {"specversion": "1.0", "id": str(self._sent), "source": "shift reports", "subject": "moulding"}
        event |= {"type": f"reknit.{report.kind}", "time": report.at.isoformat()}
        begun = perf_counter()
        update = json.loads(self._fetch("/events?wait=30", event | {"data": report.data}))
        self._seconds[report.kind].append(perf_counter() - begun)
        if "error" in update["data"]:
            self._refusals.append(f"{report.kind} at {report.at:%Y-%m-%d %H:%M}: {update['data']['error']}")
        if "good" in report.data:
            order = report.data["activity"].removesuffix(".1")
            self._good[order] = report.data["good"]
            self._finished |= {order} if report.kind == "activity.finished" else set()
        self._check(None)

    def _check(self, synced_on: date | None) -> None:
        """An archiving may have added a version, and is checked along with the event before it."""
        self._version = json.loads(self._fetch("/schedules"))[0]["version"]
        schedule = reknit.Schedule.model_validate_json(self._fetch("/schedules/moulding"))
        runs = defaultdict[str | None, list[reknit.Activity]](list)
        for activity in schedule.activities:
            runs[activity.order].append(activity)
        faults = [violation.message for violation in reknit.check(schedule)]
        faults += [f"{name}: {fault}" for name, own in runs.items() if (fault := self._miscount(str(name), own))]
        for order in self.records.open_orders(synced_on) if synced_on else ():
            if order["order"] not in runs and order["order"] not in self._finished:
                faults.append(f"{order['order']} is not in the plan")
        self._faults += [f"Version {self._version}: {fault}" for fault in faults[:1]]

    def _miscount(self, order: str, runs: list[reknit.Activity]) -> str | None:
        """All that was reported is there once, and an unfinished order still plans for all the rest."""
        counts = [run.progress or reknit.Progress() for run in runs]
        good, wanted = sum(own.good or 0 for own in counts), int(self.records.orders[order]["quantity"])
        planned = sum((run.quantity or 0) + own.missing for run, own in zip(runs, counts, strict=True))
        is_open = any(run.state != "done" for run in runs)
        if (good, planned) != (self._good[order], wanted):
            return f"has {good} of {planned} pieces, not {self._good[order]} of {wanted}"
        if is_open == (order in self._finished) and (is_open or good < wanted):
            return "is finished, yet has work left" if is_open else "has lost its rest"
        return None

    def _command(self, *arguments: object) -> str:
        result = self._cluster.cli(*arguments)
        if result.returncode > 1:
            sys.exit(f"reknit {arguments[0]} failed: {result.stderr}")
        return str(result.stdout)

    def _fetch(self, path: str, event: dict[str, Any] | None = None) -> bytes:
        body, headers = event and json.dumps(event).encode(), {"Content-Type": "application/cloudevents+json"}
        try:
            with urlopen(Request(self._url + path, body or None, headers)) as answer:
                return bytes(answer.read())
        except HTTPError as rejection:
            return rejection.read()


if __name__ == "__main__":
    main()
