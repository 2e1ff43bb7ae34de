"""Any input gives a schedule or a clear error, and what is past a limit is refused at once."""

import io
import json
import random
import struct
import tracemalloc
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

import reknit
from tests.support.builders import cloud_event, document, task
from tests.support.fuzzing import damaged, zipped
from tests.support.servers import ROOT

THEIRS = """\
Batch_ID;Op;Maschine;Planned start;End;Actual start;Actual end;Status;Operator;Qty;Cycle (s);Ready;Family;After
B1;10;M1/M2;04.05.2026 06:00;06:20;04.05.2026 06:05;06:30;done;Ann + Ben;10;1,5;04.05.2026;red;
B1;20;Oven;04.05.2026 06:30;07:10;04.05.2026 06:35;;running;Ann;;;;red;10
B2;10;M1;;;;;open;Ben/Cy;5;30;;white;
B2;10;M2;;;;;open;;5;40;;white;
"""
FURTHER = {
    "theirs.shifts.csv": "Days,Start,End\nMon-Fri,06:00,14:00\n",
    "theirs.holidays.csv": "From,To\n2026-08-03,2026-08-04\n",
    "theirs.setups.csv": "Minutes,red,white\nred,,20\nwhite,5,\n",
    "theirs.downtime.csv": "Machine,Start,Hours\nM1,2026-05-05 10:00,2\n",
}
SHAPES = {
    "wide.csv": "Job,Due,Saw,,Oven,\n,,Start,End,Start,End\nA,90,0,5,5,9\nB,70,5,9,,\n",
    "stages.csv": "Job,Qty (1000 pcs),Machine 1,Time 1 (s/pc),Machine 2,Time 2 (min/pc)\nA,2,M1/M2,5,M3,0.5\n",
    "people.csv": "Job,Lot,Step,Option,Type,Resource,Hours\n1,A,1,1,Machine,M,0.33\n2,A,1,2,Worker,Ann,0.17\n",
    "routings.csv": "Product,Step,Machine,Setup (min),Min/pc\nP,10,M1,5,1.5\nP,20,M2,5,2\nQ,10,M1,0,3\n",
    "routings.orders.csv": "Order,Product,Qty,Due,Status\nA,P,10,2026-05-04,open\nB,Q,5,2026-05-05,open\n",
}
PROJECT = """\
jobs (incl. supersource/sink ):  4
  - renewable                 :  1   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
  1      1     0       0
  2      1     8       2
  3      1     4       1
  4      1     0       0
RESOURCEAVAILABILITIES:
  R 1
   2
"""
EVENT = cloud_event("order.hot", at="2026-05-04 07:00", order={"id": 9, "due": 500}, activities=[task("h", 5, "7")])


def samples(folder):
    """Return the file to read, for each file to damage."""
    texts = {
        "theirs.csv": THEIRS,
        "project.sm": PROJECT,
        "event.json": json.dumps(EVENT, indent=1),
        **FURTHER,
        **SHAPES,
    }
    texts |= {path.name: path.read_text("utf-8") for path in (ROOT / "examples").glob("*.*")}
    texts |= {
        "flexible.txt": "2 2 1.5\n2 2 1 3 2 4 1 2 5\n1 1 1 2\n",
        "taillard.txt": "1 2\nTimes\n3 4\nMachines\n1 2\n",
    }
    texts["schedule.json"] = (ROOT / "tests/stored/schedule-5.json").read_text()
    for name, text in texts.items():
        (folder / name).write_text(text, "utf-8")
    (folder / "theirs.toml").write_text(reknit.import_schedule(folder / "theirs.csv").profile, "utf-8")
    for name in ("ours.csv", "book.xlsx"):
        reknit.export(reknit.read_schedule(folder / "schedule.json"), folder / name)
    return {p: p.with_name(f"{p.name.split('.')[0]}{p.suffix}") for p in sorted(folder.iterdir())}


def use(path):
    if path.name == "event.json":
        return reknit.recover(reknit.read_schedule(path.with_name("schedule.json")), reknit.read_event(path), cutoff=0)
    arguments = (path.with_suffix(".csv"), {"profile": path}) if path.suffix == ".toml" else (path,)
    schedule = reknit.import_schedule(*arguments).schedule
    return reknit.check(schedule), schedule.model_dump_json()


def fuzz(folder, seed, rounds):
    """Return how many of the damaged files were read all the same."""
    rng, read = random.Random(seed), 0
    for victim, path in samples(folder).items():
        use(path)
        whole = victim.read_bytes()
        for _ in range(rounds):
            victim.write_bytes(damaged(rng, whole))
            with suppress(reknit.InputError):
                use(path)
                read += 1
        victim.write_bytes(whole)
    return read


@pytest.mark.thorough
@pytest.mark.filterwarnings("ignore:The file is not UTF-8")
def test_a_damaged_file_gives_a_schedule_or_an_input_error(tmp_path):
    assert 50 < fuzz(tmp_path, seed=0, rounds=20) < 450


@pytest.fixture
def refused(tmp_path):
    def refused(content, name="big.txt"):
        """Return the message, having checked that it took little memory."""
        path = content if isinstance(content, Path) else tmp_path / name
        if path is not content:
            path.write_bytes(content)
        tracemalloc.start()
        with pytest.raises(reknit.InputError) as caught:
            reknit.import_schedule(path)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 100 * 2**20
        return str(caught.value)

    return refused


def test_a_huge_file_is_refused_unread(tmp_path, refused):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(3 * 2**30)
    assert "the file has 3,072 MiB, which is over the limit of 512 MiB" in refused(tmp_path / "huge.json")
    with pytest.raises(reknit.InputError, match="over the limit"):
        reknit.read_event(tmp_path / "huge.json")


@pytest.mark.parametrize(
    ("mebibytes", "message"),
    [(3072, "3,072 MiB, which is over the limit of 1,024 MiB"), (17, "17 MiB, over the limit")],
)
def test_a_workbook_that_would_unpack_to_too_much_is_refused_packed(refused, mebibytes, message):
    data = bytearray(zipped({"xl/sharedStrings.xml": "x"}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, mebibytes * 2**20)
    assert f"unpacked, the workbook has {message}" in refused(bytes(data))


def test_a_far_cell_costs_nothing(tmp_path, refused):
    reknit.export(reknit.Schedule.model_validate(document([task("A", 5, "M")])), tmp_path / "p.xlsx")
    with zipfile.ZipFile(io.BytesIO((tmp_path / "p.xlsx").read_bytes())) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    far = b'<row r="99999999999"><c r="XFD9"><v>1</v></c></row></sheetData>'
    members["xl/worksheets/sheet1.xml"] = members["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", far)
    assert "row 99999999999 has over 1,000 columns" in refused(zipped(members))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"a":' + b"[" * 1_000_000, "nested too deeply: the limit is 100 levels"),
        (b'{"a":' + b"[[]," * 99 + b"1" + b"]" * 99 + b"}", "nested too deeply"),
        (b'{"a":"[\\"' + b"[" * 500 + b'","b":' + b"[" * 99 + b"]" * 99 + b"}", "unknown key 'a'"),
        (b'{"a":[' + b"[]," * 10_000_000, "the JSON holds too much"),
        (b"machine,minutes" + b"\n" * 2_000_001, "over 2,000,000 lines"),
        (b"1 999999999\n0 5\n", "announces over 100,000 machines"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_limit_is_stated(refused, content, message):
    assert message in refused(content)
