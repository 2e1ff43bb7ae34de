"""What becomes of each kind of row when a table is written back."""

import random

import pytest

import reknit
from tests.support.builders import breakdown, event, hot, lag, setups, task
from tests.support.random_events import random_event
from tests.support.writing_back import wall_places, with_places

PLAN = "Order,Step,Machine,Start,End,Remark\nA,10,Saw,0,30,x\nA,20,Mill,30,90,y\nB,10,Saw,30,60,z\nTotal,,,,,3\n"
COUNTED = "Order,Step,Machine,Start,End,Duration (min),Quantity\nA,10,Saw,0,100,100,50\nA,20,Mill,100,130,30,50\n"


def after(schedule, *events):
    for happening in events:
        schedule = reknit.recover(schedule, happening, cutoff=0).schedule
    return schedule


def with_setups(schedule, machine, **durations):
    resources = [{"id": r.id, "setups": setups(**durations) if r.id == machine else []} for r in schedule.resources]
    return reknit.Schedule.model_validate(schedule.model_dump() | {"resources": resources})


def test_a_table_without_times_or_machines_gets_those_columns(table):
    own = table("Order,Eligible machines,Duration (h)\nA,M1; M2,1.5\nB,M1,0.5")
    assert own.moved({"A.1": (30, "M2"), "B.1": (0, "M1")}) == ["A,M1; M2,1.5,M2,0.5,2", "B,M1,0.5,M1,0,0.5"]
    assert own.says("'Machine', 'Start (h)' and 'End (h)'")


def test_a_profile_is_told_of_new_columns(table, tmp_path):
    own = table("Order,Machine,Duration (min)\nA,M,5")
    (profile := tmp_path / "p.toml").write_text(reknit.import_schedule(own.path).profile)
    own.options = {"profile": profile}
    assert own.write(with_places(own.schedule, {"A.1": (3, "M")})).endswith(b"A,M,5,3,8")
    assert (own.says("The profile does not know the new columns"), own.says("would not give")) == (True, False)


def test_parked_work_has_no_times_and_keeps_its_length(table):
    own = table(PLAN, id="plant")
    lines = own.round_trip(after(own.schedule, breakdown("Mill", 0))).decode().splitlines()
    assert lines[:3] == ["Order,Step,Machine,Start,End,Remark,Duration (min)", "A,10,Saw,0,30,x,", "A,20,Mill,,,y,60"]
    assert own.says("Parked work has no times: A.20.")


def test_cancelled_rows_lose_their_times_and_archived_ones_stay(table):
    own = table(f"{COUNTED}B,10,Saw,200,210,10,5\n", id="plant")
    schedule = reknit.archive(after(own.schedule, breakdown("Mill", 150, until=151)), 140)
    lines = own.write(after(schedule, event("order.cancelled", order="B", at=150))).decode().splitlines()
    assert lines == [*COUNTED.splitlines(), "B,10,Saw,,,10,5"]
    assert own.says("no longer has them: A.10 and A.20")
    assert own.says("cancelled orders have no times: B.10")


def test_a_row_that_is_newer_than_the_schedule_is_left_alone(table):
    schedule = table(PLAN).schedule
    own = table(PLAN.replace("Total", "C,10,Saw,60,70,new\nTotal"))
    assert b"B,10,Saw,35,65,z\nC,10,Saw,60,70,new" in own.write(with_places(schedule, {"B.10": 35}))
    assert own.says("does not have these operations, so their rows stay as they were: C.10")


def test_added_work_gets_rows_before_the_total_and_only_once(table):
    own = table(PLAN, id="plant")
    schedule = after(own.schedule, hot(0, [task("HOT.10", 5, "Mill"), task("polish", 5, "Mill")]))
    data = own.write(schedule)
    assert sorted(data.decode().splitlines()[4:6]) == ["HOT,10,Mill,0,5,", "HOT,polish,Mill,5,10,"]
    assert (data.endswith(b"Total,,,,,3\n"), own.says("import")) == (True, False)
    own.path.write_bytes(data)
    assert own.write(schedule) == data


def test_a_new_row_says_all_that_the_table_has_columns_for(table):
    header = "Order,Step,Machine,Alternatives,Start,Duration (min),Predecessors,Min wait (min),Interruptible"
    header += ",Priority,Release"
    own = table(f"{header}\nA,10,Saw,Saw; Mill,100,5,,,x,1,\nA,20,Mill,Mill,105,5,10,,no,1,\n", id="plant")
    work = [task("H.10", 5, "Saw Mill", durations={"Mill": 9}, interruptible=True), task("H.20", 6, "Mill")]
    order = {"order": {"id": "H", "priority": 2.5, "release": 200}, "constraints": [lag("H.10", "H.20", min=30)]}
    schedule = after(own.schedule, event("order.added", at=0, activities=[a | {"order": "H"} for a in work], **order))
    assert own.round_trip(schedule).decode().splitlines()[3:] == [
        "H,10,Saw,Saw [5]; Mill [9],200,5,,,x,2.5,200",
        "H,20,Mill,Mill,235,6,10,30,no,2.5,200",
    ]


def test_the_row_of_a_rest_has_its_own_durations_and_no_pin(table):
    header = "Order,Step,Machine,Alternatives,Start,Duration (min),Quantity,Pinned"
    own = table(f"{header}\nA,10,Saw,Saw; Mill [150],0,100,100,yes\n", id="plant")
    schedule = after(own.schedule, event("activity.stopped", activity="A.10", at=40, good=40), breakdown("Saw", 40))
    assert own.round_trip(schedule).endswith(b"A,10/2,Mill,Saw [60]; Mill [90],40,90,60,\n")


def test_a_new_row_has_its_due_date_as_a_day(table):
    own = table("Order,Machine,Start,Duration (min),Due\nA,M,16.03.2026 06:00,5,17.03.2026", id="plant")
    schedule = after(own.schedule, hot(360, [task("HOT.1", 5, "M")], due=1440))
    assert own.round_trip(schedule).endswith(b"\nHOT,M,16.03.2026 06:05,5,16.03.2026")


def stopped(own):
    reports = (
        event("activity.started", activity="A.10", at=0),
        event("activity.stopped", activity="A.10", at=40, good=20),
    )
    return after(own.schedule, *reports, breakdown("Saw", 40, until=50))


def test_each_run_of_a_step_has_a_row_with_its_pieces(table, tmp_path):
    own = table(COUNTED, id="plant")
    (profile := tmp_path / "p.toml").write_text(reknit.import_schedule(own.path).profile)
    own.options = {"profile": profile}
    lines = own.round_trip(schedule := stopped(own)).decode().splitlines()[1:]
    assert lines == ["A,10,Saw,0,40,40,20", "A,20,Mill,110,140,30,50", "A,10/2,Saw,50,110,60,30"]
    assert reknit.check(reknit.import_schedule(own.new, own.options).schedule) == []
    own.path.write_bytes(data := own.new.read_bytes())
    assert own.write(schedule) == data


def test_without_new_rows_a_step_spans_its_runs_and_lacking_work_is_named(table):
    own = table(COUNTED, id="plant")
    schedule = after(stopped(own), hot(40, [task("HOT.10", 5, "Mill")]))
    assert own.write(schedule, rows="existing").decode().splitlines()[1:] == [
        "A,10,Saw,0,110,100,50",
        "A,20,Mill,110,140,30,50",
    ]
    assert (own.says("first start and the last end: A.10"), own.says("so it is missing: HOT.10")) == (True, True)


def test_only_the_planned_rows_are_those_yet_to_start_and_each_names_its_order(table):
    own = table("Order,Step,Machine,Start,Duration\nA,10,Saw,0,40\n,20,Mill,40,70\nB,10,Drill,50,60\n", id="plant")
    schedule = after(own.schedule, breakdown("Drill", 5), hot(5, [task("HOT.10", 5, "Saw")]))
    assert own.write(schedule, rows="planned") == b"Order,Step,Machine,Start,Duration\nA,20,Mill,40,70\n"


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("rows", ["all", "existing"])
@pytest.mark.parametrize(
    "text",
    [
        COUNTED,
        "Order,Machine,Start,End,Duration (min),Quantity\nA,Saw,0,100,100,50\nA,Mill,100,130,30,50\n",
        "Operation id,Order,Machine,Start,End\nSAW-0001,A,Saw,0,100\nMILL-0001,A,Mill,100,130\n",
    ],
)
def test_a_sync_of_the_new_table_changes_no_work(table, text, rows):
    own = table(text, id="plant")
    step = own.schedule.activities[0].id
    reports = event("activity.started", activity=step, at=0), event("activity.stopped", activity=step, at=40)
    schedule = after(own.schedule, *reports, breakdown("Saw", 40, until=50), hot(40, [task("polish", 5, "Mill")]))
    own.write(schedule, rows=rows)
    synced = after(schedule, event("plant.synced", at=40, export=reknit.read_export(own.new, schedule)))
    assert (synced.activities, own.says("would not give")) == (schedule.activities, False)


def test_a_duration_for_another_quantity_brings_that_quantity_along(table):
    own = table(COUNTED, id="plant")
    schedule = with_places(own.schedule, {"A.20": {"quantity": 25, "duration": 15}})
    assert own.round_trip(schedule).endswith(b"A,20,Mill,100,115,15,25\n")
    assert own.says("The quantity was changed to the one that the new times are for: A.20.")


def test_reports_go_into_the_actual_times_and_the_planned_ones_stay(table):
    own = table("Order,Machine,Start,End,Actual start,Actual end\nA,M,0,10,1,\nB,M,11,21,,\nC,M,21,31,,", id="plant")
    reports = event("activity.finished", activity="A.1", at=14), event("activity.started", activity="B.1", at=15)
    lines = own.round_trip(after(own.schedule, *reports)).decode().splitlines()[1:]
    assert lines == ["A,M,0,10,1,14", "B,M,11,21,15,", "C,M,25,35,,"]


def test_a_new_row_for_running_work_has_planned_times_too(table):
    own = table("Order,Machine,Start,End,Actual start\nA,M,0,10,0", id="plant")
    news = hot(0, [task("HOT.1", 5, "M")]), event("activity.started", activity="HOT.1", at=12)
    assert own.round_trip(after(own.schedule, *news)).endswith(b"\nHOT,M,12,17,12")


def test_a_row_without_an_id_is_known_again_by_its_reported_start(table):
    own = table("Order,Machine,Start,End\nA,M,0,10\nA,M,10,30", id="plant")
    news = event("activity.started", activity="A.1", at=2), event("activity.finished", activity="A.1", at=22)
    own.path.write_bytes(data := own.round_trip(schedule := after(own.schedule, *news)))
    assert (data.endswith(b"A,M,2,22\nA,M,22,42"), own.write(schedule)) == (True, data)


def test_what_the_table_reports_is_never_overwritten_by_a_plan(table):
    schedule = table("Order,Machine,Start,End\nA,M,0,10\nB,M,10,20").schedule
    own = table("Order,Machine,Start,End,Status\nA,M,0,10,done\nB,M,10,20,open")
    assert own.write(with_places(schedule, {"A.1": 5, "B.1": 15})).endswith(b"A,M,0,10,done\nB,M,15,25,open")
    assert own.says("unlike the schedule, so they stay as they were: A.1")


@pytest.mark.parametrize(
    ("header", "old", "new"),
    [
        ("End,Duration", "30,0:30", "45,0:45"),
        ("End,Duration (h)", "30,0.5", "45,0.75"),
        ("Duration", "30 min", "45 min"),
        ("Duration", "0 days 00:30:00", "0 days 00:45:00"),
        ("End,Run time (min),Setup (min)", "30,20,10", "45,35,10"),
        ("Quantity,Cycle time (min)", "10,3", "10,3,45"),
    ],
)
def test_a_duration_follows_its_start_and_end(table, header, old, new):
    own = table(f"Order,Machine,Start (min),{header}\nA,M,0,{old}")
    assert own.moved({"A.1": {"duration": 45}}) == [f"A,M,0,{new}"]
    assert reknit.import_schedule(own.new).schedule.activities[0].end == 45


@pytest.mark.parametrize(("flag", "flags"), [("yes", {}), ("no", {"columns": {"end": ""}})])
def test_pauses_stay_out_of_the_duration(table, flag, flags):
    own = table(f"Order,Machine,Start,End,Duration (min),Interruptible\nA,M,0,30,30,{flag}", id="plant")
    schedule = after(with_places(own.schedule, {"A.1": {"interruptible": True}}), breakdown("M", 10, until=20))
    assert own.write(schedule).decode().endswith(f"A,M,0,40,30,{flag}")
    assert own.says("needs --column end=") == bool(flags)
    assert wall_places(reknit.import_schedule(own.new, flags).schedule) == wall_places(schedule)


def test_the_times_move_to_the_row_of_the_chosen_alternative(table):
    own = table("Order,Step,Machine,Start,Duration (min),Operator\nA,1,M1,0,10,Ann\nA,1,M2,,15,Ben")
    needs = [{"resources": ["Ann", "Ben"], "resource": "Ben"}]
    lines = own.write(with_places(own.schedule, {"A.1": {"start": 5, "resource": "M2", "needs": needs}}))
    assert (lines.decode().splitlines()[1:], own.notes) == (["A,1,M1,,10,Ann", "A,1,M2,5,15,Ben"], [])


def test_people_and_tools_are_replaced_in_their_own_columns(table):
    own = table("Order,Machine,Start,End,Operator,Tool\nA,M,0,5,Ann & Ben,T1\nB,M,5,9,Cy/Ann,T2")
    needs = [{"resources": ["Ann", "Cy"], "resource": "Cy"}, {"resources": ["Ben"]}, {"resources": ["T2"]}]
    assert own.moved({"A.1": {"needs": needs}}) == ["A,M,0,5,Cy & Ben,T2", "B,M,5,9,Cy,T2"]


def test_a_persons_own_row_moves_with_the_machines(table):
    own = table(
        "Order,Step,Resource,Resource type,Start,End\nA,1,M,machine,0,30\nA,1,Ann,operator,0,10\n"
        "B,1,N,machine,0,9\nB,1,Ben,operator,0,9"
    )
    needs = [{"resources": ["Ann", "Ben"], "resource": "Ben", "duration": 10}]
    assert own.moved({"A.1": {"start": 20, "needs": needs}})[:2] == ["A,1,M,machine,20,50", "A,1,Ben,operator,20,30"]


def test_a_machines_name_follows_its_code_and_rows_below_keep_the_machine_above(table):
    own = table("Order,Machine,Machine name,Start,End\nA,M1,Saw,0,5\nB,M2,Mill,0,5\nC,M1,Saw,5,9")
    assert own.moved({"A.1": (5, "M2")})[0] == "A,M2,Mill,5,10"
    own = table("Order,Machine,Start,End\nA,M1,0,5\nB,,5,9\nC,,9,12\nD,M2,0,5", without_machine="above")
    assert own.moved({"A.1": (5, "M2")}) == ["A,M2,5,10", "B,M1,5,9", "C,,9,12", "D,M2,0,5"]


def test_a_row_that_needs_no_machine_gets_none(table):
    assert (
        table("Order,Machine,Start,End\nA,M,0,5\nA,,5,9", without_machine="unlimited").moved({"A.2": 6})[1] == "A,,6,10"
    )


def test_a_wide_table_gets_each_stages_times_and_a_row_for_a_new_order(table):
    own = table("Job,Cut machine,Cut start,Cut end,Sew start,Sew end,Completion time\nA,C1,0,5,5,9,9", id="plant")
    schedule = with_places(own.schedule, {"A.Cut": (20, "C2"), "A.Sew": 25})
    schedule = after(
        schedule,
        hot(
            0,
            [task("HOT.Cut", 2, "C1"), task("HOT.Sew", 3, "Sew")],
            [{"predecessor": "HOT.Cut", "successor": "HOT.Sew"}],
        ),
    )
    assert own.round_trip(schedule).decode().splitlines()[1:] == ["A,C2,20,25,25,29,9", "HOT,C1,0,2,2,5,"]
    assert own.says("keep their old times: 'Completion time'")


@pytest.mark.parametrize("header", ["Cutting (min),Welding (min)", "Machine 1,Machine 2", "M1,M2"])
def test_a_wide_table_of_durations_gets_a_start_and_an_end_for_each_stage(table, header):
    own = table(f"Job,{header}\nA,5,7\nB,3,\nC,4,4", duration_unit="minute")
    lines = own.round_trip(reknit.plan(own.schedule, cutoff=0).schedule).decode().splitlines()
    assert (lines[0].count(" start (min)"), lines[2][-2:], len(lines[1].split(","))) == (2, ",,", 7)


def test_orders_that_share_routings_get_their_first_start_and_last_end(table, tmp_path):
    (tmp_path / "plan.routings.csv").write_text("Product,Step,Machine,Cycle time (min)\nP,1,Saw,1\nP,2,Mill,2")
    own = table("Order,Product,Quantity,Planned start\nA,P,10,\nB,P,5,")
    schedule = with_places(own.schedule, {"A.1": (0, "Saw"), "A.2": (10, "Mill"), "B.1": (10, "Saw")})
    assert own.write(schedule) == b"Order,Product,Quantity,Planned start,End (min)\nA,P,10,0,30\nB,P,5,10,"
    assert own.says("not wholly planned have no end: B")
    with pytest.raises(reknit.InputError, match=r"the times belong in the table of orders, which is plan\.csv"):
        reknit.export(
            schedule, own.new, like=tmp_path / "plan.routings.csv", options={"tables": {"orders": str(own.path)}}
        )


def test_a_column_of_setups_has_the_setup_before_each_row(table):
    own = table("Order,Machine,Family,Start,End,Changeover (h)\nA,M,red,0,10,\nB,M,tan,40,50,0.5\nC,N,red,0,5,9")
    schedule = with_setups(with_places(own.schedule, {"A.1": 65}), "M", red_tan=30, tan_red=15)
    assert own.round_trip(schedule).decode().splitlines()[1:] == [
        "A,M,red,65,75,0.25",
        "B,M,tan,40,50,0.0",
        "C,N,red,0,5,9",
    ]


def test_a_row_for_a_setup_goes_with_the_work_that_follows_it(table):
    text = "Order,Step,Machine,Family,Start,End\nA,1,M,red,0,10\nB,1,M,tan,40,50"
    schedule = with_setups(table(text).schedule, "M", red_tan=30)
    own = table(text.replace("B,1", ",Setup,M,,10,40\nB,1"))
    assert own.write(with_places(schedule, {"B.1": 60})).endswith(b",Setup,M,,30,60\nB,1,M,tan,60,70")


def test_a_setup_that_is_a_part_of_its_operation_stays(table):
    own = table("Order,Machine,Family,Start,End,Run time (min),Setup (min)\nA,M,red,0,10,8,2\nB,M,tan,40,50,7,3")
    schedule = with_setups(with_places(own.schedule, {"B.1": 45}), "M", red_tan=30)
    assert own.round_trip(schedule).endswith(b"A,M,red,0,10,8,2\nB,M,tan,45,55,7,3")


def test_reknits_own_export_can_be_written_back_too(table, tmp_path):
    schedule = table("Order,Machine,Start,End,Operator\nA,M,0,5,Ann/Ben").schedule
    reknit.export(schedule, tmp_path / "own.csv")
    own = table((tmp_path / "own.csv").read_bytes())
    assert (
        "Ben,Ann; Ben"
        in own.moved({"A.1": {"start": 7, "needs": [{"resources": ["Ann", "Ben"], "resource": "Ben"}]}})[0]
    )


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"Order,Machine,Start,End\nX,Saw,0,5", "plan.csv", "none of its operations, such as X.1, is in the schedule"),
        (b"Order,Step,Machine,Start,End\nA,10,Saw,2026-03-16 06:00,2026-03-16 07:00", "plan.csv", "has no `origin`"),
        (PLAN.replace("x", "\xe4").encode("cp1252"), "plan.csv", "its encoding, cp1252, has no 'ř'"),
        (PLAN.encode(), "plan.xlsx", "cannot end in .xlsx"),
        (b"", "plan.csv", "empty"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_the_table_whole(table, tmp_path, content, name, cause):
    own = table(PLAN)
    own.path.write_bytes(content)
    with pytest.raises(reknit.InputError, match=f"plan.csv: .*{cause}"):
        reknit.export(with_places(own.schedule, {"A.10": (0, "Pilař")}), tmp_path / name, like=own.path)
    assert (own.path.read_bytes(), sorted(p.name for p in tmp_path.iterdir())) == (content, ["new.csv", "plan.csv"])


def test_after_random_events_the_table_still_gives_every_place(table):
    rng = random.Random(29)
    rows = [
        f"J{j},{10 * k},M{(j + k) % 3},M0; M1; M2,{rng.randint(2, 9)},{rng.randint(1, 9)}"
        for j in range(4)
        for k in (1, 2)
    ]
    own = table("\n".join(["Order,Step,Machine,Alternatives,Duration (min),Quantity", *rows]), id="plant")
    for _ in range(8):
        schedule = reknit.plan(own.schedule, cutoff=0).schedule
        for _ in range(4):
            try:
                schedule = after(schedule, random_event(rng, schedule))
            except reknit.InputError:
                continue
        own.write(schedule)
        flags = {"columns": {"end": ""}} if own.says("needs --column end=") else {}
        read = {place for place in wall_places(reknit.import_schedule(own.new, flags).schedule).values() if place}
        assert {place[:2] for place in wall_places(schedule).values() if place} <= read
