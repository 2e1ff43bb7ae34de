"""Runs `reknit` in a process of its own, forked from one that has imported it: the imports take most of a second."""

import multiprocessing
import os
import sys
from pathlib import Path
from subprocess import CompletedProcess
from tempfile import TemporaryDirectory

_SECONDS = 120
_processes = multiprocessing.get_context("forkserver")
_processes.set_forkserver_preload(["reknit_worker._cli.main", "reknit_worker._service.commands"])


def run_command(arguments, env):
    with TemporaryDirectory() as folder:
        outputs = Path(folder, "stdout"), Path(folder, "stderr")
        process = _processes.Process(target=_run, args=(arguments, env, outputs), daemon=True)
        process.start()
        process.join(_SECONDS)
        if process.is_alive():
            process.kill()
            raise TimeoutError(f"reknit {' '.join(arguments)} did not end")
        return CompletedProcess(arguments, process.exitcode, *(path.read_text("utf-8") for path in outputs))


def _run(arguments, env, outputs):
    from reknit_worker._cli.main import main

    os.environ.clear()
    os.environ.update(env)
    for stream, path in zip((sys.stdout, sys.stderr), outputs, strict=True):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), stream.fileno())
    main(arguments, prog_name="reknit")
