"""Submitting the events of a request, and telling what became of each."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from time import monotonic
from typing import Any

from fastapi import Request
from fastapi.responses import JSONResponse
from redis import RedisError

import reknit
from reknit_worker._http.binding import event_in
from reknit_worker._http.requests import explained
from reknit_worker._messages.errors import code_of
from reknit_worker._messages.media_types import STRUCTURED
from reknit_worker._service.commands import submission_for_workers
from reknit_worker._service.previewed import preview_of
from reknit_worker._store import intake, updates
from reknit_worker._store.connection import Store
from reknit_worker._store.envelope import Envelope, oversize

Receipt = dict[str, Any]


def submit_one(store: Store, event: reknit.Event, wait: float) -> JSONResponse:
    (receipt,) = submit_in_order(store, [_submission(store, event)], monotonic() + wait if wait else None)
    if "update" in receipt:
        return JSONResponse(receipt["update"], receipt["status"], media_type=STRUCTURED)
    return JSONResponse({name: receipt[name] for name in ("source", "id", "duplicate")}, 202)


def submit_batch(store: Store, request: Request, documents: list[Any], wait: float) -> JSONResponse:
    """An event that cannot be used does not hold the others back."""
    checked = [_submission_or_refusal(store, request, document) for document in documents]
    deadline = monotonic() + wait if wait else None
    runs = _runs(item for item in checked if isinstance(item, intake.Submission))
    accepted = iter([receipt for run in runs for receipt in submit_in_order(store, run, deadline)])
    receipts = [next(accepted) if isinstance(item, intake.Submission) else item for item in checked]
    statuses = {receipt["status"] for receipt in receipts}
    return JSONResponse(receipts, 202 if statuses <= {202} else 200 if statuses == {200} else 207)


def _submission(store: Store, event: reknit.Event) -> intake.Submission:
    """An older worker would ignore a preview, and publish another plan."""
    return intake.Submission.of(event) if preview_of(event) is None else submission_for_workers(store, event)


def _submission_or_refusal(store: Store, request: Request, document: Any) -> intake.Submission | Receipt:
    try:
        submission = _submission(store, event := event_in(request, document))
    except reknit.InputError as error:
        return {**Envelope(document).cause, "status": 422, "detail": explained(error), "code": code_of(error)}
    if excess := oversize(len(submission.body), event.type, store.settings):
        return {**Envelope(document).cause, "status": 413, "detail": excess, "code": "too_large"}
    return submission


def _runs(submissions: Iterable[intake.Submission]) -> Iterator[list[intake.Submission]]:
    """A second event under one id is a correction or a duplicate, depending on the first one's result."""
    run: list[intake.Submission] = []
    bodies: dict[tuple[str, str], bytes] = {}
    for submission in submissions:
        name = submission.source, submission.id
        if bodies.setdefault(name, submission.body) != submission.body:
            yield run
            run, bodies = [], {name: submission.body}
        run.append(submission)
    yield run


def submit_in_order(store: Store, submissions: list[intake.Submission], deadline: float | None) -> list[Receipt]:
    tickets = intake.submit_all(store, submissions)
    receipts: list[Receipt] = [
        {"source": submission.source, "id": submission.id, "status": 202, "duplicate": ticket.is_duplicate}
        for submission, ticket in zip(submissions, tickets, strict=True)
    ]
    with suppress(RedisError):  # the events are accepted all the same
        for receipt, ticket in zip(receipts, tickets, strict=True):
            if deadline and (update := updates.result_of(store, ticket, deadline - monotonic())):
                receipt |= {"status": 200 if update["type"] == updates.UPDATED else 422, "update": update}
    return receipts
