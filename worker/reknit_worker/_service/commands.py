"""Carrying out a put, an archiving or an undo from outside the workers."""

from contextlib import suppress
from time import monotonic
from typing import Any
from uuid import uuid4

from redis import ResponseError

from reknit import Event, InputError
from reknit_worker._messages.errors import CodedError
from reknit_worker._messages.syncs import SYNCED
from reknit_worker._service.decisions import Decider
from reknit_worker._service.previewed import preview_of
from reknit_worker._store import inbox, intake, overview, task_lists, updates, versions
from reknit_worker._store.connection import Store, with_workers_limits
from reknit_worker._store.envelope import oversize

_FORMAT_WITH_SYNCS = 7
_ADVICE = "upgrade or stop the older workers first (see `reknit status`)"


class RefusedError(CodedError):
    """The command had its turn, and was refused."""


class TooLargeError(CodedError):
    """The event is over the workers' limit."""

    code = "too_large"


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
                raise RefusedError(update["data"]["error"], update["data"].get("code"))
            data: dict[str, Any] = update["data"]
            return data
        if monotonic() >= deadline or not overview.workers(store):
            return None


def take_back(store: Store, schedule: str, number: int, seconds: float, **options: Any) -> dict[str, Any] | None:
    """Undo a version, and return the new one's update with all its lists; None if it still waits."""
    versions.current_number(store, schedule)
    data = execute(store, intake.undo_command(schedule, number, **options), seconds)
    return data and versions.outcome(store, schedule, data["version"])


def submission_for_workers(store: Store, event: Event) -> intake.Submission:
    """A sync that a worker would cut short is refused here, since its rejection could not name it."""
    submission = intake.Submission.of(event)
    if event.type == SYNCED:
        if excess := oversize(len(submission.body), SYNCED, with_workers_limits(store).settings):
            raise TooLargeError(excess)
        for worker in overview.workers(store):
            if worker["reads_format"] < _FORMAT_WITH_SYNCS:
                raise InputError(f"{_named(worker)} is of a release that cannot merge an export; {_ADVICE}")
    if preview_of(event) is not None:
        _require_previews(store, "publish a preview")
    return submission


def require_able_workers(store: Store, command: intake.Command) -> None:
    """A worker that reads only format 1 would make dead letters of the schedule's events."""
    for worker in overview.workers(store):
        if worker["reads_format"] < command.format:
            raise InputError(
                f"schedule {command.schedule!r} needs format {command.format}, which {_named(worker)} cannot read;"
                f" {_ADVICE}"
            )
        if command.kind == "undo" and not worker.get("undoes"):
            raise InputError(f"{_named(worker)} is of a release that cannot undo; {_ADVICE}")
    if command.kind == "undo" and (command.undo.keep_past or command.undo.preview):
        _require_previews(store, "keep the past, or publish a preview")


def _require_previews(store: Store, wanted: str) -> None:
    for worker in overview.workers(store):
        if not worker.get("previews"):
            raise InputError(f"{_named(worker)} is of a release that cannot {wanted}; {_ADVICE}")


def _named(worker: dict[str, Any]) -> str:
    return f"worker {worker['id']} on {worker['host']}"
