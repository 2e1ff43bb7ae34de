"""How long the command line takes to start, over the time to start Python and import pydantic."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

ROUNDS = 15
REKNIT = Path(sys.executable).with_name("reknit")
COMMANDS = {
    "import pydantic": [sys.executable, "-c", "import pydantic"],
    "from pydantic import BaseModel": [sys.executable, "-c", "from pydantic import BaseModel"],
    "reknit --help": [REKNIT, "--help"],
    "reknit check schedule.json": [REKNIT, "check", "schedule.json"],
}


def main() -> None:
    with TemporaryDirectory() as folder:
        seconds([REKNIT, "example"], folder)
        rounds = [[seconds(command, folder) for command in COMMANDS.values()] for _ in range(ROUNDS)]
    fastest = [min(timings) for timings in zip(*rounds, strict=True)]
    for name, own in zip(COMMANDS, fastest, strict=True):
        print(f"{name:32} {1000 * own:5.0f} ms {own / fastest[0]:6.2f}")


def seconds(command: list[str | Path], folder: str) -> float:
    began = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - began


if __name__ == "__main__":
    main()
