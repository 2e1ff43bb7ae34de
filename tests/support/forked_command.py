"""Runs `reknit` in a process of its own, forked from one that has imported it: the imports take about a second."""

import multiprocessing
import os
import sys
from contextlib import contextmanager
from pathlib import Path
from subprocess import CompletedProcess, TimeoutExpired
from tempfile import TemporaryDirectory

from reknit_worker._demo.processes import die_with_parent

_IMPORTED = ["_cli.main", "_cli.schedules", "_service.commands", "_service.worker", "_http.server", "_bridge.run"]
_processes = multiprocessing.get_context("forkserver")
_processes.set_forkserver_preload([f"reknit_worker.{name}" for name in _IMPORTED])


class Forked:
    """What the tests use of `subprocess.Popen`."""

    def __init__(self, arguments, env, stdout, stderr):
        stdout.touch()
        self._process = _processes.Process(target=_run, args=(arguments, env, (stdout, stderr)))
        self._process.start()
        self.pid, self.terminate, self.kill = self._process.pid, self._process.terminate, self._process.kill

    def poll(self):
        return self._process.exitcode

    def wait(self, seconds=None):
        self._process.join(seconds)
        if self.poll() is None:
            raise TimeoutExpired("reknit", seconds)
        return self.poll()


@contextmanager
def forked(arguments, stdout, stderr, env):
    process = Forked(arguments, env, stdout, stderr)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def run_command(arguments, env):
    with TemporaryDirectory() as folder:
        outputs = Path(folder, "stdout"), Path(folder, "stderr")
        with forked(arguments, *outputs, env) as process:
            return CompletedProcess(arguments, process.wait(120), *(path.read_text("utf-8") for path in outputs))


def _run(arguments, env, outputs):
    from reknit_worker._cli.main import main

    os.setsid()
    if sys.platform == "linux":
        die_with_parent()
    os.environ.clear()
    os.environ.update(env)
    for stream, path in zip((sys.stdout, sys.stderr), outputs, strict=True):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND), stream.fileno())
    main(arguments, prog_name="reknit")
