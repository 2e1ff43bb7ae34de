"""Stock Celery with a task that does nothing: the yardstick for the service."""

import os

from celery import Celery


def create(url: str) -> Celery:
    app = Celery("empty", broker=url, backend=url)

    @app.task(name="empty")
    def empty() -> None:
        pass

    return app


app = create(os.environ.get("EMPTY_TASK_URL", "memory://"))
