"""The words for how far a step or an order has got."""

import re
from typing import Literal

from reknit._files.tables.spelling.words import folded

Status = Literal["done", "running", "waiting", "cancelled"]
OrderStatus = Literal["done", "cancelled", "held"]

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
_ON_HOLD = """onhold hold held suspended paused stopped gesperrt angehalten pausiert suspendu suspendido enespera
    sospeso opgeschort wstrzymane pozastaveno beklemede 暂停 保留 보류"""
_STATUS_OF = {folded(word): status for status, words in _WORDS.items() for word in words.split()}
_HOLDS = frozenset(map(folded, _ON_HOLD.split()))


def status_of(text: str) -> Status | None:
    words = folded(text).split()
    status = _STATUS_OF.get(re.sub(r"[\W_]", "", folded(text)))
    return status or next((meaning for code, meaning in _SAP_CODES.items() if code in words), None)


def is_on_hold(text: str) -> bool:
    return re.sub(r"[\W_]", "", folded(text)) in _HOLDS
