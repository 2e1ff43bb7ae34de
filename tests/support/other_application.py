"""A stock Celery application that knows nothing of Reknit. Run as a program, it is its own worker."""

import os

from celery import Celery
from redis import Redis

if __name__ == "__main__":
    url = os.environ["BROKER_URL"]
    app = Celery("other", broker=url)

    @app.task(name="note")
    def note(text):
        Redis.from_url(url).rpush("notes", text)

    app.worker_main(["worker", "--pool", "solo", "--without-gossip", "--without-mingle"])
