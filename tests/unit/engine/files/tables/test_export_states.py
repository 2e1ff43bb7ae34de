"""What the statuses and actual times in a table report."""

import reknit


def test_a_status_without_times_is_a_report_without_a_place(erp):
    table = "Order,Step,Machine,Minutes,Status\nA,10,Saw,30,{}\nA,20,Mill,45,{}\nA,30,Saw,5,{}\nB,10,Saw,5,done\n"
    erp.put(table.format("open", "open", "open"))
    tonight = table.format("done", "running", "cancelled")
    rows = erp.export(tonight)["activities"]
    assert [(row["id"], row["state"], "start" in row) for row in rows] == [
        ("A.10", "done", False),
        ("A.20", "running", False),
    ]
    assert erp.sync(tonight, at=20) == ["changed A.10 state", "changed A.20 state", "removed A.30"]
    assert erp.activity("A.10").end == 20


def test_a_report_has_only_the_times_that_the_row_gives(erp):
    table = "Order,Machine,Start,Minutes,Actual start,Actual end\nA,Saw,0,30,{},\nB,Mill,0,30,,{}\n"
    erp.put(table.format("", ""))
    rows = erp.export(table.format(4, 35))["activities"]
    assert [(row["state"], row.get("start"), row.get("end")) for row in rows] == [
        ("running", 4, None),
        ("done", None, 35),
    ]


def test_planned_times_beside_a_status_do_not_contradict_the_floor(erp):
    table = "Order,Machine,Start,End,Status\nA,Saw,10,40,{}\n"
    erp.put(table.format("open"))
    erp.happen("activity.started", activity="A.1", at=12)
    erp.happen("activity.finished", activity="A.1", at=45)
    assert erp.happen("plant.synced", export=erp.export(table.format("done")), at=50).disagreements == []


ORDERS = "Order,Status\nA,{}\nB,{}\nC,{}\nD,Draft\n"
FOUR = "Order,Machine,Start,Minutes\nA,M1,10,5\nB,M2,10,5\nC,M3,10,5\nD,M4,10,5\n"


def test_an_import_reads_the_status_of_orders(load):
    imported = load({"Plan": FOUR, "Orders": ORDERS.format("Closed", "Cancelled", "On hold")})
    schedule = imported.schedule
    assert [(a.id, a.start) for a in schedule.activities] == [("C.1", None), ("D.1", 10)]
    assert ([(o.id, o.held) for o in schedule.orders], reknit.check(schedule)) == ([("C", True), ("D", False)], [])
    assert "Orders whose 'Status' is 'Draft' were read as open." in imported.notes


def test_an_export_closes_cancels_holds_and_releases_orders(erp):
    erp.put(FOUR, orders=ORDERS.format("Open", "Open", "Open"))
    edits = erp.sync(FOUR, orders=ORDERS.format("Closed", "Cancelled", "On hold"))
    assert edits == ["changed A.1 state", "changed B cancelled", "changed C held", "removed B.1"]
    assert (erp.activity("A.1").state, erp.activity("C.1").start) == ("done", None)
    assert erp.sync(FOUR, orders=ORDERS.format("Closed", "Cancelled", "Released")) == ["changed C held"]


def test_a_closed_order_needs_no_routing(load):
    orders = "Order,Product,Status\nA,Shaft,Open\nB,Old part,Closed"
    imported = load({"Orders": orders, "Routings": "Product,Step,Machine,Minutes\nShaft,10,Saw,5"})
    assert [order.id for order in imported.schedule.orders] == ["A"]


def test_an_order_whose_rows_are_all_cancelled_is_cancelled_until_they_come_back(erp):
    plan = "Order,Step,Machine,Minutes,Status\nA,10,Saw,30,open\nA,20,Mill,45,open\nB,10,Saw,5,on hold\n"
    erp.put(plan)
    export = erp.export(plan.replace("open", "cancelled"))
    assert erp.says("on hold are planned like any others: B")
    assert [order.cancelled for order in erp.happen("plant.synced", at=0, export=export).schedule.orders] == [
        True,
        False,
    ]
    assert erp.sync(plan) == ["added A.10", "added A.20", "changed A cancelled"]
