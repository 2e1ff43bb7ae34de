"""How many cores a command may keep busy."""

import os
from pathlib import Path

from reknit._internal import MOST_THREADS

# A container's quota and its period, under control groups of version 2 and of version 1.
_QUOTA_FILES = (("cpu.max",), ("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"))


def usable_cores(control_groups: Path = Path("/sys/fs/cgroup")) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for names in _QUOTA_FILES:
        try:
            quota, period = map(int, " ".join((control_groups / name).read_text() for name in names).split())
        except (OSError, ValueError):  # there is no such file, or it says "max"
            continue
        if quota > 0:
            cores = min(cores, max(1, quota // period))
    return min(cores, MOST_THREADS)
