"""How far `reknit plan` is from the published bounds of job shop instances."""

import argparse
import csv
from pathlib import Path

import reknit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files",
        type=Path,
        nargs="+",
        help="instances; a bounds.csv (instance,lower,upper) lies in or above their folder",
    )
    parser.add_argument("--cutoff", type=float, default=10)
    arguments = parser.parse_args()
    print("| Instance | Makespan | Published bounds | Gap to the upper | Seconds |\n| --- | --- | --- | --- | --- |")
    for path in arguments.files:
        outcome, (lower, upper) = reknit.plan(reknit.import_schedule(path).schedule, arguments.cutoff), bounds(path)
        makespan = max(activity.end or 0 for activity in outcome.schedule.activities)
        known = lower if lower == upper else f"{lower} to {upper}"
        print(
            f"| {path.stem} | {makespan} | {known} | {makespan / upper - 1:.1%} | {outcome.elapsed_ms / 1000:.1f} |",
            flush=True,
        )


def bounds(path: Path) -> tuple[int, int]:
    table = next(folder / "bounds.csv" for folder in path.resolve().parents if (folder / "bounds.csv").exists())
    name = path.resolve().relative_to(table.parent).with_suffix("").as_posix()
    row = next(row for row in csv.DictReader(table.read_text().splitlines()) if row["instance"] == name)
    return int(row["lower"]), int(row["upper"])


if __name__ == "__main__":
    main()
