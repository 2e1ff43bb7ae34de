"""`reknit export --like`."""

from pathlib import Path

import pytest

PLAN = "Job;Asset;Begin;Dauer (h)\r\n1;Saw;03/04/2026 06:00;0,5\r\n2;Mill;03/04/2026 06:00;1\r\n"
FLAGS = ["--date-order", "dmy", "--time-zone", "Europe/London"]


def test_the_flags_are_for_the_planners_table_which_may_be_replaced_in_place(run):
    Path("plan.csv").write_bytes(PLAN.encode())
    run("import", "plan.csv", *FLAGS, "-o", "plan.json")
    Path("outcome.json").write_text(run("recover", "plan.json", "--breakdown", "Saw", "--cutoff", "0", "--json").stdout)
    refused = run("export", "outcome.json", "--like", "plan.csv", "-o", "plan.csv")
    assert (refused.exit_code, "--date-order" in refused.stderr, Path("plan.csv").read_bytes()) == (
        2,
        True,
        PLAN.encode(),
    )
    done = run("export", "outcome.json", "--like", "plan.csv", *FLAGS, "-o", "plan.csv")
    assert (done.exit_code, done.stderr) == (0, "note: Parked work has no times: 1.1.\n")
    assert Path("plan.csv").read_bytes() == PLAN.replace("Saw;03/04/2026 06:00", "Saw;").encode()


@pytest.mark.parametrize("flags", [["--rows", "existing"], ["--like", "plan.csv", "--dispatch"]])
def test_flags_that_do_not_go_together_are_refused(run, flags):
    Path("plan.csv").write_text(PLAN)
    done = run("export", "plan.csv", *flags, "-o", "new.csv")
    assert (done.exit_code, "--like" in done.stderr, Path("new.csv").exists()) == (2, True, False)
