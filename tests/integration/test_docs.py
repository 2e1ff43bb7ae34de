"""The examples in the README and the manual run, and their links lead somewhere."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import reknit
from tests.support.servers import ROOT, environment, eventually

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNERS = {"sh": ["bash", "-euc"], "python": [sys.executable, "-c"]}


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    return [(language, code) for language, code in found if language in languages]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, *RUNNERS)], ids=lambda page: page.name)
def test_a_pages_examples_run_in_order(page, cluster, program, tmp_path):
    folder = tmp_path / "checkout"
    for name in ("examples", "config"):
        shutil.copytree(ROOT / name, folder / name)
    env = environment(redis_url=cluster.url, metrics_port=0, concurrency=1)
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    subprocess.run(["reknit", "example"], cwd=folder, env=env, check=True)
    for language, code in blocks(page, *RUNNERS):
        if "redis-cli" in code:
            code = f'redis-cli() {{ {program("redis-cli")} -p {cluster.server.port} "$@"; }}\n{code}'
        if "reknit worker &" in code:
            cluster.start_worker()
            code = code.replace("reknit worker &", "")
        subprocess.run([*RUNNERS[language], code], cwd=folder, env=env, check=True)
    if page.name == "README.md":
        eventually(lambda: cluster.causes("plan")[1:] == ["1"])


def test_the_model_pages_event_applies_to_its_schedule():
    schedule, event = (json.loads(code) for _, code in blocks(ROOT / "docs/model.md", "json"))
    outcome = reknit.recover(reknit.Schedule.model_validate(schedule), reknit.Event.model_validate(event))
    assert outcome.changes[0].after == reknit.Placement(60, "oven 2")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if heading:
            titles = re.findall(r"^#+ (.*)", (page.parent / (target or page.name)).read_text("utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_the_manual_names_every_metric(cluster):
    served = re.findall(r"^# TYPE (\w+)", cluster.start_worker().get("/metrics")[1], re.MULTILINE)
    assert set(served) == set(re.findall(r"`(reknit_\w+)", (ROOT / "docs/settings.md").read_text("utf-8")))
