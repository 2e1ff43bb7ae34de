"""This checkout beside another, in one run: do they give the same schedules, and is either faster?"""

import argparse
import json
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from benchmarks import cases
from benchmarks.cases import Case
from tests.support.builders import ALGORITHMS


class Answer(NamedTuple):
    digest: str
    seconds: float


class Release(Protocol):
    def __call__(self, case: Case, options: dict[str, Any]) -> Answer: ...


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="a checkout in which `make install` has been run")
    parser.add_argument("--cases", type=Path, help=cases.FOLDER_HELP)
    parser.add_argument("--seed", type=int, default=2026, help="for the generated cases and the search")
    parser.add_argument("--iterations", type=int, default=20_000)
    parser.add_argument("--rounds", type=int, default=7, help="timings of each case; the fastest counts")
    arguments = parser.parse_args()
    python = arguments.other / ".venv/bin/python"
    if not python.exists():
        parser.error(f"{python} does not exist; run `make install` in {arguments.other}")
    search = {"iterations": arguments.iterations, "seed": arguments.seed}
    runs = [{"algorithm": name, "cutoff": 0} for name in ALGORITHMS]
    runs += [search | {"objective": objective} for objective in _objectives_of(python)]
    chosen = cases.generated(arguments.seed) if arguments.cases is None else cases.from_folder(arguments.cases)
    rows, different = [], 0
    print("Time over the other's. The control is a second process of the other, so it shows the noise.")
    print(f"{'':32} {'same':>6} {'search':>8} {'control':>8} {'first':>8} {'control':>8}")
    with release(python) as other, release(Path(sys.executable)) as ours, release(python) as control:
        for case in chosen:
            same = sum(ours(case, options).digest == other(case, options).digest for options in runs)
            different += len(runs) - same
            timed = [search | {"objective": case.objective}, {"cutoff": 0}]
            rows.append([r for run in timed for r in ratios(other, [ours, control], case, run, arguments.rounds)])
            _print_row(f"{case.name}, {case.objective}", f"{same}/{len(runs)}", rows[-1])
    _print_row("geometric mean", "", [statistics.geometric_mean(column) for column in zip(*rows, strict=True)])
    print(f"{different} of {len(rows) * len(runs)} schedules differ.")


@contextmanager
def release(python: Path) -> Iterator[Release]:
    command = [python, "-I", Path(__file__).with_name("replay.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def repair(case: Case, options: dict[str, Any]) -> Answer:
            # Defaults are left out, since an older release refuses the keys that it does not know.
            schedule = case.schedule.model_dump_json(exclude_defaults=True)
            request = {"schedule": schedule, "event": case.event.model_dump_json(), "options": options}
            print(json.dumps(request), file=process.stdin, flush=True)
            if not (reply := process.stdout.readline()):
                sys.exit(f"{python} failed on {case.name} with {options}")
            return Answer(*json.loads(reply))

        yield repair


def ratios(base: Release, others: list[Release], case: Case, options: dict[str, Any], rounds: int) -> list[float]:
    """Return each of the others' time over the base's. All take turns, so that a slow minute hits them alike."""
    timings = [[side(case, options).seconds for side in (base, *others)] for _ in range(rounds)]
    base_seconds, *other_seconds = map(min, zip(*timings, strict=True))
    return [seconds / base_seconds for seconds in other_seconds]


def _objectives_of(python: Path) -> list[str]:
    code = "import reknit; print(*reknit.Options.model_json_schema()['properties']['objective']['enum'])"
    return subprocess.run([python, "-I", "-c", code], capture_output=True, text=True, check=True).stdout.split()


def _print_row(name: str, same: str, figures: list[float]) -> None:
    print(f"{name:32} {same:>6}", *(f"{figure:8.3f}" for figure in figures), flush=True)


if __name__ == "__main__":
    main()
