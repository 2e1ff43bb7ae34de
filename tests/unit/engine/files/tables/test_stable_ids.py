"""An export's rows keep their ids from night to night, though their table has none."""

import random

import pytest

import reknit
from tests.support.builders import plant, task
from tests.support.erp import ids

BARE = "Order,Machine,Minutes"


def table(header, rows):
    return "\n".join([header, *rows.split(), ""])


@pytest.mark.parametrize(
    ("header", "before", "after", "expected"),
    [
        (BARE, "A,Saw,5 A,Mill,7 A,Saw,9", "A,Mill,7 A,Saw,9", "A.2 A.3"),
        (BARE, "A,Saw,5 A,Mill,7", "A,Wash,3 A,Saw,5 A,Oven,4 A,Mill,7", "A.3 A.1 A.4 A.2"),
        (BARE, "A,Saw,5 A,Mill,7 B,Saw,5", "B,Saw,5 A,Mill,7 A,Saw,5", "B.1 A.2 A.1"),
        (BARE, "A,Saw,5 A,Mill,7 A,Saw,5", "A,Mill,7 A,Saw,5", "A.2 A.3"),
        (BARE, "A,Saw,5 A,Mill,7 A,Oven,9", "A,Saw,6 A,Lathe,7 A,Oven,9", "A.1 A.2 A.3"),
        (f"{BARE},Name", "A,Saw,5,Cut A,Mill,7,Face", "A,Saw,5,Trim A,Lathe,9,Face A,Saw,8,Cut", "A.3 A.2 A.1"),
        ("Order,Step,Machine,Minutes", "A,10,Saw,5 A,20,Saw,5", "A,20,Saw,5 A,30,Saw,5", "A.20 A.30"),
        ("Order,Step,Machine,Minutes", "A,1,Saw,5 A,2,Mill,7", "A,1,Saw,5 A,2,Oven,3 A,3,Mill,7", "A.1 A.2#2 A.2"),
        ("Order,Step,Machine,Minutes", "A,1,Saw,5 A,2,Mill,7", "A,1,Mill,7", "A.2"),
        (
            "Order,Op,Machine,Minutes",
            "A,Cut,Saw,5 A,Face,Mill,7 A,Cut,Saw,2",
            "A,Face,Mill,7 A,Cut,Saw,2",
            "A.Face A.Cut#2",
        ),
        (f"Id,{BARE}", "10,A,Saw,5 20,A,Mill,7", "10,A,Saw,5 20,A,Mill,7 10,B,Saw,5", "10 20 B.10"),
        (f"Id,{BARE}", "10,A,Saw,5 20,A,Mill,7 10,B,Saw,5", "20,A,Mill,7 10,B,Saw,5", "A.20 B.10"),
        (f"Id,{BARE}", "10,A,Saw,5 20,A,Mill,7", "10,B,Saw,5 20,B,Mill,7", "B.10 B.20"),
        (f"Id,{BARE}", "1,A,Saw,5 2,B,Saw,5 3,B,Mill,7", "1,B,Saw,5 2,B,Mill,7", "2 3"),
        (f"Id,{BARE}", "op-71,A,Saw,5", "op-71,A,Saw,5 op-72,A,Saw,6 ,A,Mill,7", "op-71 op-72 A.3"),
        (f"Id,{BARE}", "op-71,A,Saw,5", "op-72,A,Saw,5", "op-72"),
        ("Machine,Minutes", "Saw,5 Mill,7 Saw,9", "Oven,2 Saw,9 Mill,8", "4 3 2"),
        ("Machine,Minutes,Due", "Saw,5,100 Saw,5,200", "Saw,5,300 Saw,5,200 Saw,5,100", "3 2 1"),
        ("Job,Saw(min),Mill(min)", "A,5,7 B,3,4", "B,,4 A,5,7", "B.Mill A.Saw A.Mill"),
    ],
)
def test_rows_keep_their_ids(erp, header, before, after, expected):
    erp.put(table(header, before))
    assert ids(erp.export(table(header, after))) == expected.split()
    erp.sync(table(header, after))


def test_rows_that_have_become_alike_take_their_ids_in_sequence(erp):
    erp.put(table(BARE, "A,Saw,5 A,Saw,15"))
    assert erp.sync(table(BARE, "A,Saw,15 A,Saw,15")) == ["changed A.1 duration"]


def test_a_row_without_an_order_loses_its_own_with_its_due_date(erp):
    erp.put(table("Machine,Minutes,Due", "Saw,5,100"))
    assert (erp.sync(table("Machine,Minutes,Due", "Saw,5,")), erp.schedule.orders) == (
        ["changed 1 order", "removed 1"],
        [],
    )


def test_a_wide_table_that_names_no_orders(erp):
    header = "Saw(min),Mill(min)"
    erp.put(table(header, "5,7 3,4 3,9"))
    names = ids(erp.export(tonight := table(header, "3,9 1,1 ,4 5,7")))
    assert names == [f"row {name}" for name in ["4.Saw", "4.Mill", "5.Saw", "5.Mill", "3.Mill", "2.Saw", "2.Mill"]]
    erp.sync(tonight)


def test_orders_that_are_joined_to_their_routings(erp):
    orders = "Order,Product\nA,Shaft\nB,Shaft\n"
    erp.put(table("Product,Machine,Minutes", "Shaft,Saw,5 Shaft,Mill,7"), orders=orders)
    edits = erp.sync(table("Product,Machine,Minutes", "Shaft,Saw,5 Shaft,Saw,2 Shaft,Mill,7"), orders=orders)
    assert [edit for edit in edits if "->" not in edit] == ["added A.3", "added B.3"]
    assert erp.links()[:2] == ["A.1 > A.3", "A.3 > A.2"]


def test_the_steps_around_one_that_has_gone_are_joined(erp):
    erp.put(table(BARE, "A,Saw,5 A,Mill,7 A,Oven,9"))
    erp.sync(table(BARE, "A,Oven,9 A,Saw,5"))
    assert erp.links() == ["A.1 > A.3"]


def test_new_work_is_not_taken_for_finished_work_that_was_dropped(erp):
    erp.put(table(BARE, "A,Saw,5 A,Mill,7 B,Oven,5 B,Oven,5"))
    erp.happen("plant.synced", export=erp.export(table(BARE, "A,Saw,5 A,Mill,7 B,Oven,5 B,Oven,5")), at=5)
    assert ids(erp.export(table(BARE, "A,Mill,7 A,Saw,9 B,Oven,5"))) == ["A.2", "A.3", "B.2"]


def test_a_step_that_was_split_is_one_row_unless_a_row_names_its_later_run(erp):
    header = "Order,Op,Machine,Minutes,Quantity"
    erp.put(table(header, "A,Cut,Saw,100,10"))
    erp.happen("activity.stopped", activity="A.Cut", at=40, good=4)
    assert erp.sync(table(header, "A,Cut,Saw,100,10")) == []
    assert ids(erp.export(table(header, "A,Cut,Saw,100,10 A,Cut/2,Mill,5,10"))) == ["A.Cut", "A.Cut/2"]


def test_a_schedule_with_ids_of_its_own_lends_them(erp):
    erp.schedule = plant([task("cut", 5, "Saw", 0, order="A")], orders=[{"id": "A"}])
    assert ids(erp.export(table("Order,Step,Machine,Minutes", "A,10,Saw,5"))) == ["cut"]


@pytest.mark.parametrize(
    ("header", "rows"), [(BARE, "A,Saw,5 A,Saw,2 B,Mill,90"), ("Machine,Minutes", "Saw,5 Mill,90")]
)
def test_archived_work_does_not_come_back(erp, header, rows):
    erp.put(table(header, rows))
    erp.sync(table(header, rows), at=50)
    erp.schedule = reknit.archive(erp.schedule, 50)
    assert (len(erp.schedule.activities), erp.sync(table(header, rows))) == (1, [])


@pytest.mark.parametrize("seed", range(6))
def test_over_many_nights_each_row_keeps_the_id_that_it_first_got(erp, seed):
    """The steps of an order differ in their durations, so that there is a right answer."""
    rng, lengths = random.Random(seed), iter(range(10, 999))
    orders = {name: [(rng.choice("XYZ"), next(lengths)) for _ in range(3)] for name in "ABC"}

    def rows():
        return [(name, *step) for name in rng.sample(sorted(orders), len(orders)) for step in orders[name]]

    def text(own):
        return table(BARE, " ".join(",".join(map(str, row)) for row in own))

    erp.put(text(first := rows()))
    named = dict(zip(first, (activity.id for activity in erp.schedule.activities), strict=True))
    for night in range(1, 5):
        for steps in orders.values():
            steps.insert(rng.randint(1, len(steps)), (rng.choice("XYZ"), next(lengths)))
            del steps[: rng.randint(0, 1)]
        tonight = rows()
        for row, name in zip(tonight, ids(erp.export(text(tonight))), strict=True):
            assert named.setdefault(row, name) == name
        erp.sync(text(tonight), at=15 * night)
        assert reknit.check(erp.schedule) == []
