"""Routes, costs and vessels in a plant's own table."""

import random
from itertools import pairwise, product

import pytest

import reknit
from reknit._model.choices import spare_in

HEADER = "Order,Step,Alternative route,Machine,Start,Duration (min),Route cost (h)\n"
ROWS = (
    "A,10,,Saw,0,30,\nA,20,own,Furnace,30,60,\nA,30,own,Grinder,90,20,\nA,20,outside,Van,,200,4\nA,40,,Pack,110,10,\n"
)
TABLE = HEADER + ROWS
BREW = "Batch,Step,Machine,Duration (min),{},{}\nB,1,T1/T2,30,yes,\nB,2,T1/T2,60,x,yes\nB,3,Filler,20,no,no\n"


def links(schedule):
    return sorted(f"{c.predecessor[2:]}>{c.successor[2:]}" for c in schedule.constraints)


def choices(schedule):
    return [(c.id, c.chosen, {o.id: (o.cost, *o.activities) for o in c.options}) for c in schedule.choices]


def says(imported, phrase):
    return any(phrase in note for note in imported.notes)


def test_each_route_runs_between_the_common_steps_and_the_planned_one_is_chosen(load):
    schedule = load(TABLE).schedule
    assert choices(schedule) == [("A.route", "own", {"own": (0, "A.own.20", "A.30"), "outside": (240, "A.outside.20")})]
    assert links(schedule) == ["10>outside.20", "10>own.20", "30>40", "outside.20>40", "own.20>30"]
    assert reknit.check(schedule) == []


def test_whatever_routes_are_taken_the_steps_in_use_are_one_chain(tmp_path):
    rng, rows = random.Random(3), ["Order,Step,Choice,Alternative route,Machine,Minutes"]
    for order, step in product(range(40), range(1, 9)):
        choice = rng.choice(["", "p", "p", "q"])
        rows.append(f"{order},{step},{choice},{choice and rng.choice(['a', 'b', 'c', 'a; b'])},M,1")
    (path := tmp_path / "p.csv").write_text("\n".join(rows))
    schedule = reknit.import_schedule(path).schedule
    assert len(schedule.choices) > 50
    for order in schedule.orders:
        own = [choice for choice in schedule.choices if choice.id.startswith(f"{order.id}.")]
        for taken in product(*(choice.options for choice in own)):
            spare = spare_in(c.model_copy(update={"chosen": route.id}) for c, route in zip(own, taken, strict=True))
            steps = [a.id for a in schedule.activities if a.order == order.id and a.id not in spare]
            pairs = {(c.predecessor, c.successor) for c in schedule.constraints}
            assert set(pairwise(steps)) <= pairs


def test_routes_in_different_stretches_are_different_choices_unless_they_share_a_name(load):
    table = "Order,Alternative route,Machine,Minutes\nA,own,M,1\nA,out,N,1\nA,all,M,1\nA,{},M,1\nA,{},N,1\n"
    two, one = load(table.format("wet", "dry")).schedule, load(table.format("Own", "out")).schedule
    assert [(c.id, c.chosen, len(c.options)) for c in two.choices] == [("A.route", None, 2), ("A.route 2", None, 2)]
    assert [len(route.activities) for choice in one.choices for route in choice.options] == [2, 2]


def test_predecessors_name_the_steps_of_the_routes(load):
    rows = "A,10,,S,1,\nA,20,own,F,1,10\nA,30,own,G,1,20\nA,20,out,V,1,10\nA,40,,P,1,30; 20 [blocking]\n"
    schedule = load(f"Order,Step,Alternative route,Machine,Minutes,Predecessors\n{rows}").schedule
    assert links(schedule) == ["10>out.20", "10>own.20", "30>40", "out.20>40", "own.20>30"]
    assert [c.predecessor for c in schedule.constraints if c.blocking] == ["A.out.20"]


def test_a_table_of_choices_without_a_chosen_column_goes_by_the_planned_rows(load, tmp_path):
    (tmp_path / "plan.choices.csv").write_text("Choice,Option,Activities\nc,own,a\nC,own,b\nc,out,v\nc,skip,\n")
    table = "Activity,Machine,Start,Minutes\na,M,0,1\nb,M,1,1\nv,V,{},1\n"
    assert choices(load(table.format("")).schedule) == [
        ("c", "own", {"own": (0, "a", "b"), "out": (0, "v"), "skip": (0,)})
    ]
    with pytest.raises(
        reknit.InputError, match=r"choices.csv, row 2, Activities: no option of 'c' has all its planned"
    ):
        load(table.format(5))


def test_a_routing_gives_each_order_its_own_choice(load, tmp_path):
    (tmp_path / "plan.orders.csv").write_text("Order,Product,Quantity\nH1,Shaft,2\nH2,Shaft,3\n")
    rows = "Shaft,10,,Saw,1,\nShaft,20,own,Oven,5,\nShaft,20,outside,Van,9,60\n"
    schedule = load(f"Product,Step,Alternative routing,Machine,Time per piece (min),Route cost (min)\n{rows}").schedule
    assert choices(schedule)[1] == ("H2.route", None, {"own": (0, "H2.own.20"), "outside": (60, "H2.outside.20")})


@pytest.mark.parametrize(
    ("route", "cost"),
    [
        ("Route option", "Route penalty (h)"),
        ("Alternativroute", "Routenkosten (h)"),
        ("Gamme alternative", "Coût gamme (h)"),
        ("Ruta alternativa", "Coste de ruta (h)"),
        ("Marszruta alternatywna", "Koszt marszruty (h)"),
        ("Альтернативный маршрут", "Стоимость маршрута (ч)"),
        ("替代工艺路线", "路线成本 (小时)"),
        ("代替ルート", "ルートコスト (時間)"),
        ("대체 경로", "경로 비용 (시간)"),
    ],
)
def test_the_headers_of_routes_in_other_languages(load, route, cost):
    schedule = load(TABLE.replace("Alternative route", route).replace("Route cost (h)", cost)).schedule
    assert [(option.id, option.cost) for option in schedule.choices[0].options] == [("own", 0), ("outside", 240)]


def test_a_plain_route_is_no_choice_until_a_flag_says_so(load):
    table = TABLE.replace("Alternative route", "Routing")
    imported = load(table)
    assert (imported.schedule.choices, says(imported, "use --column route=Routing")) == ([], True)
    assert load(table, columns={"route": "Routing"}).schedule == load(TABLE).schedule
    numbered = load("Order,Step,Route,Machine,Minutes,Machine cost\nA,10,R7,M,5,80\nA,20,R7,N,5,95\nB,10,R8,M,5,80\n")
    assert (numbered.schedule.format, says(numbered, "as routes")) == (1, False)


def test_columns_that_give_a_step_other_machines_stay_so(load):
    listed = load("Order,Step,Machine,Alternative route,Minutes\nA,10,M1,M2,5\nA,20,M3,M4,5\n").schedule
    counted = load("Order,Step,Route option,Machine,Minutes\nA,10,1,M1,5\nA,10,2,M2,6\n").schedule
    assert [(own.choices, own.activities[0].resources) for own in (listed, counted)] == [([], ["M1", "M2"])] * 2


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("Van,,", "Van,30,", "row 5, Alternative route: this is planned, and so is 'own' in row 3"),
        (",own,", ",,", "row 5, Alternative route: 'outside' has a step that is common to all routes"),
        ("200,4", "200,-4", r"row 5, Route cost \(h\): '-4' should be 0 or more"),
        ("200,4", "200,much", r"row 5, Route cost \(h\): 'much'"),
        ("Saw,0,30,", "Saw,0,30,1", r"row 2, Route cost \(h\): only a row of one route can have its cost"),
        (
            "60,\nA,30,own,Grinder,90,20,",
            "60,1\nA,30,own,Grinder,90,20,2",
            "row 4, .*an earlier row gives 'own' another",
        ),
    ],
)
def test_a_bad_row_is_named(load, old, new, complaint):
    with pytest.raises(reknit.InputError, match=f"plan.csv: {complaint}"):
        load(TABLE.replace(old, new), columns={"route": "Alternative route"}, insist=True)


def test_readings_that_may_be_wrong_get_a_warning(load):
    lone = load(
        TABLE.replace(",own,", ",,").replace("20,outside", "25,outside"), columns={"route": "Alternative route"}
    )
    assert (lone.schedule.choices, says(lone, "A route with no other beside it is always made")) == ([], True)
    assert says(load(TABLE.replace("0,,", "0,own,")), "The route 'outside' replaces all the steps of 'own'")
    money = load(TABLE.replace("(h)", "(EUR)").replace("200,4", "200,99.90"))
    assert (money.schedule.time_unit, money.schedule.choices[0].options[1].cost) == ("minute", 100)
    assert says(money, "was read as a time")


def test_a_route_that_is_done_at_no_known_time_leaves_the_other_spare(load):
    rows = "A,20,own,F,1,done\nA,20,out,V,1,planned\nA,40,,P,1,planned\n"
    schedule = load(f"Order,Step,Alternative route,Machine,Minutes,Status\n{rows}").schedule
    assert choices(schedule) == [("A.route", "own", {"own": (0,), "out": (0, "A.out.20")})]


@pytest.mark.parametrize(
    "headers",
    [
        ("No buffer", "Same vessel as the step before"),
        ("Holds its vessel until the next step starts", "Same machine"),
        ("Blocking", "Same tank as previous"),
        ("Ohne Puffer", "Gleicher Behälter"),
        ("Occupe la cuve", "Même cuve"),
        ("Без буфера", "Тот же реактор"),
        ("无缓冲", "同一设备"),
        ("バッファなし", "同じタンク"),
    ],
)
def test_a_step_holds_its_vessel_or_has_that_of_the_step_before(load, headers):
    schedule = load(BREW.format(*headers)).schedule
    assert [(c.blocking, c.same_resource) for c in schedule.constraints] == [(True, True), (True, False)]


def test_a_vessel_is_the_machine_if_no_other_column_is(load):
    schedule = load(BREW.format("No buffer", "Same machine").replace("Machine", "Vessel")).schedule
    assert [resource.id for resource in schedule.resources] == ["Filler", "T1", "T2"]


def test_a_bad_flag_is_named_and_a_blocked_order_is_no_vessel(load):
    with pytest.raises(reknit.InputError, match="row 3, No buffer: 'maybe' should be yes or no"):
        load(BREW.format("No buffer", "Same vessel").replace(",x,", ",maybe,"), insist=True)
    assert load(BREW.format("Blocked", "Same day")).schedule.format == 1


def test_the_lag_around_a_step_of_only_some_routes_holds_no_vessel(load):
    rows = "A,10,a,M,1,\nA,10,b,N,1,\nA,20,,T,1,yes\nA,30,a,M,1,\nA,40,,P,1,\n"
    imported = load(f"Order,Step,Alternative route,Machine,Minutes,No buffer\n{rows}")
    ends = [(c.successor, c.blocking) for c in imported.schedule.constraints if c.predecessor == "A.20"]
    assert (ends, says(imported, "step between rows 4 and 6")) == ([("A.30", True), ("A.40", False)], True)


def test_a_machine_has_its_cost_in_its_own_row_or_in_a_list(load):
    rows = load("Order,Step,Machine,Minutes,Machine penalty (h)\nA,10,M1,5,\nA,10,M2,6,0.5\n").schedule
    table = "Order,Machine,Minutes,Machine costs (min)\nA,M1/M2,5,{} [30]\n"
    assert rows.activities[0].costs == load(table.format("m2")).schedule.activities[0].costs == {"M2": 30}
    with pytest.raises(reknit.InputError, match=r"row 2, Machine costs \(min\): 'M3' is none of this row's machines"):
        load(table.format("M3"), insist=True)


def test_an_export_states_its_routes_but_not_which_is_taken(erp):
    erp.put(TABLE)
    (choice,) = erp.export(TABLE.replace("200,4", "200,5").replace("Van,,", "Van,30,"))["choices"]
    assert (choice.keys(), [option["cost"] for option in choice["options"]]) == ({"id", "options"}, [0, 300])
    assert "choices" not in erp.export("Order,Step,Machine,Minutes\nA,10,Saw,30\n")


def test_an_export_that_drops_the_finished_route_keeps_the_choice_and_the_ids(erp):
    erp.put(TABLE)
    before = choices(erp.schedule)
    assert erp.sync(HEADER.replace("Alternative route", "Route") + "".join(ROWS.splitlines(True)[3:]), at=110) == []
    assert choices(erp.schedule) == before


def test_a_route_goes_with_its_last_row_and_a_new_one_is_spare(erp):
    erp.put(TABLE)
    erp.sync(TABLE.replace("20,outside,Van", "25,laser,Laser"))
    assert choices(erp.schedule) == [("A.route", "own", {"own": (0, "A.own.20", "A.30"), "laser": (240, "A.25")})]
    assert links(erp.schedule) == ["10>25", "10>own.20", "25>40", "30>40", "own.20>30"]


def test_a_breakdown_sends_the_order_out_and_the_old_table_does_not_bring_it_back(erp):
    erp.put(TABLE)
    erp.happen("machine.breakdown", resource="Furnace", at=10)
    assert (erp.sync(TABLE), erp.schedule.choices[0].chosen) == ([], "outside")


@pytest.mark.parametrize(
    ("row", "pairs"),
    [(3, ["10>own.20", "30>40", "own.20>30"]), (1, ["10>30", "10>outside.20", "30>40", "outside.20>40"])],
)
def test_the_steps_around_a_row_that_has_gone_are_joined_only_within_its_route(erp, row, pairs):
    erp.put(TABLE)
    export = erp.export(TABLE.replace(ROWS.splitlines(True)[row], ""))
    assert sorted(f"{c['predecessor'][2:]}>{c['successor'][2:]}" for c in export["constraints"]) == pairs


def test_a_step_keeps_its_id_and_its_lags_when_it_gets_a_rival(erp):
    erp.put(HEADER + ROWS.replace("A,20,outside,Van,,200,4\n", "").replace(",own,", ",,"))
    export = erp.export(TABLE)
    assert [option["activities"] for option in export["choices"][0]["options"]] == [["A.20", "A.30"], ["A.outside.20"]]
    pairs = sorted(f"{c['predecessor'][2:]}>{c['successor'][2:]}" for c in export["constraints"])
    assert pairs == ["10>20", "10>outside.20", "20>30", "30>40", "outside.20>40"]


def test_a_sync_sets_and_clears_the_rules_of_vessels_only_by_their_columns(erp):
    erp.put(table := BREW.format("No buffer", "Same vessel"))
    assert erp.sync(BREW.format("x", "y")) == []
    edits = erp.sync(table.replace(",x,yes", ",,"))
    assert edits == ["changed B.1 -> B.2 same_resource", "changed B.2 -> B.3 blocking"]
