"""What the commands say of routes, spare work and held vessels."""

import json
import re
from pathlib import Path

import pytest

from tests.support.builders import document, task
from tests.support.cellar import cellar


@pytest.fixture(autouse=True)
def plans(run):
    for route in ("own", "outside", None):
        Path(f"{route or 'open'}.json").write_text(json.dumps(cellar(route)))


def lines_of(result):
    return [re.sub(r"  +", " | ", line.strip()) for line in result.stdout.splitlines()]


def test_spare_work_is_not_counted_as_unplaced(run):
    assert run("check", "own.json").stdout == "Feasible: 6 activities on 7 resources, 1 spare.\n"
    assert run("check", "open.json").stdout == "Feasible: 6 activities on 7 resources, 1 route still to be chosen.\n"


def test_many_steps_on_a_route_that_is_not_taken_are_summed_up(run):
    steps = [task(f"S{k}", 1, "M", k, order="O") for k in range(13)]
    options = [{"id": "do", "activities": [step["id"] for step in steps]}, {"id": "skip", "activities": []}]
    wrong = document(steps, orders=[{"id": "O"}], choices=[{"id": "way", "chosen": "skip", "options": options}])
    Path("wrong.json").write_text(json.dumps(wrong))
    assert "13 on a route that is not taken, in 1 order: O (13)" in lines_of(run("check", "wrong.json"))


def test_the_figures_show_blocked_time_and_rerouted_work(run):
    assert {
        "Activities: 0 moved in time, 0 to another resource, 1 newly placed, 0 parked or removed, 3 rerouted.",
        "resource | available | busy | setup | blocked | load",
        "Tanks | 72 h | 4 h | 0 min | 0 min (-4 h) | 5.6 % (-5.6 %)",
        "Kettle | 13.9 % (20 min, blocked 1 h)",
    } <= set(lines_of(run("figures", "outside.json", "--since", "own.json")))


def test_a_repair_says_which_route_it_has_changed(run):
    result = run("recover", "own.json", "--breakdown", "Line", "--cutoff", "0.05", "--threads", "1")
    assert result.exit_code == 0
    assert "; 3 rerouted;" in result.stdout
    why = "finish now takes the route outside, since Line is down until further notice"
    assert {
        "finish now takes the route outside, and no longer own.",
        f"bottle | Line at Mon 02 Mar 12:40 | - | spare | {why}",
    } <= set(lines_of(result))


def test_a_first_plan_names_its_routes(run):
    result = run("plan", "open.json", "--cutoff", "0.05", "--threads", "1")
    assert "without a place" not in result.stdout
    assert re.search(r"^finish takes the route (own|outside)\.$", result.stdout, re.MULTILINE)


def test_the_tables_have_the_stays_and_the_blocked_time(run):
    run("export", "own.json", "--dispatch", "--resource", "Kettle", "-o", "kettle.csv")
    run("figures", "own.json", "-o", "figures.csv")
    header, brew, _ = Path("kettle.csv").read_text("utf-8-sig").splitlines()
    assert header.endswith("stays until,waits for")
    assert re.search(r"08:00[^,]*,ferment$", brew)
    assert re.search(r"^Kettle,.*,60$", Path("figures.resources.csv").read_text("utf-8-sig"), re.MULTILINE)
