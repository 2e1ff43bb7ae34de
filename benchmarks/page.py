"""The planner's page in a real browser: how soon it notices a fault, twelve tabs, and its speed on a large plant."""

import argparse
import shutil
import signal
import statistics
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, sleep

from playwright.sync_api import BrowserContext, Page, expect, sync_playwright

from benchmarks import cases, plants
from benchmarks.report import at_least, at_most
from tests.support.builders import small_plant
from tests.support.servers import Cluster, Service, free_port

_TABS, _ROUNDS, _MOST_SECONDS = 12, 7, 10
_REPORTS, _SECONDS_BETWEEN_REPORTS = 12, 3
_numbers = count()
_NOTING_LAPSES = """() => { const label = document.getElementById("connection");
    window.hasLapsed = false;
    new MutationObserver(() => { hasLapsed ||= !label.textContent.includes("● Live"); })
        .observe(label, { childList: true }); }"""
# Reading a pixel back makes the browser really paint, within the time that is measured.
_PANNING = """() => { const begun = performance.now(), pen = view.canvas.getContext("2d");
    for (let k = 0; k < 20; k++) { view.pan(k % 2 ? -40 : 40, 0); view.paint(); pen.getImageData(0, 0, 1, 1); }
    return (performance.now() - begun) / 20; }"""
_TYPING = """(text) => { const box = document.getElementById("search"), begun = performance.now();
    for (let k = 1; k <= text.length; k++) { box.value = text.slice(0, k); box.dispatchEvent(new Event("input")); }
    const each = (performance.now() - begun) / text.length;
    box.value = ""; box.dispatchEvent(new Event("input"));
    return each; }"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "other", type=Path, nargs="?", help="another checkout, with its .venv, to compare the speed with"
    )
    other = parser.parse_args().other
    expect.set_options(timeout=120_000)
    with TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium-headless-shell") or shutil.which("chromium"), args=["--disable-quic"]
        )
        cluster.start_server("--appendonly", "yes", "--appendfsync", "always")
        worker, api = cluster.start_worker().ready(), Service(cluster, "serve", http_port=free_port())
        url = f"http://127.0.0.1:{api.started()['http_port']}"
        large = plants.parallel_machines(20_000, 1) | {"id": "large"}
        for plant in (small_plant(), large):
            cluster.put(plant)
        with browser.new_context(viewport={"width": 1400, "height": 800}) as context:
            tabs(cluster, context, url)
        with browser.new_context(viewport={"width": 1400, "height": 800}) as context:
            if other:
                program = [str(other / ".venv/bin/reknit")]
                port = Service(cluster, "serve", program, http_port=0).started()["http_port"]
                speed(context, [url, f"http://127.0.0.1:{port}"], large["activities"][12_345]["id"])
        with browser.new_context() as context:
            faults(cluster, worker, api, _opened(context, url, "plant"))


def tabs(cluster: Cluster, context: BrowserContext, url: str) -> None:
    """The floor reports every few seconds. All tabs are in sight, and share the machine's cores with the service."""
    for name in ("plant", "large"):
        pages = [_opened(context, url, name) for _ in range(_TABS)]
        for page in pages:
            page.evaluate(_NOTING_LAPSES)
        for at in range(1, _REPORTS + 1):
            sleep(_SECONDS_BETWEEN_REPORTS)
            cluster.send(cases.cloud_event("clock.advanced", name, next(_numbers), at=at))
        begun = perf_counter()
        for page in pages:
            expect(page.locator("#version")).to_have_text(f"Version {_REPORTS + 1} of {_REPORTS + 1}")
        note = f"all have the last version after {perf_counter() - begun:.1f} s"
        at_least(f"tabs that stay live, on {name}", sum(not page.evaluate("hasLapsed") for page in pages), _TABS, note)
        for page in pages:
            page.close()


def speed(context: BrowserContext, urls: list[str], text: str) -> None:
    pages = [_opened(context, url, "large") for url in urls]
    for what, script in (("a frame of panning", _PANNING), ("a key of a search", _TYPING)):
        rounds = [[page.evaluate(script, text) for page in pages] for _ in range(_ROUNDS)]
        own, others = map(statistics.median, zip(*rounds, strict=True))
        at_most(f"{what} among 20,000 activities, over the other's", own / others, 1.1, f"{own:.1f} ms")


def faults(cluster: Cluster, worker: Service, api: Service, page: Page) -> None:
    def hang(process: Service) -> tuple[Callable[[], object], Callable[[], object]]:
        return lambda: process.signal_all(signal.SIGSTOP), lambda: process.signal_all(signal.SIGCONT)

    def lose_the_worker() -> None:
        worker.kill()
        cluster.send(cases.cloud_event("clock.advanced", "plant", next(_numbers), at=9))

    kinds = {
        "the server hangs": hang(api),
        "the server is killed": (api.kill, lambda: (api.start(), api.started())),
        "Redis hangs": hang(cluster.server),
        "Redis is killed": (cluster.server.kill, cluster.server.start),
        "the network is cut": (lambda: page.context.set_offline(True), lambda: page.context.set_offline(False)),
        "the worker is killed, and an event waits": (lose_the_worker, lambda: (worker.start(), worker.ready())),
        "Redis is emptied": (cluster.server.redis.flushall, lambda: cluster.put(small_plant())),
    }
    for name, (cause, mend) in kinds.items():
        cause()
        with _timed(f"seconds until it is said that {name}"):
            expect(page.locator("#connection")).to_contain_text("Not live")
        mend()
        with _timed("    and until the page is live again"):
            expect(page.locator("#connection")).to_have_text("● Live")


@contextmanager
def _timed(what: str) -> Iterator[None]:
    begun = perf_counter()
    yield
    at_most(what, perf_counter() - begun, _MOST_SECONDS)


def _opened(context: BrowserContext, url: str, schedule: str) -> Page:
    page = context.new_page()
    page.goto(f"{url}/?schedule={schedule}")
    expect(page.locator("#connection")).to_contain_text("● Live")
    return page


if __name__ == "__main__":
    main()
