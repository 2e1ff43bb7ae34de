"""Carrying out a put, an archiving or an undo from outside the workers."""

from contextlib import suppress
from time import monotonic
from typing import Any
from uuid import uuid4

from redis import ResponseError

from reknit import InputError
from reknit_worker._service.decisions import Decider
from reknit_worker._store import inbox, intake, overview, task_lists, updates, versions
from reknit_worker._store.connection import Store, with_workers_limits


class RefusedError(InputError):
    """The command had its turn, and was refused."""


def execute(store: Store, command: intake.Command, seconds: float) -> dict[str, Any] | None:
    """Return the data of the command's update; None if it still waits behind events, for a worker to reach it.

    If nothing is ahead of it the caller commits it itself, so a schedule can be stored while no worker runs.
    An undo repairs, so it is always left to a worker, with that one's settings.
    """
    require_able_workers(store, command)
    store, deadline = with_workers_limits(store), monotonic() + seconds
    for queue in task_lists.QUEUES:  # tasks that Redis has accepted come first, like any other event
        with suppress(ResponseError):  # this user may have no access to Celery's lists
            task_lists.take_tasks(store, queue, deadline)
    token = intake.submit_command(store, command)
    while intake.route(store)[0] and monotonic() < deadline:
        pass
    while True:
        if command.kind != "undo" and (claim := inbox.claim(store, uuid4().hex, only=(command.schedule, token))):
            inbox.settle(store, claim, Decider(store).decide(claim))
        if update := updates.wait_for(store, token, 0.1):
            if update["type"] == updates.REJECTED:
                raise RefusedError(update["data"]["error"])
            data: dict[str, Any] = update["data"]
            return data
        if monotonic() >= deadline or not overview.workers(store):
            return None


def take_back(store: Store, schedule: str, number: int, seconds: float) -> dict[str, Any] | None:
    """Undo a version, and return the new one's update with all its lists; None if it still waits."""
    versions.current_number(store, schedule)
    data = execute(store, intake.undo_command(schedule, number), seconds)
    return data and versions.outcome(store, schedule, data["version"])


def require_able_workers(store: Store, command: intake.Command) -> None:
    """A worker that reads only format 1 would make dead letters of the schedule's events."""
    for worker in overview.workers(store):
        name, advice = f"worker {worker['id']} on {worker['host']}", "upgrade or stop the older workers first"
        if worker["reads_format"] < command.format:
            raise InputError(
                f"schedule {command.schedule!r} needs format {command.format}, which {name} cannot read;"
                f" {advice} (see `reknit status`)"
            )
        if command.kind == "undo" and not worker.get("undoes"):
            raise InputError(f"{name} is of a release that cannot undo; {advice} (see `reknit status`)")
