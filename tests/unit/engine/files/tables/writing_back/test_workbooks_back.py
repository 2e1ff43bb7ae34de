"""A written-back workbook keeps its styles, its formulas and its other parts."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH

import reknit
from tests.support.builders import hot, task
from tests.support.tables import workbook_of
from tests.support.writing_back import with_places

SIX, SEVEN, EIGHT = (datetime(2026, 3, 16, hour) for hour in (6, 7, 8))
PLAN = [["Order", "Machine", "Start", "End"], ["A", 101, SIX, SEVEN], ["B", 102, SEVEN, EIGHT]]
SHEET = "xl/worksheets/sheet1.xml"


def parts(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def packed(parts):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.fixture
def moved(table):
    """Return the plan's new sheet."""

    def moved(data, places, **options):
        moved.table = own = table(data, "plan.xlsx", **options)
        return openpyxl.load_workbook(io.BytesIO(own.round_trip(with_places(own.schedule, places)))).worksheets[0]

    return moved


@pytest.mark.parametrize("epoch", [None, MAC_EPOCH])
def test_cells_keep_their_kinds_and_styles_and_all_other_parts_their_bytes(moved, epoch):
    def decorate(workbook):
        sheet, workbook.epoch = workbook["Plan"], epoch or workbook.epoch
        sheet["C2"].font, sheet["C2"].number_format = Font(bold=True), "dd.mm.yyyy hh:mm"
        (chart := BarChart()).add_data(Reference(sheet, 2, 1, 2, 3))
        sheet.add_chart(chart, "G1")

    data = workbook_of({"Plan": PLAN, "Notes": "hello,there"}, decorate)
    row = moved(data, {"A.1": (480, "102")})[2]
    assert [cell.value for cell in row] == ["A", 102, EIGHT, EIGHT + timedelta(hours=1)]
    assert (row[2].font.bold, row[2].number_format) == (True, "dd.mm.yyyy hh:mm")
    assert parts(moved.table.new.read_bytes()) | {SHEET: b""} == parts(data) | {SHEET: b""}


def test_days_times_of_day_lengths_and_dates_in_text_stay_what_they_are(moved):
    rows = [["Order", "Machine", "Date", "Start", "End", "Duration"]]
    rows += [
        ["A", "M", date(2026, 3, 16), time(6), time(7), timedelta(hours=1)],
        ["B", "N", "16.03.2026", "6:00", "7:00", "1:00"],
    ]
    sheet = moved(workbook_of({"Plan": rows}), {"A.1": {"start": 1440 + 450, "duration": 90}, "B.1": (1440, "=O")})
    assert [cell.value for cell in sheet[2]][2:] == [datetime(2026, 3, 17), time(7, 30), time(9), timedelta(minutes=90)]
    assert [cell.value for cell in sheet[3]][1:] == ["=O", "17.03.2026", "0:00", "1:00", "1:00"]
    assert sheet["B3"].data_type == "s"


def test_new_columns_are_date_cells_and_a_format_without_the_time_gets_it(moved):
    rows = [["Order", "Machine", "Duration (min)", "Due"], ["A", "M", 30, date(2026, 3, 16)]]
    sheet = moved(
        workbook_of({"Plan": rows}, lambda book: setattr(book["Plan"]["D1"], "font", Font(bold=True))),
        {"A.1": (360, "M")},
    )
    assert [(cell.value, cell.number_format) for cell in sheet["E"]] == [
        ("Start", "General"),
        (SIX, "yyyy-mm-dd hh:mm"),
    ]
    assert (sheet["E1"].font.bold, sheet["D2"].number_format) == (True, "yyyy-mm-dd")


def test_a_formula_stays_if_it_still_gives_the_plans_time(moved):
    def stored(formula, moment, shared=""):
        days = (moment - datetime(1899, 12, 30)) / timedelta(days=1)
        return f"<f{shared}>{formula}</f><v>{days}</v>".encode()

    rows = [PLAN[0], *([name, "M", SIX if name == "A" else k, 10 + k] for k, name in enumerate("ABC", 1))]

    def as_dates(workbook):
        for row in workbook["Plan"]["C2:D4"]:
            row[0].number_format = row[1].number_format = "dd.mm.yyyy hh:mm"

    own = parts(workbook_of({"Plan": rows}, as_dates))
    for number, content in {
        11: stored("C2+60/1440", SEVEN, ' t="shared" ref="D2:D4" si="0"'),
        12: stored("", EIGHT, ' t="shared" si="0"'),
        13: stored("", EIGHT + timedelta(hours=1), ' t="shared" si="0"'),
        2: stored("D2", SEVEN),
        3: stored("D3", EIGHT),
    }.items():
        own[SHEET] = own[SHEET].replace(f"<v>{number}</v>".encode(), content)
    own["xl/calcChain.xml"] = b"<calcChain/>"
    sheet = moved(packed(own), {"A.1": 300})
    assert [[cell.value for cell in row] for row in sheet["C2:D4"]] == [
        [SIX - timedelta(hours=1), "=C2+60/1440"],
        [SEVEN, "=C3+60/1440"],
        ["=D3", "=C4+60/1440"],
    ]
    assert moved.table.says("were replaced by those: C3.")
    assert "xl/calcChain.xml" not in parts(moved.table.new.read_bytes())


def test_a_simple_formula_beside_a_changed_time_gets_its_new_value(moved):
    rows = [["Order", "Machine", "Start", "End", "Slack"], ["A", "M", 0, 10, "=100-D2"]]
    assert moved(workbook_of({"Plan": rows}), {"A.1": 5})["E2"].value == "=100-D2"
    assert openpyxl.load_workbook(moved.table.new, data_only=True).active["E2"].value == 85


def test_a_merged_machine_is_split_when_one_of_its_rows_moves(moved):
    rows = [*PLAN[:2], ["B", None, SEVEN, EIGHT], ["C", 102, SIX, SEVEN]]
    sheet = moved(workbook_of({"Plan": rows}, lambda book: book["Plan"].merge_cells("B2:B3")), {"A.1": (420, "102")})
    assert ([cell.value for cell in sheet["B"]][1:], list(sheet.merged_cells)) == ([102, 101, 102], [])


def test_new_rows_come_below_all_others_in_the_style_of_the_last(table):
    own = table(workbook_of({"Plan": [*PLAN, ["Total", None, None, 2]]}), "plan.xlsx", id="plant")
    schedule = reknit.recover(own.schedule, hot(360, [task("HOT.1", 60, "102")]), cutoff=0).schedule
    sheet = openpyxl.load_workbook(io.BytesIO(own.round_trip(schedule))).active
    assert [[cell.value for cell in row] for row in sheet["A4:D5"]] == [
        ["Total", None, None, 2],
        ["HOT", 102, SIX, SEVEN],
    ]


def test_no_row_is_taken_out_of_a_workbook(table):
    own = table(workbook_of({"Plan": PLAN}), "plan.xlsx")
    with pytest.raises(reknit.InputError, match="a workbook keeps all its rows"):
        own.write(own.schedule, rows="planned")


def test_xml_with_prefixes_and_without_references_is_edited_too(moved):
    own = parts(workbook_of({"Plan": PLAN}))
    xml = re.sub(rb' r="\w+"', b"", own[SHEET]).replace(b"xmlns=", b"xmlns:x=")
    sheet = moved(packed(own | {SHEET: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml)}), {"B.1": 360})
    assert [cell.value for cell in sheet[3]] == ["B", 102, SIX, SEVEN]
