"""An export's rows for steps that have started, been cut short or been made again."""

import pytest

from tests.support.erp import ids, runs_in

PIECES = "Order,Step,Machine,Minutes,Quantity\nA,10,Saw,100,100\nA,20,Mill,45,100\nB,10,Drill,5,1\n"


def test_a_step_whose_row_was_missing_for_a_night_gets_its_rest_and_its_lag_back(erp):
    erp.put(PIECES)
    erp.happen("activity.stopped", activity="A.10", at=40, good=40)
    erp.sync(PIECES.replace("A,10,Saw,100,100\n", ""))
    erp.sync(PIECES)
    assert (erp.links(), erp.activity("A.10/2").quantity) == (["A.10 > A.10/2", "A.10/2 > A.20"], 60)


def test_a_rest_that_has_a_row_keeps_its_machines_and_follows_its_step(erp):
    table = "Order,Machine,Minutes,Quantity\nA,Saw,{0},{0}\nA,Mill,45,100\nB,Saw,5,1\nC,Laser,5,1\n"
    erp.put(table.format(100).replace("A,Saw", "A,Saw/Laser"))
    erp.happen("activity.stopped", activity="A.1", at=40, good=40)
    assert erp.sync(table.format(40) + "A,Saw,60,60\n") == []
    assert (erp.sync(table.format(60)), erp.activity("A.1/2").resources) == ([], ["Saw", "Laser"])


def test_a_delayed_row_is_not_taken_for_a_finished_step_that_it_has_come_to_resemble(erp):
    erp.put("Order,Machine,Minutes\nA,Saw,60\nA,Mill,60\nA,Saw,30\n")
    erp.happen("activity.finished", activity="A.1", at=60)
    erp.happen("activity.delayed", activity="A.3", at=60, extra=30)
    assert ids(erp.export("Order,Machine,Minutes\nA,Mill,60\nA,Saw,60\n")) == ["A.2", "A.3"]


@pytest.mark.parametrize("quantity", ["", "30"])
def test_a_waiting_row_is_not_taken_for_the_rest_that_began_at_its_planned_start(erp, quantity):
    table = f"Order,Machine,Quantity,Start,End\nA,Saw,{quantity},0,40\nA,Saw,{quantity},40,170\n"
    erp.put(table)
    erp.happen("activity.stopped", activity="A.1", at=10)
    erp.happen("activity.started", activity="A.1/2", at=40)
    assert ids(erp.export(table)) == ["A.1", "A.2"]


STATUSES = "Order,Step,Machine,Quantity,Minutes,Start,End,Status\nA,10,Saw,100,100,0,{}\nA,20,Mill,100,200,100,{}\n"


@pytest.mark.parametrize(("end", "expected"), [(100, 100), (95, 95), ("", 100)])
def test_a_rest_that_was_assumed_to_run_ends_as_its_steps_row_says_or_else_as_planned(erp, end, expected):
    erp.put(STATUSES.format("100,open", "300,open"))
    erp.happen("activity.stopped", activity="A.10", at=40, good=40)
    erp.sync(STATUSES.format(f"{end},done", "300,open"), at=900)
    assert (runs_in(erp)["A.10/2"], runs_in(erp)["A.20"]) == ((40, expected, "done"), (100, 300, None))


@pytest.fixture
def remade(erp):
    """Twenty pieces are sawn again from 300 to 320, and milled until 360."""
    erp.put(STATUSES.format("100,open", "300,open"))
    erp.happen("activity.finished", activity="A.20", at=300, good=80, on_shortfall="remake")
    return erp


def test_the_end_of_a_step_is_that_of_its_remake_once_that_has_begun(remade):
    remade.sync(STATUSES.format("320,done", "360,done"), at=900)
    assert runs_in(remade) == {
        **{"A.10": (0, 100, "done"), "A.10/2": (300, 320, "done")},
        **{"A.20": (100, 300, "done"), "A.20/2": (320, 360, "done")},
    }


def test_a_step_that_is_open_for_its_remake_does_not_set_its_first_run_going_again(remade):
    assert remade.sync(STATUSES.format("320,running", "360,running"), at=310) == []


def test_remakes_keep_their_sequence_when_a_step_is_put_between_their_first_runs(remade):
    remade.sync(STATUSES.format("100,open", "300,open") + "A,15,Wash,100,30,,,open\n")
    assert ("A.10/2 > A.20/2" in remade.links(), "A.10 > A.20" in remade.links()) == (True, False)


def test_the_rows_of_remakes_are_no_new_first_rows_once_their_steps_are_dropped(remade):
    assert remade.sync("Order,Step,Machine,Quantity,Minutes\nA,10/2,Saw,20,20\nA,20/2,Mill,20,40\n") == []


def test_a_new_wait_holds_for_remakes_too(remade):
    remade.sync("Order,Step,Machine,Minutes,Min wait (min)\nA,10,Saw,100,\nA,20,Mill,200,90\n")
    assert remade.activity("A.20/2").start == 410


def test_a_new_first_row_waits_for_the_running_step_that_the_table_has_dropped(erp):
    erp.put(PIECES)
    erp.sync(PIECES.replace("A,10,Saw,100", "A,15,Drill,10"), at=20)
    assert (erp.activity("A.15").start, erp.activity("A.20").start) == (100, 110)
