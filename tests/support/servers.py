"""Real servers and real worker processes, on free loopback ports."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import ExitStack, suppress
from pathlib import Path

import redis
from kombu.exceptions import OperationalError
from prometheus_client.parser import text_string_to_metric_families
from redis.backoff import NoBackoff
from redis.retry import Retry

import reknit
from reknit_worker._config.settings import Settings
from reknit_worker._demo.processes import embedded_server, owned
from reknit_worker._service.commands import execute
from reknit_worker._store import versions
from reknit_worker._store.connection import Store
from reknit_worker._store.intake import put_command
from tests.support import faulty_worker
from tests.support.forked_command import forked, run_command

ROOT = Path(__file__).parents[2]
REKNIT = [sys.executable, "-m", "reknit_worker"]
_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    """It lies below those that the system gives to connections, which could take it before the server has started."""
    while True:
        port = 12_000 + secrets.randbelow(20_000)
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port))
            return port


def eventually(probe, seconds=30):
    """Return the probe's first true result. The limit is there to end a failing test, not to measure speed."""
    deadline, last = time.monotonic() + seconds, None
    while time.monotonic() < deadline:
        try:
            if last := probe():
                return last
        except (redis.RedisError, OperationalError, OSError) as error:
            last = error
        time.sleep(0.02)
    raise AssertionError(f"still not so after {seconds} s: {last!r}")


def fetch(url):
    try:
        with _direct.open(url, timeout=10) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


def environment(**settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("REKNIT_")}
    return inherited | {f"REKNIT_{name.upper()}": str(value) for name, value in settings.items()}


def children_of(pid):
    listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,stat="], capture_output=True, text=True, check=True).stdout
    rows = [line.split() for line in listing.splitlines()]
    return [int(child) for child, parent, state in rows if int(parent) == pid and not state.startswith("Z")]


class Process:
    """A command that can be killed and started again, and is gone when the cluster closes."""

    def __init__(self, cluster, command, env=None):
        self.command, self.env, self._running = command, env, cluster.stack.enter_context(ExitStack())
        self._is_forked = cluster.forks and command[: len(REKNIT)] == REKNIT
        self._is_forked_faulty = cluster.forks and command[:2] == faulty_worker.PROGRAM
        self.log = cluster.folder / f"{cluster.next_number()}.log"
        self.start()

    def start(self):
        self._running.close()
        if self._is_forked:
            running = forked(self.command[len(REKNIT) :], self.log, self.log, self.env)
        elif self._is_forked_faulty:
            running = forked(self.command[2:], self.log, self.log, self.env, faulty_worker.plant_faults)
        else:
            running = owned(self.command, self.log, self.env)
        self.process = self._running.enter_context(running)
        self._running.callback(self._kill, self.process)

    def signal_all(self, number):
        os.killpg(self.process.pid, number)

    def kill(self):
        """Its number is then forgotten, since the system may give it to another process."""
        self._running.close()

    @staticmethod
    def _kill(process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()  # it may not have its own group yet
        process.wait()


class Server(Process):
    """Redis if it is installed, else the embedded Valkey."""

    def __init__(self, cluster, *options, config=None, password=None, tls=None):
        self.port, self.folder = free_port(), cluster.folder / f"server-{cluster.next_number()}"
        self.folder.mkdir()
        (self.folder / "server.conf").write_text(config or "")
        self.url = f"redis://127.0.0.1:{self.port}/0"
        access = {"password": password} | ({"ssl": True, "ssl_check_hostname": False, **tls.options} if tls else {})
        self.redis = redis.Redis("127.0.0.1", self.port, retry=Retry(NoBackoff(), 1), protocol=2, **access)
        binary = shutil.which("redis-server") or embedded_server()
        basics = ["--port", "0" if tls else str(self.port), "--bind", "127.0.0.1", "--dir", str(self.folder)]
        if tls:
            basics += ["--tls-port", str(self.port), "--tls-replication", "yes", "--tls-ca-cert-file", tls.file]
            basics += ["--tls-cert-file", tls.file, "--tls-key-file", tls.key]
        super().__init__(cluster, [binary, str(self.folder / "server.conf"), *basics, *options])

    def start(self):
        super().start()
        eventually(self.redis.ping)


class Service(Process):
    """A long-running `reknit` command, which logs "ready" each time it has started."""

    def __init__(self, cluster, command, program=REKNIT, **settings):
        super().__init__(cluster, [*program, *command.split()], environment(**cluster.settings(settings)))

    def start(self):
        self._earlier_starts = len(self.logged("ready")) if self.log.exists() else 0
        super().start()

    def started(self):
        return eventually(lambda: self.logged("ready")[self._earlier_starts :])[0]

    def logged(self, message=""):
        lines = self.log.read_text().splitlines(keepends=True)
        entries = [json.loads(line) for line in lines if line.startswith("{") and line.endswith("\n")]
        return [entry for entry in entries if entry["event"].startswith(message)]


class Worker(Service):
    @property
    def port(self):
        return self.started()["metrics_port"]

    def ready(self):
        eventually(lambda: self.get("/readyz")[0] == 200)
        return self

    def get(self, path):
        return fetch(f"http://127.0.0.1:{self.port}{path}")

    def metric(self, name, **labels):
        """The sum of the samples that have these labels."""
        samples = (s for family in text_string_to_metric_families(self.get("/metrics")[1]) for s in family.samples)
        return sum(s.value for s in samples if s.name == name and labels.items() <= s.labels.items())

    def children(self):
        return children_of(self.process.pid)


class Cluster:
    """Owns the processes of one test or benchmark, and talks to the service as its users do.

    With `forks`, its services skip their imports, so that their start cannot be timed.
    """

    def __init__(self, folder, forks=False):
        self.forks = forks
        self.folder, self.stack, self._numbers = folder, ExitStack(), iter(range(10**6))
        self.server = self.url = None
        self.access = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stack.close()

    def next_number(self):
        return next(self._numbers)

    def settings(self, own):
        return {"redis_url": self.url, **self.access, **own}

    def start_server(self, *options, **more):
        self.server = Server(self, "--save", "", *options, **more)
        self.url = self.server.url
        return self.server

    def start_worker(self, **settings):
        return Worker(self, "worker", **{"concurrency": 1, "metrics_port": 0, "cutoff": 0} | settings)

    def start_api(self, **settings):
        """Return the API's URL."""
        return f"http://127.0.0.1:{Service(self, 'serve', http_port=0, **settings).started()['http_port']}"

    def cli(self, *arguments, **settings):
        return run_command(list(map(str, arguments)), environment(**self.settings(settings)))

    def file(self, document):
        path = self.folder / f"{self.next_number()}.json"
        path.write_text(json.dumps(document))
        return path

    def store(self, **settings):
        return Store(Settings(**self.settings(settings)))

    def put(self, document, **settings):
        """What `reknit schedule put` does, without the time that a new process takes."""
        return execute(self.store(**settings), put_command(reknit.Schedule.model_validate(document), None), 30)

    def get(self, schedule="plant", version=None):
        return versions.load(self.store(), schedule, version).schedule

    def stored_as(self, kind, schedule="plant"):
        """The versions that have a "snapshot" or a "delta", sorted: each server lists a hash in an order of its own."""
        fields = (
            field.decode().split(":") for field in self.server.redis.hkeys(f"reknit:schedule:{schedule}:versions")
        )
        return sorted(int(field[0]) for field in fields if field[-1] == kind)

    def send(self, event):
        self.server.redis.xadd("reknit:events", {"event": event if isinstance(event, bytes) else json.dumps(event)})
        return event

    def updates(self):
        return [json.loads(fields[b"event"]) for _, fields in self.server.redis.xrange("reknit:updates")]

    def update_for(self, event, seconds=30):
        def matching():
            return [update for update in self.updates() if (update["data"]["cause"] or {}).get("id") == event["id"]]

        return eventually(matching, seconds)[0]

    def causes(self, schedule="plant"):
        """The ids of the events that made a schedule's versions, in order."""
        stored = [
            u["data"] for u in self.updates() if u["type"] == "reknit.schedule.updated" and u["subject"] == schedule
        ]
        assert [data["version"] for data in stored] == list(range(1, len(stored) + 1))
        return [data["cause"]["id"] for data in stored if data["cause"]]
