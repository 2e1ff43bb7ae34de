"""A written-back table spells its new times as it spelt the old ones."""

import pytest

from tests.support.writing_back import with_places

DAY = 1440
APRIL_2_AT_1405 = 17 * DAY + 14 * 60 + 5
BERLIN = {"time_zone": "Europe/Berlin"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2026-03-16 06:00", "2026-04-02 14:05"),
        ("2026-03-16T06:00:00.000", "2026-04-02T14:05:00.000"),
        ("16.03.2026 06:00", "02.04.2026 14:05"),
        ("16. 3. 2026 6:00", "2. 4. 2026 14:05"),
        ("16/03/26 06.00", "02/04/26 14.05"),
        ("3/16/2026 6:00 AM", "4/2/2026 2:05 PM"),
        ("16-MAR-26 06:00:00", "02-APR-26 14:05:00"),
        ("Monday, March 16th, 2026 6 a.m.", "Thursday, April 2nd, 2026 2:05 p.m."),
        ("Mon Mar 16 06:00:00 2026", "Thu Apr 02 14:05:00 2026"),
        ("Mo 16.03.2026 06:00 Uhr", "02.04.2026 14:05 Uhr"),
        ("06:00 16/03/2026", "14:05 02/04/2026"),
        ("202603160600", "202604021405"),
        ("20260316 060000", "20260402 140500"),
        ("2026-W12-1 06:00", "2026-W14-4 14:05"),
        ("2026年3月16日 上午6:00", "2026年4月2日 下午2:05"),
        ("2026-03-16T06:00:00+01:00", "2026-04-02T15:05:00+02:00"),
        ("2026-03-16T05:00:00Z", "2026-04-02T13:05:00Z"),
        ("2026-03-16 00:00 -0500", "2026-04-02 08:05 -0500"),
        ("16/03/2026 06:00 UTC+1", "02/04/2026 15:05 UTC+2"),
        ("46097.25", "46114.5868056"),
        ("1773637200", "1775135100"),
        ("1773637200000", "1775135100000"),
    ],
)
def test_a_date_is_spelt_like_the_one_that_it_replaces(table, old, new):
    is_absolute = any(mark in old for mark in ("+", "Z", " -", "17736"))
    options = (BERLIN if is_absolute else {}) | {"date_order": "mdy" if old.startswith("3/") else "dmy"}
    own = table(f"Order;Machine;Start;Duration (min)\nA;M;{old};30\n", **options)
    assert own.moved({"A.1": APRIL_2_AT_1405}) == [f"A;M;{new};30"]


@pytest.mark.parametrize(
    ("header", "old", "new", "options"),
    [
        ("Start;End", "90;120", "845;875", {}),
        ("Start (h);End (h)", "1,5;2,0", "14,0833;14,5833", {}),
        ("Start;End", "1:30;2:00", "14:05;14:35", {}),
        ("Date;Start;End", "16.03.2026;6:00;6:30", "16.03.2026;14:05;14:35", {}),
        ("Date;Start;End", "16.03.2026;7.3;8", "16.03.2026;14.05;14.35", {"clock": "hh.mm"}),
        ("Date;Start;End", "16.03.2026;0730;0800", "16.03.2026;1405;1435", {"clock": "hhmm"}),
        ("Date;Start;End", "16.03.2026;7,5;8", "16.03.2026;14,08;14,58", {"clock": "hours"}),
        ("Start;End", "16.03.2026 06:00;06:30", "16.03.2026 14:05;14:35", {}),
    ],
)
def test_numbers_and_times_of_day_keep_their_form(table, header, old, new, options):
    assert table(f"Order;Machine;{header}\nA;M;{old}\n", **options).moved({"A.1": 845}) == [f"A;M;{new}"]


def test_days_and_times_in_columns_of_their_own(table):
    own = table("Order,Machine,Start date,Start time,End date,End time\nA,M,16/03/2026,06:00,16/03/2026,08:00")
    assert own.moved({"A.1": 23 * 60}) == ["A,M,16/03/2026,23:00,17/03/2026,01:00"]


def test_an_end_by_the_clock_gets_a_date_only_if_it_is_more_than_a_day_away(table):
    own = table("Order,Machine,Date,From,To\nA,M,16/03/2026,06:00,08:00\nB,N,16/03/2026,06:00,08:00")
    lines = own.moved({"A.1": DAY + 23 * 60, "B.1": {"duration": 2 * DAY}})
    assert lines == ["A,M,17/03/2026,23:00,01:00", "B,N,16/03/2026,06:00,18/03/2026 06:00"]
    assert own.says("it has its date: row 3")


def test_a_step_after_midnight_gets_its_own_day_once_its_order_moves(table):
    own = table("Order,Step,Machine,Date,From,To\nA,1,M,16/03/2026,22:00,23:30\nA,2,N,16/03/2026,00:15,01:00")
    assert own.moved({"A.1": 600}) == ["A,1,M,16/03/2026,10:00,11:30", "A,2,N,17/03/2026,00:15,01:00"]


def test_a_time_that_is_finer_than_the_table_is_not_rounded(table):
    own = table("Order,Machine,Start,Duration (s)\nA,M,16.03.2026 06:00,10\nB,M,16.03.2026 07:00,10")
    assert own.moved({"A.1": 6 * 3600 + 5}) == ["A,M,16.03.2026 06:00:05,10", "B,M,16.03.2026 07:00,10"]
    assert own.says("finer than the table's")


def test_a_table_of_days_keeps_its_last_days_until_it_needs_times(table):
    own = table("Order,Machine,Start,End\nA,M,16.03.2026,16.03.2026\nB,N,16.03.2026,17.03.2026")
    assert own.moved({"A.1": DAY}) == ["A,M,17.03.2026,17.03.2026", "B,N,16.03.2026,17.03.2026"]
    assert own.moved({"A.1": 60}) == ["A,M,16.03.2026 01:00,17.03.2026 01:00", "B,N,16.03.2026,18.03.2026 00:00"]


@pytest.mark.parametrize(
    ("header", "old", "new"),
    [
        ("Start", "25.10.2026 00:00", "25.10.2026 02:30+01:00"),
        ("Date,Start", "25.10.2026,00:00", "25.10.2026,25.10.2026 02:30+01:00"),
    ],
)
def test_a_time_in_the_repeated_hour_gets_its_offset(table, header, old, new):
    own = table(f"Order,Machine,{header},Duration (min)\nA,M,{old},10", **BERLIN)
    assert own.moved({"A.1": 210}) == [f"A,M,{new},10"]


def test_times_are_on_the_schedules_wall_clock_unless_the_table_has_another(table):
    own = table("Order,Machine,Start,End (UTC)\nA,M,2026-03-16 06:00,2026-03-16 06:00", **BERLIN)
    own.options = {}
    assert own.write(with_places(own.schedule, {"A.1": 600})).endswith(b"A,M,2026-03-16 10:00,2026-03-16 10:00")


@pytest.mark.parametrize(
    ("encoding", "mark", "delimiter", "end"),
    [
        ("utf-8", "\ufeff", ";", "\r\n"),
        ("utf-16-le", "\ufeff", "\t", "\r\n"),
        ("utf-16-be", "\ufeff", "|", "\n"),
        ("cp1252", "", ",", "\r"),
    ],
)
def test_all_but_the_changed_cells_keeps_its_bytes(table, encoding, mark, delimiter, end):
    text = (
        'Week 12;;;;;\n\nOrder;Machine;Start;Remark;"End";\n'
        '"007"; "Säge";"16.03.2026 06:00";"say ""hi"";\nthen go"; 16.03.2026 07:00;\n'
        ';;;;;\n008;Fräse ;16.03.2026 06:00;5" bolt;16.03.2026 07:00\nTotal;;;2;;\n\n'
    )

    def spelt(text):
        return (mark + text.replace(";", delimiter).replace("\n", end)).encode(encoding)

    own = table(spelt(text))
    new = text.replace('"Säge";"16.03.2026 06:00"', '"Fräse";"16.03.2026 07:00"').replace(
        " 16.03.2026 07", " 16.03.2026 08"
    )
    assert own.round_trip(with_places(own.schedule, {"007.1": (420, "Fräse")})) == spelt(new)


def test_new_columns_follow_the_tables_quoting_and_its_dates(table):
    own = table('"Order";"Machine";"Duration (min)";"Due";\n"A";"M";"30";"17.03.2026";\n')
    assert own.round_trip(with_places(own.schedule, {"A.1": (0, "M")})).decode().splitlines() == [
        '"Order";"Machine";"Duration (min)";"Due";"Start";"End";',
        '"A";"M";"30";"17.03.2026";"17.03.2026 00:00";"17.03.2026 00:30";',
    ]


def test_a_name_that_a_spreadsheet_would_run_stays_text(table):
    assert table("Order,Machine,Start,End\nA,M,0,5").moved({"A.1": (0, "=N,1")}) == ['A,"\'=N,1",0,5']
