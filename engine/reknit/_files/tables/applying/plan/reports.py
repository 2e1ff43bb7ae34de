"""What a table says has happened: actual times beside the planned ones, and a status."""

import re
from typing import Literal, TypeVar

from reknit._explain.words import series
from reknit._files.plain import Document
from reknit._files.tables.applying.plan.operations import Operation
from reknit._files.tables.applying.table import Table
from reknit._files.tables.applying.timing import Timing
from reknit._files.tables.spelling.words import folded

T = TypeVar("T")
Status = Literal["done", "running", "waiting", "cancelled"]

FIELDS = ("actual_start", "actual_end", "status")

_UNKNOWN = "is not known to mean planned, running, done or cancelled"
_WORDS: dict[Status, str] = {
    "done": """done complete completed finished closed fertig erledigt abgeschlossen beendet terminé terminée fini
        terminado terminada completado finalizado completato terminato finito concluído concluída gereed klaar voltooid
        zakończone zakończona zakończony wykonane hotovo dokončeno tamamlandı bitti 完成 已完成 完工 已完工 完了 済
        완료""",
    "running": """running started inprogress inprocess active wip ongoing underway processing inproduction läuft laufend
        inarbeit inbearbeitung begonnen gestartet encours encurso enproceso incorso inlavorazione emandamento bezig
        gestart wtrakcie wtoku probíhá rozpracováno devamediyor 进行中 生产中 加工中 已开工 作業中 進行中 着手 진행중
        진행 작업중""",
    "waiting": """planned scheduled open released pending confirmed notstarted notcomplete incomplete new todo queued
        waiting ready created firm onhold hold late delayed ontime unscheduled geplant offen freigegeben wartend
        planifié planifiée prévu àfaire enattente planificado programado pendiente pianificato dafare planejado pendente
        gepland zaplanowane planowane naplánováno planlandı bekliyor 计划 已计划 未开始 待生产 未着手 予定 計画 대기
        예정 계획""",
    "cancelled": """cancelled canceled deleted storniert annulé annulée cancelado cancelada annullato geannuleerd
        anulowane zrušeno iptal 取消 已取消 中止 취소""",
}
# An operation's system status has several of these, and the first here counts.
_SAP_CODES: dict[str, Status] = {"dlt": "cancelled", "lokz": "cancelled", "cnf": "done", "ruck": "done", "teco": "done"}
_SAP_CODES |= {"pcnf": "running", "truc": "running", "rel": "waiting", "frei": "waiting", "crtd": "waiting"}
_STATUS_OF = {folded(word): status for status, words in _WORDS.items() for word in words.split()}


def status_of(text: str) -> Status | None:
    words = folded(text).split()
    status = _STATUS_OF.get(re.sub(r"[\W_]", "", folded(text)))
    return status or next((meaning for code, meaning in _SAP_CODES.items() if code in words), None)


def statuses_of(table: Table, operations: list[Operation]) -> list[Status | None]:
    """Beside actual times, a status that is not known says nothing."""

    def parse(text: str) -> Status | None:
        status = status_of(text)
        if status is None and "actual_start" not in table.columns and "actual_end" not in table.columns:
            raise ValueError(f"{_UNKNOWN}; the `values` of a profile can say what it means")
        return status

    statuses = table.values("status", parse)
    if unknown := dict.fromkeys(
        repr(t[:40]) for t, own in zip(table.texts("status"), statuses, strict=True) if t and not own
    ):
        table.notes.append(f"Only the actual times count where the status {_UNKNOWN}: {series(list(unknown))}.")
    return of_each(statuses, operations)


def to_leave_out(table: Table, timing: Timing, operations: list[Operation]) -> tuple[set[int], dict[str, Status]]:
    """Return the first rows of what is cancelled, or done at no known time.

    An export can report without a time: on running work, and on any that the schedule has. Also return those states.
    """
    if "status" not in table.columns:
        return set(), {}
    times = (of_each(timing.ticks(field), operations) for field in FIELDS[:2])
    gone, timeless = set[int](), dict[str, Status]()
    for operation, status, start, end in zip(operations, statuses_of(table, operations), *times, strict=True):
        name, has_no_time = operation.activity["id"], "start" not in operation.activity
        if start is not None or end is not None or status is None:
            continue
        if table.known and has_no_time and (status == "running" or (status == "done" and name in table.known.steps)):
            timeless[name] = status
        elif status == "cancelled" or (status == "done" and has_no_time):
            gone.add(operation.rows[0])
    if len(gone) == len(operations) and not table.known:
        table.refuse(0, "status", "every row is cancelled, or done at no known time")
    table.skipped |= {table.row_numbers[i]: "cancelled, or done at no known time" for i in gone}
    return gone, timeless


def add_reports(table: Table, timing: Timing, operations: list[Operation], forecasts: bool) -> int | None:
    """Return the latest time that is reported, if any is. With `forecasts`, work that started late ends late."""
    if table.columns.keys().isdisjoint(FIELDS):
        return None
    times, latest = (of_each(timing.ticks(field), operations) for field in FIELDS[:2]), list[int]()
    now = timing.stated_now
    for operation, status, start, end in zip(operations, statuses_of(table, operations), *times, strict=True):
        if start is not None or end is not None or status in ("done", "running"):
            i, activity = operation.rows[0], operation.activity
            work = timing.speeds.work_on(activity, activity.get("resource"))
            activity |= _facts(table, i, activity, work, start, end, status == "done", forecasts)
            latest.append(activity["end" if activity["state"] == "done" else "start"])
            if now is not None and latest[-1] > now and not table.known:
                field = "status" if start is None and end is None else "actual_start" if end is None else "actual_end"
                table.refuse(i, field, "this would have happened after --now")
    return max(latest, default=None)


def _facts(
    table: Table,
    i: int,
    activity: Document,
    work: int,
    start: int | None,
    end: int | None,
    is_done: bool,
    forecasts: bool,
) -> Document:
    planned, machine = activity.get("start"), activity.get("resource")
    facts: Document = {"state": "done" if is_done or end is not None else "running", "resource": machine}
    if start is None and end is not None:
        start, facts["progress"] = end - work, activity.get("progress", {}) | {"start_guessed": True}
    start = planned if start is None else start
    if start is None:
        table.refuse(i, "status", "running work needs a start")
    if end is not None and end < start:
        table.refuse(i, "actual_end", "the end is before the start")
    if end is None and facts["state"] == "done":
        end = start + work
    elif end is None and planned is not None and not forecasts:
        end = max(start, min(start, planned) + work)
    return facts | {"start": start, "end": end}


def of_each(column: list[T | None], operations: list[Operation]) -> list[T | None]:
    return [next((column[i] for i in o.rows if column[i] is not None), None) for o in operations]
