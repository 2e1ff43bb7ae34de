"""Rows that become spare, and work that comes into use."""

import reknit
from tests.support.writing_back import with_places

HEADER = "Order,Step,Alternative route,Machine,Start,Duration (min),Route cost (h),No buffer\n"
TABLE = f"{HEADER}A,10,,Saw,0,30,,yes\nA,20,own,Oven,30,60,,\nA,20,out,Van,,200,1.5,\nA,40,,Pack,90,10,,\n"


def sent_out(schedule):
    moved = with_places(schedule, {"A.own.20": None, "A.out.20": (30, "Van"), "A.40": 230}).model_dump()
    moved["choices"][0]["chosen"] = "out"
    return reknit.Schedule.model_validate(moved)


def test_the_times_move_to_the_rows_of_the_route_that_is_taken(table):
    own = table(TABLE)
    lines = own.round_trip(schedule := sent_out(own.schedule)).decode().splitlines()
    assert lines[2:4] == ["A,20,own,Oven,,60,,", "A,20,out,Van,30,200,1.5,"]
    assert (own.says("routes that are not taken have no times: A.own.20."), own.says("Parked")) == (True, False)
    assert reknit.import_schedule(own.new).schedule.choices == schedule.choices


def test_an_order_that_the_table_lacks_gets_rows_for_all_its_routes(table):
    schedule = sent_out(table(TABLE).schedule)
    own = table(TABLE.replace("A,", "B,"))
    both = own.schedule.model_dump()
    for key in ("orders", "activities", "constraints", "choices"):
        both[key] += schedule.model_dump()[key]
    own.write(both := reknit.Schedule.model_validate(both))
    again = reknit.import_schedule(own.new, {"insist": True}).schedule
    assert (again.choices, again.constraints) == (both.choices, both.constraints)


def test_a_table_without_routes_gets_a_row_only_for_work_in_use(table):
    schedule = table(TABLE).schedule
    own = table(
        "Activity,Order,Machine,Start,Duration (min)\nA.10,A,Saw,0,30\nA.own.20,A,Oven,30,60\nA.40,A,Pack,90,10\n"
    )
    assert (own.write(schedule), own.says("not taken got no row: A.out.20.")) == (own.path.read_bytes(), True)
    lines = own.write(sent_out(schedule)).decode().splitlines()
    assert (lines[2], lines[4]) == ("A.own.20,A,Oven,,60", "A.out.20,A,Van,30,200")


def test_a_table_of_choices_that_is_out_of_date_gets_a_warning(table, tmp_path):
    own = table(TABLE)
    own.path = tmp_path / "export.csv"
    reknit.export(own.schedule, own.path)
    own.write(sent_out(own.schedule))
    assert own.says("The table of choices stays as it was, and leaves these out: A.out.20.")


def test_an_order_of_a_routing_ends_with_the_work_in_use(table, tmp_path):
    rows = "Product,Step,Alternative route,Machine,Time per piece (min)\nP,20,own,Oven,5\nP,20,out,Van,9\n"
    (tmp_path / "plan.routings.csv").write_text(rows)
    own = table("Order,Product,Quantity\nA,P,2\n")
    planned = with_places(own.schedule, {"A.own.20": (0, "Oven")}).model_dump()
    planned["choices"][0]["chosen"] = "own"
    assert own.write(reknit.Schedule.model_validate(planned)).endswith(b"A,P,2,0,10\n")
