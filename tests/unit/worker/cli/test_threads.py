import json
from pathlib import Path

import reknit
from reknit_worker._cli import offline


def test_commands_take_the_cores_under_a_clock_unless_threads_are_chosen(run, monkeypatch):
    asked = []

    def spying(function):
        return lambda *arguments, **options: asked.append(options["threads"]) or function(*arguments, **options)

    monkeypatch.setattr(offline, "usable_cores", lambda: 5)
    monkeypatch.setattr(reknit, "recover", spying(reknit.recover))
    monkeypatch.setattr(reknit, "plan", spying(reknit.plan))
    Path("own.json").write_text(json.dumps(json.loads(Path("schedule.json").read_text()) | {"policy": {"threads": 3}}))
    recover, plan = ["recover", "schedule.json", "breakdown.json"], ["plan", "schedule.json", "--cutoff", 0]
    for command in (
        [*recover, "--cutoff", 0.05],
        [*recover, "--cutoff", 0.05, "--threads", 1],
        [*recover, "--iterations", 100],
        ["recover", "own.json", "breakdown.json", "--cutoff", 0.05],
        plan,
        [*plan, "--threads", 2],
    ):
        assert run(*command).exit_code == 0
    monkeypatch.setenv("REKNIT_THREADS", "4")
    assert run(*recover, "--cutoff", 0.05).exit_code == run(*plan).exit_code == 0
    assert asked == [5, 1, 1, 3, 5, 2, 4, 4]
