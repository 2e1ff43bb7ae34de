"""The reference says what the code does, and the manual names nothing that does not exist."""

import inspect
import re
from typing import Literal, get_args, get_origin

import pytest
from pydantic import SecretStr

import reknit
from reknit._internal import DATA_MODELS, Objective, Reason
from reknit._model.event import EventData
from reknit_worker._cli.event_flags import _KINDS
from reknit_worker._cli.main import SECTIONS, main
from reknit_worker._cli.schedules import schedule
from reknit_worker._config.settings import Settings
from tests.support.manual import IS_UPDATING, PAGES, blocks
from tests.support.servers import ROOT

REFERENCE = ROOT / "docs/reference"
COMMANDS = {name: main.get_command(None, name) for name in main.commands}
COMMANDS |= {f"schedule {name}": command for name, command in schedule.commands.items()}
SOURCES = ("*.py", *(f"{top}/**/*" for top in ("engine", "worker", "tests", "benchmarks", "deploy", "config")))
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def flags_of(*commands):
    return {flag for c in commands for p in c.params for flag in (*p.opts, *p.secondary_opts)} | {"--help"}


def code(names):
    return ", ".join(f"`{name}`" for name in names)


def settings_table(names):
    yield "Setting", "Default", "Meaning"
    for name in names:
        field = Settings.model_fields[name]
        default = field.default.get_secret_value() if isinstance(field.default, SecretStr) else field.default
        choices = f" It is one of {code(get_args(field.annotation))}." * (get_origin(field.annotation) is Literal)
        mark = " †" * (f"--{name.replace('_', '-')}" not in flags_of(*COMMANDS.values()))
        yield (
            f"`{name}`{mark}",
            "" if default in (None, {}) else f"`{str(default).lower()}`",
            field.description + choices,
        )


def event_flags_table():
    yield "Flag", "Meaning", "Goes with", "Event"
    for name, kind in _KINDS.items():
        flag = " ".join(filter(None, (f"--{name}", kind.metavar)))
        about = re.sub(r"--\w+", r"`\g<0>`", kind.about)
        yield f"`{flag}`", about, code(f"--{detail}" for detail in kind.details), f"`{kind.type}`"


GENERATED = {
    "repair settings": settings_table(reknit.Options.model_fields),
    "service settings": settings_table(n for n in Settings.model_fields if n not in reknit.Options.model_fields),
    "commands": [
        ("Command", "What it does"),
        *((f"`reknit {n}`", about) for s in SECTIONS.values() for n, _, about in s),
    ],
    "schedule commands": [
        ("Command", "What it does"),
        *((f"`reknit schedule {name}`", c.get_short_help_str(200)) for name, c in schedule.commands.items()),
    ],
    "event flags": event_flags_table(),
}


@pytest.mark.parametrize("name", GENERATED)
def test_a_generated_table_is_up_to_date(name):
    header, *rows = GENERATED[name]
    table = "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))
    marked = re.compile(rf"(<!-- generated: {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    (page,) = (page for page in PAGES if marked.search(page.read_text("utf-8")))
    current = marked.sub(lambda found: f"{found[1]}\n{table}\n{found[2]}", page.read_text("utf-8"))
    if IS_UPDATING:
        page.write_text(current, "utf-8")
    assert page.read_text("utf-8") == current, "run this test with UPDATE_MANUAL=1"


def rows_under(page, heading):
    """The cells of a section's tables, without the headers."""
    section = re.search(rf"^## {heading}\n(.*?)(?=^## |\Z)", (ROOT / "docs" / page).read_text("utf-8"), re.M | re.S)
    return [line.split("|")[1:-1] for line in section[1].splitlines() if re.match(r"\| \**`", line)]


def fields_in(*cells):
    """Each name, and whether it is in bold."""
    return {name: bool(bold) for cell in cells for bold, name in re.findall(r"(\*\*)?`([\w.]+)`", cell)}


def first_column(page, heading):
    return fields_in(*(row[0] for row in rows_under(page, heading)))


@pytest.mark.parametrize(
    "name", ["Schedule", "Resource", "Downtime", "Setup", "Activity", "Need", "Order", "Constraint", "Calendar"]
)
def test_the_fields_of_a_schedule_are_listed_with_the_required_ones_in_bold(name):
    fields = getattr(reknit, name).model_fields
    assert first_column("reference/schedules.md", name) == {key: field.is_required() for key, field in fields.items()}


def test_the_events_are_listed_with_their_fields():
    common = EventData.model_fields
    assert set(first_column("reference/events.md", "Fields of every event")) == set(common)
    assert {row[0].strip(" `"): fields_in(row[1]) for row in rows_under("reference/events.md", "Types")} == {
        kind: {name: field.is_required() for name, field in model.model_fields.items() if name not in common}
        for kind, model in DATA_MODELS.items()
    }


@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("Outcome", reknit.Outcome.model_fields),
        ("Distance", reknit.Distance.model_fields),
        ("Causes", get_args(reknit.Cause.__annotations__["kind"])),
        ("Parked work", get_args(Reason)),
        ("How repairs are ranked", get_args(Objective)),
    ],
)
def test_an_outcomes_parts_are_listed(heading, names):
    assert set(first_column("reference/outcomes.md", heading)) == set(names)


@pytest.mark.parametrize("name", ["Figures", "Totals", "OrderFigures", "ResourceFigures", "Comparison"])
def test_the_figures_are_listed(name):
    heading = name.removesuffix("Figures") or name
    assert set(first_column("reference/figures.md", heading)) == set(getattr(reknit, name).__annotations__)


def test_the_public_names_are_listed_with_their_parameters():
    calls = dict(
        re.fullmatch(r" `(\w+)\((.*)\)` ", row[0]).groups() for row in rows_under("reference/python.md", "Functions")
    )
    assert {*calls, *first_column("reference/python.md", "Classes")} == set(reknit.__all__)
    for name, shown in calls.items():
        assert re.fullmatch(shown.replace("...", ".*"), ", ".join(inspect.signature(getattr(reknit, name)).parameters))


def test_the_alerts_are_listed():
    rules = re.findall(r"alert: (\w+)", (ROOT / "deploy/prometheus/alerts.yml").read_text())
    assert set(first_column("how-to/monitor.md", "Load the alerts")) == set(rules)


def test_the_tutorials_table_is_the_one_that_the_readme_uses():
    (table,) = (block for block in blocks(ROOT / "docs/tutorial.md") if block.title)
    assert table.text == (ROOT / "examples" / table.title).read_text()


@each_page
def test_links_lead_to_files_and_headings_that_exist(page):
    """As plain files, that is. `make docs` checks the site."""
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if heading:
            titles = re.findall(r"^#+ (.*)", (page.parent / (target or page.name)).read_text("utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


@each_page
def test_the_commands_flags_and_files_in_running_text_exist(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    sources = [f"/{path.relative_to(ROOT)}" for pattern in SOURCES for path in ROOT.glob(pattern)]
    for span in (" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose)):
        flags = set(re.findall(r"(?<!\S)--[a-z-]+", span))
        if command := re.match(r"reknit (schedule \w+|\w[\w-]*)", span):
            assert flags <= flags_of(COMMANDS[command[1]]), span
        elif benchmark := re.match(r"python -m benchmarks\.(\w+)", span):
            files = (*ROOT.glob(f"benchmarks/{benchmark[1]}.py"), *ROOT.glob(f"benchmarks/{benchmark[1]}/*.py"))
            text = "".join(path.read_text() for path in files)
            assert text, span
            assert all(f'{flag[2:]}"' in text for flag in flags), span
        elif target := re.fullmatch(r"make (\w+)", span):
            assert f"\n{target[1]}:" in (ROOT / "Makefile").read_text(), span
        elif re.fullmatch(r"[\w/]+\.(py|pxd|lua|js)|(_\w+|tests|deploy|config)/[\w/.]+", span):
            assert any(source.endswith(f"/{span}") for source in sources), span
        elif span.startswith("--") and page.stem != "benchmarks":
            assert flags <= flags_of(*COMMANDS.values()), span


def test_the_commands_that_install_are_run_by_a_script():
    scripts = " ".join((ROOT / name).read_text() for name in ("tests/installs.sh", ".ci/run"))
    lines = [line for page in PAGES for b in blocks(page) if b.language == "console" for line in b.text.splitlines()]
    assert len(lines) > 5
    assert [line for line in lines if line.partition("  #")[0].strip() not in scripts] == []
