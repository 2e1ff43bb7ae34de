"""The parent's own work: taking and routing events, waking processes, making room, and watching that it consumes."""

import os
import socket
import threading
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import structlog
from celery import Celery
from redis import RedisError

from reknit._internal import LATEST_FORMAT
from reknit_worker._service.celery_app import wake
from reknit_worker._service.making_room import RoomMaker
from reknit_worker._service.metrics import Metrics
from reknit_worker._service.vitals import Vitals
from reknit_worker._store import intake, keys, overview, task_lists
from reknit_worker._store.connection import Store
from reknit_worker._store.room import NOT_SAVING, lack_of_room

log = structlog.get_logger()

_SWEEP_MS = 200
_HEARTBEAT_SECONDS = 1
_UNREADY_AFTER_SECONDS = 5
_UNHEALTHY_AFTER_SECONDS = 10


class Dispatcher:
    def __init__(self, store: Store, app: Celery, worker: str, vitals: Vitals, metrics: Metrics) -> None:
        self._store, self._app, self._worker, self._vitals, self._metrics = store, app, worker, vitals, metrics
        self._begun = self._routed = time.monotonic()
        self._room_maker = RoomMaker(store, metrics.count_trimmed)
        self._threads: list[threading.Thread] = []

    def start(self, processes: int, metrics_port: int) -> None:
        details = {"host": socket.gethostname(), "pid": os.getpid(), "release": version("reknit")}
        details |= {"reads_format": LATEST_FORMAT, "undoes": True, "previews": True, "takes_tasks": True}
        details |= {"processes": processes, "metrics_port": metrics_port}
        steps: dict[str, Callable[[], None]] = {"router": self._route, "heartbeat": partial(self._beat, details)}
        steps |= {"room": self._make_room}
        steps |= {f"queue {queue}": partial(self._take_tasks, queue) for queue in task_lists.QUEUES}
        for name, step in steps.items():
            self._threads.append(threading.Thread(target=self._repeat, args=(step,), name=name, daemon=True))
            self._threads[-1].start()

    def finish(self) -> None:
        for thread in self._threads:
            thread.join(2 * _HEARTBEAT_SECONDS)
        overview.withdraw(self._store, self._worker)

    def why_unhealthy(self) -> str | None:
        starting = time.monotonic() - self._begun < _UNHEALTHY_AFTER_SECONDS
        stall = None if starting or self._vitals.stopping else self._stall(_UNHEALTHY_AFTER_SECONDS)
        return None if stall and self._trouble_with_redis() == NOT_SAVING else stall  # a restart would not help

    def why_unready(self) -> str | None:
        if self._vitals.stopping:
            return "the worker is shutting down"
        return self._trouble_with_redis() or self._stall(_UNREADY_AFTER_SECONDS)

    def _trouble_with_redis(self) -> str | None:
        try:
            self._store.redis.ping()
        except RedisError as error:
            return lack_of_room(error) or f"Redis at {self._store.settings.address} does not answer"
        return None

    def _stall(self, seconds: float) -> str | None:
        if time.monotonic() - self._routed > seconds:
            return f"{keys.EVENTS} has not been read for {seconds} s"
        return (
            f"no process has taken a task for {seconds} s" if self._vitals.seconds_since_progress() > seconds else None
        )

    def _route(self) -> None:
        """Routing also counts the inboxes whose lease has run out, so an idle turn is the sweep."""
        _, wanted = intake.route(self._store, _SWEEP_MS)
        self._routed = time.monotonic()
        for _ in range(wanted):
            wake(self._app)

    def _take_tasks(self, queue: str) -> None:
        if task_lists.take_tasks(self._store, queue, time.monotonic() + _HEARTBEAT_SECONDS):
            task_lists.wait_for_tasks(self._store, queue)

    def _make_room(self) -> None:
        self._room_maker.look()
        time.sleep(_HEARTBEAT_SECONDS / 2)

    def _beat(self, details: dict[str, object]) -> None:
        # An idle worker proves that it consumes by sending a task to itself.
        probe = keys.of_worker(self._worker, "probe")
        if self._vitals.seconds_since_progress() > _HEARTBEAT_SECONDS and not self._store.redis.llen(probe):
            wake(self._app, probe)
        self._metrics.catch_up()
        overview.announce(self._store, self._worker, consuming=self._stall(_UNREADY_AFTER_SECONDS) is None, **details)
        time.sleep(_HEARTBEAT_SECONDS / 2)

    def _repeat(self, step: Callable[[], None]) -> None:
        failing = False
        while not self._vitals.stopping:
            try:
                step()
                failing = False
            except Exception as error:
                if not failing:
                    expected = isinstance(error, RedisError)
                    log.warning(
                        "retrying", thread=threading.current_thread().name, error=str(error), exc_info=not expected
                    )
                failing = True
                time.sleep(0.1)
