"""Orders and routings apart, and wide tables."""

import random

import pytest

import reknit
from tests.support.tables import links, minutes, needs, warns, work, workbook_of

ORDERS = "Order,Product,Quantity,Due\nH1,Bracket,20,2026-03-17 14:00\nH2,shaft,10,2026-03-18 10:00"
ROUTINGS = "Product,Step,Machine,Setup (min),Time per piece (min)\nBracket,10,Laser,10,1.5\nBracket,20,Brake,15,2\n"
ROUTINGS += "Shaft,10,Lathe,30,6\nHinge,10,Press,5,1"
JOINED = [("H1.10", "Laser", None, 40), ("H1.20", "Brake", None, 55), ("H2.10", "Lathe", None, 90)]


def test_each_order_gets_its_products_steps_for_its_quantity(load):
    imported = load({"Orders": ORDERS, "Routings": ROUTINGS})
    assert (work(imported), links(imported), imported.warnings) == (JOINED, ["H1.10 > H1.20"], [])
    assert [(a.quantity, a.fixed) for a in imported.schedule.activities] == [(20, 10), (20, 15), (10, 30)]
    assert [order.due for order in imported.schedule.orders] == [840, 2040]
    assert "row 5 (no order has this product)" in imported.account


@pytest.mark.parametrize(
    "way", ["together", "reversed", "beside", "routings beside", "flag", "other flag", "workbooks"]
)
def test_the_two_tables_may_be_files(tmp_path, way):
    names = {"beside": ("r.orders.csv", "r.csv"), "routings beside": ("o.csv", "o.routings.csv")}
    orders, routings = (tmp_path / name for name in names.get(way, ("export 1.csv", "export 2.csv")))
    for path, content in ((orders, ORDERS), (routings, ROUTINGS)):
        path.write_text(content.replace(",", ";") if path == orders else content)
        if way == "workbooks":
            path.write_bytes(workbook_of({"Sheet1": content}))
    paths = {"reversed": [routings, orders], "beside": routings, "routings beside": orders, "flag": routings}
    paths, options = paths.get(way, [orders, routings]), {"tables": {"orders": str(orders)}} if way == "flag" else {}
    paths, options = (orders, {"tables": {"routings": str(routings)}}) if way == "other flag" else (paths, options)
    imported = reknit.import_schedule(paths, options)
    (tmp_path / "p.toml").write_text(imported.profile)
    assert work(imported) == work(reknit.import_schedule(paths, options | {"profile": tmp_path / "p.toml"})) == JOINED


@pytest.mark.parametrize(
    ("orders", "routings"),
    [
        ("WO,Item No,Order Qty", "Part Number,Op No,Work Center,Setup Time (min),Run Time per Unit (min)"),
        ("Auftrag,Artikel,Menge", "Artikel,Vorgang,Arbeitsplatz,Rüstzeit (min),Stückzeit (min)"),
        ("id,sku,demand_qty", "sku,seq,machine,setup_minutes_per_batch,min_per_unit"),
        ("Job,Model,Pieces", "Model,Operation ID,Machine,Changeover (min),Cycle time (min)"),
        ("Order,Routing,Qty", "Routing ID,Step,Resource,Setup (min),Min/pc"),
    ],
)
def test_the_key_and_the_sheets_may_have_any_names(load, orders, routings):
    sheets = {"Tab 1": f"{orders}\nH1,Bracket,20\nH2,Shaft,10", "Tab 2": routings + ROUTINGS[ROUTINGS.index("\n") :]}
    assert work(load(sheets)) == JOINED


def test_a_routing_has_all_that_a_plan_can(load):
    routings = (
        "Product,Step,Machine,Rate (pcs/h),Operator,After\nP,a,M1,60,Ann,\nP,a,M2,30,Ann,\nP,b,M3,60,,\nP,c,M3,60,,a;b"
    )
    imported = load({"Demand": "Order,Product,Qty (1000 pcs)\nX,P,0.1\nY,P,0.2", "Routings": routings})
    assert (work(imported)[3], imported.schedule.activities[3].durations) == (("Y.a", "M1|M2", None, 200), {"M2": 400})
    assert (links(imported)[2:], needs(imported)[3]) == (["Y.a > Y.c", "Y.b > Y.c"], ["Ann"])


def test_an_order_is_its_line_or_its_product_where_nothing_else_names_it(load):
    lines = load({"Orders": "Order,Product,Qty\nS,Bracket,1\nS,Shaft,1", "Routings": ROUTINGS})
    demand = load({"Demand": "Product,Qty\nShaft,1", "Routings": ROUTINGS})
    assert [order.id for own in (lines, demand) for order in own.schedule.orders] == ["S-Bracket", "S-Shaft", "Shaft"]


def test_operations_of_orders_take_their_quantity_from_the_orders(load):
    sheets = {"Orders": "Order,Qty\nA,10\nB,3", "Operations": "Order,Machine,Min per piece\nA,M,2\nB,M,5"}
    assert minutes(load(sheets)) == [20, 15]


def test_a_routings_plain_time_is_a_question(load):
    sheets = {"Orders": ORDERS, "Routings": ROUTINGS.replace("Time per piece", "Duration")}
    with pytest.raises(reknit.InputError, match="one piece or for the whole order; say which with --per-piece"):
        load(sheets)
    assert (work(load(sheets, per_piece=True)), minutes(load(sheets, per_piece=False))) == (JOINED, [11.5, 17, 36])


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("H3,Gear,5", "sheet 'Orders', row 4, Product: there is no routing for 'Gear'"),
        ("H3,Shaft,", "sheet 'Orders', row 4, Quantity: this is missing"),
        ("H3,Shaft,many", "sheet 'Orders', row 4, Quantity: 'many' is not a number"),
        ("H2,shaft,5", "sheet 'Orders', row 4, Order: 'H2' is in an earlier row already"),
    ],
)
def test_an_order_that_cannot_be_made_is_refused_and_not_dropped(load, row, message):
    with pytest.raises(reknit.InputError, match=message):
        load({"Orders": f"{ORDERS}\n{row}", "Routings": ROUTINGS})


def test_what_the_orders_say_and_is_not_read_is_a_warning(load):
    orders = "Order,Product,Qty,Batch size,Status\nH,Shaft,10,5,Cancelled"
    imported = load({"Orders": orders, "Routings": ROUTINGS}, columns={"orders.cancelled": ""})
    assert (minutes(imported), warns(imported, "each order is one lot"), warns(imported, "'Cancelled'")) == (
        [90],
        True,
        True,
    )


@pytest.mark.parametrize(
    ("header", "machines"),
    [
        ("Order,Cutting (min),Welding (min),Painting (min)", "Cutting,Welding,Painting"),
        ("Job,M1 (min),M2 (min),M3 (min)", "M1,M2,M3"),
        ("Job,Machine 1 [min],Machine 2 [min],Machine 3 [min]", "Machine 1,Machine 2,Machine 3"),
        ("job_id,cut_min,weld_min,paint_min", "cut,weld,paint"),
        ("Batch,Mixer time (min),Oven time (min),Paint Shop time (min)", "Mixer,Oven,Paint Shop"),
        ("ID,Prep (min),Machining (min),Assembly (min)", "Prep,Machining,Assembly"),
        ("Auftrag,Sägen (min),Fräsen (min),Bohren (min)", "Sägen,Fräsen,Bohren"),
        ("Product,Stage A Minutes,Stage D Minutes,Stage H Minutes", "Stage A,Stage D,Stage H"),
    ],
)
def test_a_column_of_durations_for_each_stage(load, header, machines):
    first, second, third = machines.split(",")
    imported = load(f"{header},Total (min)\nJ1,20,45,30,95\nJ2,15,-,25,40\nJ3,0,5,,5\nTotal,35,50,55,140")
    found = [(a.order, *a.resources, a.duration) for a in imported.schedule.activities]
    assert found == [
        ("J1", first, 20),
        ("J1", second, 45),
        ("J1", third, 30),
        ("J2", first, 15),
        ("J2", third, 25),
        ("J3", second, 5),
    ]
    assert (len(links(imported)), "row 5 ('Total')" in imported.account) == (3, True)


def test_bare_numbers_need_their_unit_and_rows_need_no_name(load):
    with pytest.raises(reknit.InputError, match="row 2, M2: '4' has no unit"):
        load("M2,M1\n4,1\n8,8")
    imported = load("M2,M1\n4,1\n8,8", duration_unit="minute")
    assert links(imported) == ["row 2.M2 > row 2.M1", "row 3.M2 > row 3.M1"]


@pytest.mark.parametrize(
    "content",
    [
        "Batch,Mixer Start,Mixer End,Oven Start,Oven End\nK,DAY 04:00,DAY 04:20,DAY 05:00,DAY 05:40",
        "Batch,Oven_end,Oven_start,Mixer_end,Mixer_start\nK,DAY 05:40,DAY 05:00,DAY 04:20,DAY 04:00",
        "Batch,Date,Start Mixer,End Mixer,Start Oven,End Oven\nK,16.03.2026,04:00,04:20,05:00,05:40",
        "Batch,MixerStart,Mixer (min),OvenStart,Oven (h)\nK,DAY 04:00,20,DAY 05:00,0:40",
        "Batch,Mixer,,Oven,\n,Start,End,Start,End\nK,DAY 04:00,DAY 04:20,DAY 05:00,DAY 05:40",
        ",Mixer,,Oven,\nBatch,Start,End,Start,End\nK,DAY 04:00,DAY 04:20,DAY 05:00,DAY 05:40",
        "Batch,Machine 1,Start 1,End 1,Machine 2,Start 2,End 2\nK,Mixer,DAY 04:00,DAY 04:20,Oven,DAY 05:00,DAY 05:40",
    ],
)
def test_a_start_and_an_end_for_each_stage(load, content):
    schedule = load(content.replace("DAY", "2026-03-16")).schedule
    mixing, baking = sorted(schedule.activities, key=lambda a: a.start)
    assert [(a.resource, a.start, a.end) for a in (mixing, baking)] == [("Mixer", 240, 260), ("Oven", 300, 340)]
    assert [(c.predecessor, c.successor) for c in schedule.constraints] == [(mixing.id, baking.id)]


def test_a_stage_may_have_its_machine_its_setup_its_person_and_its_unit(load):
    header = "Job,Due,Op1 Machine,Op1 Setup (min),Op1 Time (min),Op2 Machine,Op2 Operator,Op2 Time (h)"
    imported = load(f"{header}\nA,2026-03-17 14:00,S1/S2,5,20,Mill,Ann,1.5")
    assert work(imported) == [("A.Op1", "S1|S2", None, 25), ("A.Op2", "Mill", None, 90)]
    assert (needs(imported), imported.schedule.orders[0].due) == ([[], ["Ann"]], 840)


@pytest.mark.parametrize("rows", ["Job,Step,{}\nA,1,5,7\nA,2,,9", "Job,{}\nA,5,7\nA,,9"])
def test_a_column_for_each_machine_of_a_step_gives_its_alternatives(load, rows):
    imported = load(rows.format("M1 (min),M2 (min)"))
    assert (work(imported), links(imported)) == ([("A.1", "M1|M2", None, 5), ("A.2", "M2", None, 9)], ["A.1 > A.2"])


def test_a_wide_cell_is_refused_under_its_own_header(load):
    with pytest.raises(reknit.InputError, match=r"row 3, Oven End: the end is before the start"):
        load("Batch,Mixer Start,Mixer End,Oven Start,Oven End\nK,0,5,5,9\nL,5,9,12,10")
    with pytest.raises(reknit.InputError, match=r"row 3, Welding \(min\): 'ask' is not a length"):
        load("Job,Cutting (min),Welding (min),Painting (min)\nA,5,5,5\nB,5,ask,5")


@pytest.mark.parametrize(
    "content",
    [
        "Job,Platz,Duration (min),Cooling (min),Drying (min)\nA,X,5,5,5",
        "Job,Machine,Cooking (min),Cooling (min)\nA,M,5,5",
        "Job,Platz,Planned Start,Planned End,Actual Start,Actual End\nA,X,0,5,0,5",
        "Job,Platz,Foo,Bar\nA,X,5,5",
    ],
)
def test_a_long_table_with_several_times_is_not_wide(load, content):
    with pytest.raises(reknit.InputError, match="name it with --column"):
        load(content)


@pytest.mark.parametrize("seed", range(20))
def test_every_shape_of_a_random_plant_gives_the_same_work(load, seed):
    chance, stages = random.Random(seed), ["Saw", "Turn", "Weld", "Paint"]
    times = {p: {s: chance.randint(1, 9) for s in stages if s in stages[:2] or chance.random() < 0.6} for p in "PQR"}
    orders = [(f"O{k}", chance.choice("PQR"), chance.randint(1, 50)) for k in range(chance.randint(1, 8))]
    listed = [["Order", "Product", "Qty"], *orders]
    per_piece = [f"{stage} (min/pc)" for stage in stages]
    shapes = [
        {
            "Plan": [
                ["Order", "Machine", "Minutes"],
                *([o, s, n * t] for o, p, n in orders for s, t in times[p].items()),
            ]
        },
        {"Plan": [["Order", "Qty", *per_piece], *([o, n, *map(times[p].get, stages)] for o, p, n in orders)]},
        {
            "A": listed,
            "B": [["Product", "Machine", "Min/pc"], *([p, s, t] for p in times for s, t in times[p].items())],
        },
        {"A": listed, "B": [["Product", *per_piece], *([p, *map(times[p].get, stages)] for p in times)]},
    ]
    expected = [(o, s, n * t) for o, p, n in orders for s, t in times[p].items()]
    for shape in shapes:
        schedule = load(shape).schedule
        assert [(a.order, *a.resources, a.duration) for a in schedule.activities] == expected
        assert len(schedule.constraints) == len(expected) - len(orders)


def test_the_routings_decimals_do_not_make_a_fraction_of_a_quantity(load):
    orders = [["Order", "Product", "Qty"], ["H", "Bracket", "1,200"]]
    assert minutes(load({"Orders": orders, "Routings": ROUTINGS})) == [1810, 2415]
    with pytest.raises(reknit.InputError, match=r"'Orders', row 2, Qty: '1.200' could have decimals or thousands"):
        load({"Orders": "Order,Product,Qty\nH,Bracket,1.200", "Routings": ROUTINGS})


def test_two_wide_rows_of_one_order_are_not_merged(load):
    content = "Order,Lot,Cutting (min),Welding (min)\nA,1,5,7\nA,2,5,7"
    with pytest.raises(reknit.InputError, match="row 3, Order: 'A' is in an earlier row already"):
        load(content, columns={"order": "Order"})
    assert len(work(load(content, columns={"order": "Order + Lot"}))) == 4


def test_a_product_may_have_a_revision_and_may_have_lost_its_zeros(load):
    routings = "Part,Rev,Op,Machine,Min/pc\n007,A,10,Saw,1\n007,B,10,Laser,3"
    revised = load({"Demand": "SO,Part,Rev,Qty\nX,007,B,10\nY,007,A,10", "BOO": routings})
    bare = load({"Demand": "SO,Part,Qty\nX,7,10", "BOO": routings.rpartition("\n")[0]})
    assert (work(revised), work(bare)) == (
        [("X.10", "Laser", None, 30), ("Y.10", "Saw", None, 10)],
        [("X.10", "Saw", None, 10)],
    )


def test_a_machine_that_only_unordered_products_use_may_be_down(load):
    sheets = {"Orders": ORDERS, "Routings": ROUTINGS, "Downtime": "Machine,Start\nPress,2026-03-17 08:00"}
    assert [r.id for r in load(sheets, insist=True).schedule.resources if r.unavailable] == ["Press"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Job,Cut (min),Painting,Pack (min)\nA,5,5,5", "row 2, Painting: '5' has no unit"),
        ({"Plan": "Job,Cut (min),Weld (min),Pack (min)\nA,5,=B2*2,5"}, r"row 2, Weld \(min\): a formula has no value"),
        ("Date,Batch,Mixing,Baking\n2026-03-16,K,04:00,06:00", "no column is known to be the machine"),
    ],
)
def test_a_stage_is_neither_dropped_nor_made_of_a_time_of_day(load, content, message):
    with pytest.raises(reknit.InputError, match=message):
        load(content)
