"""Publishing what a what-if has shown: that very plan, or after other versions the nearest feasible one."""

import json
from collections.abc import Callable
from typing import Any

from pydantic import TypeAdapter

import reknit
from reknit._internal import REPORTS, has_started, order_changes
from reknit_worker._messages.attributes import PREVIEW
from reknit_worker._messages.errors import CodedError
from reknit_worker._service.repair import published, repair
from reknit_worker._service.undo import undo
from reknit_worker._store import keys, previews, versions
from reknit_worker._store.connection import Store
from reknit_worker._store.intake import Undo
from reknit_worker._store.previews import Plan, Preview, Question
from reknit_worker._store.versions import Version

DIFFERENCES = ("previewed_on", "preview_changes", "preview_orders")

_CHANGES, _ORDERS = TypeAdapter(list[reknit.Change]), TypeAdapter(list[reknit.OrderChange])


def preview_of(event: reknit.Event) -> Any:
    return getattr(event, PREVIEW, None)


def question_of(event: reknit.Event) -> Question:
    """An upload without a time takes the schedule's now, so its `at` differs once the floor has reported."""
    data = {key: value for key, value in event.data.items() if key != "at"}
    at = getattr(event, "time", None) if event.data.get("at") is None else event.data["at"]
    return Question(keys.digest(json.dumps([event.type, event.subject, data], sort_keys=True).encode()), str(at))


def question_of_an_undo(store: Store, schedule: str, asked: Undo) -> Question:
    """The stamp tells the version from another that has been given its number since."""
    return Question(f"undo {versions.stamp(store, schedule, asked.version)} {asked.keep_past}")


def plan_for(store: Store, current: Version, event: reknit.Event, attempt: int = 1) -> Plan:
    def work_out(shown: reknit.Schedule | None) -> Plan:
        outcome, facts = repair(current.schedule, event, store.settings, attempt, aim=shown)
        return Plan(outcome.schedule, published(outcome), facts)

    if (token := preview_of(event)) is None:
        return work_out(None)
    question = question_of(event)
    return _as_shown(previews.load(store, token, current, question), current, question, work_out)


def plan_for_an_undo(store: Store, current: Version, asked: Undo, attempt: int = 1, is_final: bool = False) -> Plan:
    """If it `is_final`, only reports may have come since the preview. An undo repairs all other events anew."""

    def work_out(shown: reknit.Schedule | None) -> Plan:
        outcome, undone = undo(store, current, asked, attempt, shown)
        return Plan(outcome.schedule, published(outcome) | {"undone": undone}, {})

    if asked.preview is None:
        return work_out(None)
    question = question_of_an_undo(store, current.schedule.id, asked)
    preview = previews.load(store, asked.preview, current, question)
    for entry in versions.history(store, current.schedule.id, preview.version + 1) if is_final else ():
        if entry["type"] not in REPORTS:
            raise CodedError(f"version {entry['version']} has come since the preview", "version_conflict")
    return _as_shown(preview, current, question, work_out)


def _as_shown(
    preview: Preview, current: Version, question: Question, work_out: Callable[[reknit.Schedule], Plan]
) -> Plan:
    shown, now = preview.plan.schedule, current.schedule
    if (preview.stamp, preview.question) == (current.stamp, question):
        plan, changes, orders = preview.plan, list[reknit.Change](), list[reknit.OrderChange]()
    elif (shown.origin, shown.time_unit) != (now.origin, now.time_unit):
        raise previews.expired("the schedule has been replaced by one that counts time differently")
    else:
        plan = work_out(shown)
        changes, orders = _differences(shown, now, plan.schedule)
    differences = preview.version, _CHANGES.dump_python(changes), _ORDERS.dump_python(orders)
    return plan._replace(outcome=plan.outcome | dict(zip(DIFFERENCES, differences, strict=True)))


def _differences(
    shown: reknit.Schedule, last: reknit.Schedule, given: reknit.Schedule
) -> tuple[list[reknit.Change], list[reknit.OrderChange]]:
    """Work that has come since the preview is compared with the last version. What has started or gone is left out."""
    work = {a.id for a in given.activities if not has_started(a, given)}
    orders = {o.id for o in given.orders if not o.cancelled}
    shown_work, shown_orders = {a.id for a in shown.activities}, {o.id for o in shown.orders}
    changes = [c for c in reknit.changes(shown, given) if c.activity in work and c.activity in shown_work]
    changes += [c for c in reknit.changes(last, given) if c.activity in work and c.activity not in shown_work]
    ends = [c for c in order_changes(shown, given) if c.order in orders and c.order in shown_orders]
    return changes, ends + [c for c in order_changes(last, given) if c.order in orders and c.order not in shown_orders]
