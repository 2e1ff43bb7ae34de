import os
import signal
import subprocess

import pytest

from tests.support.servers import REKNIT, children_of, environment, eventually


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


def test_the_demo_shows_each_repair_and_the_latency_whatever_the_users_settings():
    done = subprocess.run([*REKNIT, "demo"], env=environment(redis_url="nonsense"), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    repairs = [f"Version {number}. Recovered" for number in range(2, 6)]
    for phrase in (*repairs, "+ Ann at Mon 02 Mar", " x Furnace at", "RUSH-saw", "reknit_event_latency_seconds  4"):
        assert phrase in done.stdout


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_demo_leaves_no_process_behind(ending, tmp_path_factory):
    def descendants():
        children = children_of(demo.pid)
        found = children + [pid for child in children for pid in children_of(child)]
        return found if len(found) >= 3 else None

    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.default_int_handler)

    env = environment() | {"TMPDIR": str(tmp_path_factory.mktemp("d"))}
    with subprocess.Popen([*REKNIT, "demo"], env=env, stdout=subprocess.DEVNULL, preexec_fn=hear_ctrl_c) as demo:
        started = eventually(descendants)
        os.kill(demo.pid, ending)
    assert demo.returncode != 0
    eventually(lambda: not any(map(is_running, started)))
