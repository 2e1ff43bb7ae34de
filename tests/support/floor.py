"""A plant on which two searches seldom agree, and a floor that works it off as planned."""

import random

from tests.support.builders import cloud_event, document, lag, task


def busy_shop(jobs=12):
    """Nothing on M0 starts before 100, so that a breakdown there leaves the floor's first reports alone."""
    rng, free, ends = random.Random(1), {f"M{k}": 100 for k in range(4)}, {}
    steps, lags = [task(f"early {k}", 2, "Saw", 2 * k) for k in range(10)], []
    for step in range(3):
        for job in range(jobs):
            machines, length = rng.sample(sorted(free), 2), rng.randint(10, 40)
            start = max(free[machines[0]], ends.get(job, 0))
            free[machines[0]] = ends[job] = start + length
            steps.append(task(f"{job}.{step}", length, " ".join(machines), start, order=f"O{job}"))
            lags += [lag(f"{job}.{step - 1}", f"{job}.{step}")] * (step > 0)
    orders = [{"id": f"O{job}", "release": 100, "due": end + 20} for job, end in ends.items()]
    return document(steps, lags, orders=orders, tracking="reported")


def on_plan_reports():
    return [
        cloud_event(f"activity.{kind}", activity=f"early {k}", at=2 * k + later)
        for k in range(5)
        for kind, later in (("started", 0), ("finished", 2))
    ]
