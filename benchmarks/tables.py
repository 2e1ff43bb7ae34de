"""Long tables to import."""

from datetime import datetime, timedelta
from pathlib import Path

from openpyxl import Workbook

_FIRST = datetime(2026, 3, 13)


def plain_csv(folder: Path, count: int) -> Path:
    """With dates, alternatives and waits."""
    starts = (f"{_FIRST + timedelta(minutes=i):%d/%m/%Y %H:%M}" for i in range(count))
    rows = (f"W{i // 10},{i % 10},M{i % 50},{start},1,M{(i + 1) % 50},30\n" for i, start in enumerate(starts))
    path = folder / f"{count}.csv"
    path.write_text("order,step,machine,start,duration (min),alternatives,max wait\n" + "".join(rows))
    return path


def tracked_workbook(folder: Path, count: int) -> Path:
    """With German headers, operators, actual starts in the first half, and a sheet of shifts."""
    workbook = Workbook(write_only=True)
    plan, shifts = workbook.create_sheet("Plan"), workbook.create_sheet("Schichten")
    plan.append(["Auftrag", "Vorgang", "Arbeitsplatz", "Soll-Beginn", "Dauer (min)", "Bediener", "Ist-Beginn"])
    for i in range(count):
        start = _FIRST + timedelta(minutes=i)
        plan.append([f"W{i // 10}", i % 10, f"M{i % 50}", start, 1, f"P{i % 9}", start if 2 * i < count else None])
    for row in (["Tage", "von", "bis"], ["Mo-So", "00:00", "24:00"]):
        shifts.append(row)
    workbook.save(path := folder / f"{count}.xlsx")
    return path
