"""What becomes of one claimed entry. Nothing here writes to Redis."""

from dataclasses import replace
from typing import Any, get_args

import structlog
from pydantic_core import to_json

import reknit
from reknit._internal import REPORTS, EventType, spare_in, validated
from reknit_worker._messages.attributes import SENDER
from reknit_worker._messages.errors import CodedError, code_of
from reknit_worker._messages.syncs import SYNCED
from reknit_worker._service.admission import admit
from reknit_worker._service.archiving import archive_before
from reknit_worker._service.cache import ScheduleCache
from reknit_worker._service.previewed import plan_for, plan_for_an_undo, preview_of
from reknit_worker._service.repair import published
from reknit_worker._service.storms import repair_in_turn
from reknit_worker._service.summary import summary_of
from reknit_worker._service.tracing import trace_of
from reknit_worker._store import updates, versions
from reknit_worker._store.connection import Store
from reknit_worker._store.delta import delta_between
from reknit_worker._store.envelope import Envelope, may_be_a_sync, open_envelope, oversize
from reknit_worker._store.formats import LaterFormatError, unpacked
from reknit_worker._store.inbox import Claim, Settlement
from reknit_worker._store.intake import read_command
from reknit_worker._store.standing import standing_of
from reknit_worker._store.task_messages import SUBMIT_TASK, UNUSABLE_FIELD
from reknit_worker._store.versions import Version

_LONGEST_ERROR, _LONGEST_SENDER = 4000, 200
# A job that sends a bad export every few minutes would soon fill Redis with dead letters.
_LARGEST_DEAD_EXPORT = 256 * 2**10


class Decider:
    def __init__(self, store: Store) -> None:
        self._store, self._settings = store, store.settings
        self.cache = ScheduleCache(store)

    def decide(self, claim: Claim) -> Settlement:
        """Raises `LaterFormatError` if the entry is for a later release to decide."""
        envelope = self._envelope(claim)
        kind = envelope.attribute("type")
        structlog.contextvars.bind_contextvars(
            event_id=envelope.attribute("id"),
            event_source=envelope.attribute("source"),
            event_type=kind,
            **trace_of(envelope),
        )
        try:
            settlement = Settlement("duplicate") if claim.is_duplicate else self._attempt(claim, envelope)
        except LaterFormatError:
            raise
        except reknit.InputError as error:
            settlement = _rejection(claim, envelope, error)
        return replace(
            settlement, facts={**settlement.facts, "type": kind if kind in get_args(EventType) else "unknown"}
        )

    def _envelope(self, claim: Claim) -> Envelope:
        if claim.is_command:
            return Envelope()
        if claim.size > len(claim.body):
            older = (
                f"the event has {claim.size} bytes, over the limit of a worker of an older release (max_event_bytes)"
            )
            return Envelope(error=claim.fault or older)
        return open_envelope(claim.body, self._settings)

    def _attempt(self, claim: Claim, envelope: Envelope) -> Settlement:
        if claim.attempt > self._settings.max_attempts:
            tries = self._settings.max_attempts
            raise CodedError(
                f"the engine failed or its process died on all {tries} tries; see the workers' logs", "engine_failed"
            )
        if claim.is_command:
            return self._obey(claim, envelope)
        if claim.field == UNUSABLE_FIELD:
            raise reknit.InputError(
                f"the Celery message should be the task {SUBMIT_TASK}, in JSON, with one event as its argument"
            )
        if claim.field != "event":
            raise reknit.InputError(f"the stream entry has no field `event` (found {claim.field!r})")
        if envelope.error is not None:
            is_too_large = oversize(claim.size, SYNCED if may_be_a_sync(claim.body) else None, self._settings)
            raise CodedError(envelope.error, "too_large" if is_too_large else "invalid")
        # The schedule comes first: if a later release wrote it, that release may also know more kinds of event.
        current = self.cache.load(claim.schedule, claim.version, claim.stamp) if claim.version else None
        event = validated(reknit.Event, envelope.document)
        if current is None:
            raise versions.NotStoredError(
                f"subject: unknown schedule {event.subject!r}; store it with `reknit schedule put`"
            )
        admit(event, current, self._settings)
        old, storm = current.schedule, None
        if preview_of(event) is None:
            outcome, facts, storm = repair_in_turn(self._store, claim, old, event)
            new, data = outcome.schedule, published(outcome)
        else:
            new, data, facts = plan_for(self._store, current, event, claim.attempt)
        summary = summary_of(event, data) | ({"storm_since": storm.since} if storm else {})
        summary |= _sent_by(envelope.attribute(SENDER, len(claim.body)))
        stored = self._new_version(claim, new, delta_between(old, new), envelope, data, summary)
        before = archive_before(old, new, self._settings)
        return replace(stored, facts=facts, event=claim.body, storm=storm, archive_before=before)

    def _obey(self, claim: Claim, envelope: Envelope) -> Settlement:
        command = read_command(self._store, claim.identity)
        if command is None:
            raise reknit.InputError("the command's details are no longer in Redis")
        if command.if_version not in (None, claim.version):
            raise CodedError(
                f"schedule {claim.schedule!r} is at version {claim.version}, not {command.if_version}",
                "version_conflict",
            )
        summary: dict[str, Any] = {"type": command.kind, "distance": None} | _sent_by(command.sender)
        if command.kind == "put":
            schedule = unpacked(claim.schedule, command.argument)
            return self._new_version(claim, schedule, None, envelope, {"status": "stored", "changes": None}, summary)
        current = self.cache.load(claim.schedule, claim.version or None, claim.stamp)
        if command.kind == "archive":
            before = int(command.argument)
            schedule, data = reknit.archive(current.schedule, before), {"status": "archived", "changes": None}
            return self._new_version(claim, schedule, None, envelope, data, summary | {"before": before})
        schedule, outcome, _ = plan_for_an_undo(self._store, current, command.undo, claim.attempt, is_final=True)
        summary |= {key: outcome[key] for key in ("distance", "undone")}
        return self._new_version(claim, schedule, None, envelope, outcome, summary)

    def _new_version(
        self,
        claim: Claim,
        schedule: reknit.Schedule,
        delta: bytes | None,
        envelope: Envelope,
        outcome: dict[str, Any],
        summary: dict[str, Any],
    ) -> Settlement:
        number = claim.version + 1
        heading = {"version": number, "cause": _cause(claim, envelope), "status": outcome["status"]}
        parked, held = _parked_and_held(schedule, outcome.get("parked"))
        discount = claim.discount + (versions.REPORT_DISCOUNT if summary["type"] in REPORTS else 0)
        is_whole = delta is None or versions.is_due_a_snapshot(claim.version, claim.discount, discount)
        # If the commit is refused, the stamp will match nothing and the copy is simply dropped.
        self.cache.keep(Version(number, claim.token, schedule))
        return Settlement(
            "stored",
            update=updates.cloud_event(
                updates.UPDATED, claim.token, schedule.id, heading | outcome, trace_of(envelope)
            ),
            snapshot=to_json(schedule) if is_whole else b"",
            delta=delta or b"",
            outcome=to_json(heading | outcome),
            summary=to_json(heading | summary | {"time": updates.timestamp(), "parked": parked}),
            parked=parked - held,  # or a hold of weeks would keep the alert on, and hide real trouble
            standing=standing_of(schedule),
            discount=discount,
        )


def _parked_and_held(schedule: reknit.Schedule, groups: list[dict[str, Any]] | None) -> tuple[int, int]:
    """A put or an archiving gives no reasons."""
    if groups is not None:
        sizes = [(len(group["activities"]), group["reason"] == "held") for group in groups]
        return sum(size for size, _ in sizes), sum(size for size, is_held in sizes if is_held)
    held, spare = {order.id for order in schedule.orders if order.held}, spare_in(schedule.choices)
    orders = [activity.order for activity in schedule.activities if activity.start is None and activity.id not in spare]
    return len(orders), sum(order in held for order in orders)


def _sent_by(sender: str | None) -> dict[str, str]:
    return {"sender": sender[:_LONGEST_SENDER]} if sender else {}


def _cause(claim: Claim, envelope: Envelope) -> dict[str, str | None] | None:
    return None if claim.is_command else envelope.cause


def _rejection(claim: Claim, envelope: Envelope, fault: reknit.InputError) -> Settlement:
    error = str(fault)[:_LONGEST_ERROR].encode(errors="backslashreplace").decode()
    data = {"cause": _cause(claim, envelope), "error": error, "code": code_of(fault)}
    update = updates.cloud_event(updates.REJECTED, claim.token, claim.schedule or None, data, trace_of(envelope))
    if len(claim.body) > _LARGEST_DEAD_EXPORT and may_be_a_sync(claim.body):
        error += f" (only the beginning of its {claim.size:,} bytes is kept, so send the export again)"
        return Settlement("rejected", update=update, error=error, is_kept_whole=False)
    return Settlement("rejected", update=update, error=error)
