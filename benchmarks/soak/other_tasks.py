"""Another Celery application on the default queue, whose tasks must all come out, and in order."""

import json
import random
from collections import deque

from celery import Celery

from benchmarks.soak.site import Site
from tests.support.servers import eventually


class OtherApplication:
    """A real worker would discard Reknit's tasks, as the manual warns. This one stops when it meets one."""

    def __init__(self, site: Site, app: Celery) -> None:
        self._site, self._app = site, app
        self._waiting: deque[str] = deque()
        self._strays = 0

    def step(self, rng: random.Random) -> None:
        self._waiting.append(eventually(lambda: self._app.send_task("other", queue="celery", retry=False)).id)
        if rng.random() < 0.02:
            self._take(rng.randrange(90))

    def problems(self) -> list[str]:
        self._take(self._site.redis.llen("celery"))
        wrong = self._strays + len(self._waiting) + self._site.redis.llen("celery")
        return [f"{wrong} of the other application's tasks were lost, doubled or out of order"] if wrong else []

    def _take(self, most: int) -> None:
        for _ in range(most):
            oldest = self._site.redis.lindex("celery", -1)
            if oldest is None or json.loads(oldest)["headers"]["task"] != "other":
                return
            task = json.loads(self._site.redis.rpop("celery"))["headers"]["id"]
            self._strays += not self._waiting or task != self._waiting.popleft()
