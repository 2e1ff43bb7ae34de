import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.integration.worker.gantt.planner import READ, log_in
from tests.support.servers import Service, free_port

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser(program):
    with sync_playwright() as playwright:
        # The shell starts in a fraction of the time that the whole browser takes.
        path = shutil.which("chromium-headless-shell") or program("chromium")
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic", "--disable-gpu"])


@pytest.fixture
def page(browser):
    context, problems = browser.new_context(viewport={"width": 1400, "height": 800}), []
    page = context.new_page()
    page.on("pageerror", lambda error: problems.append(error))
    page.on("dialog", lambda dialog: problems.append(dialog.message))
    page.on("request", lambda r: r.url.startswith(("file:", "data:", "http://127.0.0.1:")) or problems.append(r.url))
    yield page
    context.close()
    assert problems == []


@pytest.fixture
def desk(page, cluster):
    """Open the page on a plant, and return the worker and the server."""

    def open_at(plant, cutoff=0.3, **settings):
        cluster.put(plant)
        worker, api = cluster.start_worker(cutoff=cutoff), Service(cluster, "serve", http_port=free_port(), **settings)
        page.goto(f"http://127.0.0.1:{api.started()['http_port']}")
        worker.ready()
        if settings:
            log_in(page, READ)
        expect(page.locator("#connection")).to_have_text("● Live")
        return worker, api

    return open_at
