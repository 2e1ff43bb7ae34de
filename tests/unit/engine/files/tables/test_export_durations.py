"""How long the work in an export's rows takes, beside their starts and ends."""

import pytest

from tests.support.erp import runs_in


@pytest.mark.parametrize("minutes", ["", ",Minutes"])
def test_pauses_in_a_row_that_was_written_back_are_no_work(known, minutes):
    def table(end, work):
        rows = ["A,10,Saw2,2026-05-04 06:00,2026-05-04 06:50", f"A,20,Mill,2026-05-04 13:45,2026-05-05 {end}"]
        rows = [f"{row},{own}" for row, own in zip(rows, (30, work), strict=True)] if minutes else rows
        return "\n".join([f"Order,Step,Machine,Start,End{minutes}", *rows, ""])

    assert known.sync(table("06:30", 45)) == []
    assert not known.says("is no measure")
    known.sync(table("07:00", 75))
    assert (known.activity("A.20").duration, known.says("is no measure")) == ((75, False) if minutes else (45, True))


PAUSING = "Order,Step,Machine,Start,End,Interruptible\nA,10,Saw,2026-05-04 15:00,{},yes\n"


def test_new_shifts_do_not_turn_the_pauses_of_an_unchanged_row_into_work(erp):
    table, shifts = PAUSING.format("2026-05-05 09:00"), "Days,Start,End\nMon-Fri,{}\n"
    erp.put(table, shifts=shifts.format("08:00,16:00"))
    erp.sync(table, shifts=shifts.format("06:00,22:00"))
    assert erp.activity("A.10").duration == 120


def test_a_pause_that_was_written_back_and_then_called_off_is_no_work_but_a_shorter_row_counts(erp):
    erp.put(PAUSING.format("2026-05-04 17:00"))
    assert erp.sync(PAUSING.format("2026-05-04 22:00")) == []
    assert (erp.sync(PAUSING.format("2026-05-04 16:30")), erp.activity("A.10").duration) == (
        ["changed A.10 duration"],
        90,
    )


PACED = "Order,Step,Machine,Quantity,Setup (min),Cycle time (min),Start,End\nA,10,Saw,{},10,{},0,210\n"


def test_a_new_quantity_takes_longer_though_its_end_is_the_old_one(erp):
    erp.put(PACED.format(100, 2))
    assert erp.sync(PACED.format(200, 2)) == ["changed A.10 duration quantity"]
    assert (erp.activity("A.10").duration, erp.activity("A.10").fixed) == (410, 10)


def test_a_new_cycle_time_beside_the_old_end_gets_a_warning(erp):
    erp.put(PACED.format(100, 2))
    assert (erp.sync(PACED.format(100, 3)), erp.says("To go by a row's pieces, clear its end")) == ([], True)
    assert (erp.sync(PACED.format(100, 3).replace(",210", ",")), erp.activity("A.10").duration) == (
        ["changed A.10 duration"],
        310,
    )


def test_a_delay_that_was_written_back_is_no_news_after_the_next_delay(erp):
    table = "Order,Machine,Start,End\nA,Saw,10,{}\n"
    erp.put(table.format(40))
    erp.happen("activity.delayed", activity="A.1", extra=15, at=10)
    assert (erp.sync(table.format(40)), erp.sync(table.format(55))) == ([], [])
    erp.happen("activity.delayed", activity="A.1", extra=5, at=10)
    assert (erp.sync(table.format(55)), erp.activity("A.1").duration) == ([], 50)


def test_a_new_duration_counts_though_its_end_is_the_old_one(erp):
    table = "Order,Machine,Start,End,Minutes\nA,Saw,10,40,{}\nB,Mill,0,5,5\n"
    erp.put(table.format(30))
    assert (erp.sync(table.format(50)), erp.activity("A.1").duration) == (["changed A.1 duration"], 50)


def test_only_hours_are_taken_for_rounded_minutes(erp):
    table = "Machine,Start,End,Duration ({})\nSaw,2026-05-04 06:00,2026-05-04 06:07,{}\n"
    erp.put(table.format("h", 0.12))
    assert (erp.sync(table.format("h", 0.12)), erp.sync(table.format("s", 432))) == ([], ["changed 1 duration"])


def test_a_new_row_does_not_change_how_the_others_hours_are_rounded(erp):
    table = "Order,Machine,Hours\nA,Saw,0.33\nB,Saw,0.67\nC,Saw,1.17\nD,Saw,1.83\nE,Saw,0.42\n"
    erp.put(table)
    assert (erp.activity("B.1").duration, erp.sync(f"{table}F,Saw,0.51\n")) == (40, ["added F", "added F.1"])


def test_durations_that_the_import_left_out_stay_out(erp):
    table = "Order,Machine,Start,End,Machining minutes\nA,Saw,10,40,3\nB,Mill,0,5,1\n"
    erp.put(table)
    assert (erp.sync(table), erp.says("Left out: 'Machining minutes'")) == ([], True)


def test_a_new_speed_is_not_cancelled_out_by_the_old_start_and_end(erp):
    table, speeds = (
        "Order,Machine,Start,End\nA,Saw,2026-05-04 06:00,2026-05-04 07:00\n",
        "Resource,Speed factor\nSaw,{}\n",
    )
    erp.put(table, resources=speeds.format(1))
    assert erp.sync(table, resources=speeds.format(0.5)) == ["changed Saw speed"]
    assert runs_in(erp) == {"A.1": (360, 480, None)}
