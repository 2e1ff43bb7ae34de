"""Spreadsheets, as people really save them."""

import csv
import io
from datetime import datetime, timedelta

import openpyxl
import pytest

import reknit
from tests.support.builders import plant, task

HEADER = ["Order", "Step", "Machine", "Start", "Duration (h)", "Alternatives", "Max wait (min)", "Due date", "Pinned"]
ROWS = [
    ["007", "10", "Säge", "2026-03-16 06:00", "0.5", "", "", "2026-03-17 14:00", "no"],
    ["007", "20", "Lathe 1", "2026-03-16 06:30", "1.25", "Lathe 2", "45", "2026-03-17 14:00", "yes"],
    ["8", "10", "Säge", "2026-03-16 13:30", "2", "", "", "2026-03-18 09:00", "no"],
]


def text_of(rows, delimiter=",", newline="\n"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator=newline).writerows(rows)
    return buffer.getvalue()


def changed(change, *columns):
    return [HEADER, *([change(cell) if i in columns and cell else cell for i, cell in enumerate(row)] for row in ROWS)]


def dates_as(pattern):
    return text_of(changed(lambda cell: f"{datetime.fromisoformat(cell):{pattern}}", 3, 7))


def serial(cell):
    return f"{(datetime.fromisoformat(cell) - datetime(1899, 12, 30)) / timedelta(days=1):.9g}"


CLEAN = text_of([HEADER, *ROWS])
VARIANTS = {
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "semicolons and decimal commas": text_of(changed(lambda cell: cell.replace(".", ","), 4), ";", "\r\n"),
    "tabs and old line ends": text_of([HEADER, *ROWS], "\t", "\r"),
    "a title, gaps and a total": text_of(
        [["Week 12, hall 1"], [], HEADER, ROWS[0], [""] * 9, HEADER, *ROWS[1:], ["Total", "", "", "", "3.75"]]
    ),
    "a row of units": text_of([[h.replace(" (h)", "") for h in HEADER], ["", "", "", "", "[h]"], *ROWS]),
    "other headers": text_of(
        [["WORK_ORDER", "Op. No.", " work  centre ", "PlannedStart", "Run time, hours", *HEADER[5:]], *ROWS]
    ),
    "stray spaces": text_of(changed(lambda cell: f" {cell.replace(' ', chr(160))} ", *range(9))),
    "mixed case": text_of([HEADER, ROWS[0], [*ROWS[1][:8], "TRUE"], [*ROWS[2][:2], "SÄGE", *ROWS[2][3:]]]),
    "steps as floats": text_of(changed(lambda cell: f"{cell}.0", 1)),
    "ids kept from Excel": text_of(changed(lambda cell: f'="{cell}"', 0)),
    "lengths with units": text_of(changed({"0.5": "30 min", "1.25": "1h 15m", "2": "PT2H"}.get, 4)),
    "lengths by the clock": text_of(changed({"0.5": "0:30", "1.25": "01:15:00", "2": "2:00"}.get, 4)),
    "date and time apart": text_of(
        [[*r[:3], *(r[3].split() if r in ROWS else ["Start date", "Start time"]), *r[4:]] for r in (HEADER, *ROWS)]
    ),
    "a day's column": text_of(
        [[*r[:3], *(r[3].split() if r in ROWS else ["Date", "Start"]), *r[4:]] for r in (HEADER, *ROWS)]
    ),
    "merged orders": text_of([HEADER, ROWS[0], ["", *ROWS[1][1:]], ROWS[2]]),
    "serial dates": text_of(changed(serial, 3, 7)),
    **{
        p: dates_as(p)
        for p in (
            "%d/%m/%Y %H:%M",
            "%m/%d/%y %I:%M %p",
            "%d.%m.%Y %H.%M",
            "%Y/%m/%d %H:%M:%S",
            "%a %d %b %Y %H:%M",
            "%Y-%m-%dT%H:%MZ",
        )
    },
}


def test_a_clean_table_is_read_with_its_assumptions_stated(load):
    imported = load(CLEAN.replace("Pinned", "Pinned,Customer"), time_zone="Europe/Berlin")
    schedule = imported.schedule
    assert schedule.origin.isoformat() == "2026-03-16T00:00:00+01:00"
    assert [(a.id, a.start, a.end, a.resources, a.pinned) for a in schedule.activities] == [
        ("007.10", 360, 390, ["Säge"], False),
        ("007.20", 390, 465, ["Lathe 1", "Lathe 2"], True),
        ("8.10", 810, 930, ["Säge"], False),
    ]
    assert schedule.constraints == [reknit.Constraint(predecessor="007.10", successor="007.20", max=45)]
    assert [(order.id, order.due) for order in schedule.orders] == [("007", 2280), ("8", 3420)]
    assert imported.rows == {"007.10": 2, "007.20": 3, "8.10": 4}
    for phrase in ("Columns ignored: 'Customer'", "steps follow each other, by their numbers in 'Step'"):
        assert any(phrase in note for note in imported.notes)


@pytest.mark.parametrize("name", VARIANTS)
def test_a_file_as_people_save_it_gives_the_same_schedule(load, name):
    assert load(VARIANTS[name]).schedule == load(CLEAN).schedule


def test_a_workbook_with_date_cells_and_padded_numbers_gives_the_same_schedule(load):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Notes"])
    sheet = workbook.create_sheet("Plan")
    sheet.append(HEADER)
    for order, step, machine, start, hours, others, wait, due, pinned in ROWS:
        start, due = (datetime.fromisoformat(cell) - timedelta(milliseconds=2) for cell in (start, due))
        sheet.append([int(order), float(step), machine, start, float(hours), others, wait, due, pinned == "yes"])
        sheet.cell(sheet.max_row, 1).number_format = "0" * len(order)
    workbook.save(buffer := io.BytesIO())
    assert load(buffer.getvalue()).schedule == load(CLEAN).schedule
    workbook.copy_worksheet(sheet)
    workbook.save(buffer := io.BytesIO())
    with pytest.raises(reknit.InputError, match="choose one with --sheet"):
        load(buffer.getvalue())
    assert load(buffer.getvalue(), sheet="Plan").schedule == load(CLEAN).schedule


@pytest.mark.parametrize(
    ("row", "message", "options", "times"),
    [
        (
            "03/04/2026 06:00,5 min",
            "row 2, start: .* day or the month first.* --date-order",
            {"date_order": "dmy"},
            ("04-03 06:00", 5),
        ),
        (
            "2026-10-25 02:30,5 min",
            "happens twice in Europe/Prague.* --repeated-hour",
            {"repeated_hour": "second"},
            ("10-25 03:30", 5),
        ),
        (
            "2026-03-02 06:00,90",
            "row 2, duration: '90' has no unit.* --duration-unit",
            {"duration_unit": "minute"},
            ("03-02 06:00", 90),
        ),
        ("2026-03-02 06:00,1.250 min", "decimals or thousands.* --decimal", {"decimal": ","}, ("03-02 06:00", 1250)),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_flag_that_settles_it(load, row, message, options, times):
    content = f"machine,start,duration\nM1,{row}\n"
    with pytest.raises(reknit.InputError, match=message):
        load(content, time_zone="Europe/Prague")
    schedule = load(content, time_zone="Europe/Prague", **options).schedule
    (activity,) = schedule.activities
    assert (f"{schedule.origin + timedelta(minutes=activity.start):%m-%d %H:%M}", activity.duration) == times


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Auftrag,Platz,duration\nA,M1,5 min", "--column machine=HEADER, from 'Platz'. Known already: 'Auftrag' as or"),
        ("machine,Machine,duration\nM1,M2,5 min", "both 'machine' and 'Machine' could be the machine"),
        ("machine,duration\nM1,1,5 h", "row 2 has more cells than the header"),
        ("job,machine,duration\nA,,5 min", "row 2, machine: the machine is missing"),
        ("machine,start,end\nM1,9,5", "row 2, end: the end is before the start"),
        ("machine,start,end,duration\nM1,0,50,45", "row 2, duration: 45 min, but start to end is 50 min"),
        ("machine,start,duration\nM1,2026-03-29 02:30,1 h", "does not exist in Europe/Prague"),
        ("machine,start,duration\nM1,2 March,1 h", "is not a whole date"),
        ("machine,start,duration\nM1,31/02/2026,1 h", "is no date in the calendar"),
        ("op,machine,duration\n1,M1,1 h\n2,M1,1 h\n1,M2,1 h", "row 4, op: '1' is in an earlier row .* --column order="),
        ("job,op,machine,duration,after\nA,1,M1,1 h,7", "row 2, after: '7' is neither another step"),
        ("machine,duration,pinned\nM1,1 h,maybe", "row 2, pinned: 'maybe' should be yes or no"),
        (b"PK\x03\x04 cut short", "not a readable xlsx workbook"),
        (b"\xd0\xcf\x11\xe0", "the old .xls format"),
    ],
)
def test_a_faulty_table_is_refused_with_the_row_and_the_cause(load, content, message):
    with pytest.raises(reknit.InputError, match=f"plan.csv: .*{message}"):
        load(content, time_zone="Europe/Prague")


def test_other_headers_and_code_pages_can_be_named_and_a_guess_is_never_silent(load):
    content = "Zakázka;Pracoviště;Délka\nA;Frézka č. 1;5 min\n".encode("cp1250")
    columns = {"order": "zakázka", "machine": "Pracoviště", "duration": "Délka"}
    assert load(content, encoding="cp1250", columns=columns).schedule.resources[0].id == "Frézka č. 1"
    assert "read as Windows-1252. If 'Säge' is wrong, use --encoding" in load(CLEAN.encode("cp1252")).notes[0]


def test_an_end_by_the_clock_can_be_on_the_next_day(load):
    schedule = load("machine,date,start,end\nM1,16.03.2026,10:00 PM,02:00\nM1,18.03.2026,06:00,07:00\n").schedule
    assert [(a.start, a.end) for a in schedule.activities] == [(1320, 1560), (3240, 3300)]
    assert schedule.now == 1320


def test_a_table_without_starts_begins_before_it_is_due_or_when_it_is_told(load):
    content = "order;machine;duration;due\nA;M1;1 h;20.03.2026\n"
    default, told = load(content).schedule, load(content, now="2026-03-18 08:00").schedule
    assert (default.origin.day, default.now, default.orders[0].due) == (20, 0, 1440)
    assert (told.origin.day, told.now, told.orders[0].due) == (18, 480, 3 * 1440)


def test_a_formula_that_was_never_calculated_is_not_taken_for_an_empty_cell(load):
    workbook = openpyxl.Workbook()
    for row in (["machine", "start", "duration", "remark"], ["M1", 0, 5, "=1+1"], ["M1", "=B2+C2", 5]):
        workbook.active.append(row)
    workbook.save(buffer := io.BytesIO())
    with pytest.raises(reknit.InputError, match="row 3, start: a formula has no value"):
        load(buffer.getvalue())


def test_the_unit_of_a_duration_is_taken_from_a_start_and_an_end(load):
    content = "machine,start,end,duration\nM1,2026-03-02 06:00,2026-03-02 06:20,0.33\nM1,2026-03-02 07:00,,2\n"
    assert [activity.duration for activity in load(content).schedule.activities] == [20, 120]


def test_predecessors_name_steps_of_the_order_or_any_activity(load):
    content = "job,op,machine,duration,predecessors,min wait\nA,1,M1,1h,,\nA,2,M1,1h,,\nB,1,M1,1h,,\n"
    content += 'B,2,M1,1h,"1, A.2",5min\n'
    assert [(c.predecessor, c.successor, c.min) for c in load(content).schedule.constraints] == [
        ("B.1", "B.2", 5),
        ("A.2", "B.2", 5),
    ]


def test_an_infeasible_plan_is_made_feasible_with_the_least_change(load):
    content = "job,op,machine,start,end\nA,1,M1,0,10\nB,1,M1,8,18\nC,1,M2,40,50\nC,2,M3,47,57\nD,1,M3,70,80\n"
    schedule = load(content).schedule
    assert [violation.rule for violation in reknit.check(schedule)] == ["overlap", "lag"]
    outcome = reknit.make_feasible(schedule)
    assert (reknit.check(outcome.schedule), outcome.distance.total_shift, outcome.distance.changed) == ([], 5, 2)


def test_a_cell_that_begins_like_a_formula_stays_text_and_times_are_dates(tmp_path):
    schedule = plant([task("=1+1", 5, "M1", 90)], origin="2026-03-02T06:00:00+01:00")
    for name in ("out.csv", "out.xlsx"):
        reknit.export(schedule, tmp_path / name)
    assert (
        (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()[1].startswith("'=1+1,,M1,2026-03-02 07:30:00+01:00")
    )
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["D2"].value) == ("=1+1", "s", datetime(2026, 3, 2, 7, 30))
