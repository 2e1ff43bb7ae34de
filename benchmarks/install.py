"""How long `pip install` takes from the git URL, beside an earlier commit."""

import argparse
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.report import at_most

CHECKOUT = Path(__file__).parents[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", help="the commit to compare HEAD with")
    parser.add_argument("--rounds", type=int, default=3, help="installs of each commit; the median counts")
    parser.add_argument("--target", type=float, default=0.5)
    arguments = parser.parse_args()
    commits = subprocess.check_output(["git", "rev-parse", "HEAD", arguments.other], cwd=CHECKOUT, text=True).split()
    with TemporaryDirectory() as folder:
        seconds_to_install(commits[0], Path(folder))  # fills the cache of downloads
        rounds = [[seconds_to_install(commit, Path(folder)) for commit in commits] for _ in range(arguments.rounds)]
    ratio = statistics.median(ours / other for ours, other in rounds)
    at_most(f"installing HEAD, over {arguments.other}", ratio, arguments.target)


def seconds_to_install(commit: str, folder: Path) -> float:
    programs, cache = folder / "env/bin", folder / "cache"
    shutil.rmtree(cache / "wheels", ignore_errors=True)  # pip would reuse the wheel that it built from that commit
    subprocess.run([sys.executable, "-m", "venv", "--clear", programs.parent], check=True)
    url = f"git+{CHECKOUT.as_uri()}@{commit}"
    began = time.perf_counter()
    subprocess.run([programs / "pip", "install", "--cache-dir", cache, "--quiet", url], check=True)
    seconds = time.perf_counter() - began
    if b"compiled kernel" not in subprocess.check_output([programs / "reknit", "--version"]):
        sys.exit(f"{commit} was installed without its kernel")
    print(f"{commit[:7]}: {seconds:.1f} s", flush=True)
    return seconds


if __name__ == "__main__":
    main()
