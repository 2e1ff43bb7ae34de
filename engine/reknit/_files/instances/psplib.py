"""The `.sm` format of Rainer Kolisch and Arno Sprecher's PSPLIB: a project in titled blocks."""

import re

from reknit._files.instances import project_blocks
from reknit._files.instances.lines import Cursor, Line, content_lines
from reknit._files.instances.project_blocks import Shape
from reknit._files.instances.projects import project_document
from reknit._files.plain import Document

_SIGNATURE = re.compile(
    r"(?:^|\r)[^\S\r\n]*(?:file\s+with\s+basedata\s*:|jobs\s*\(incl\.\s*supersource|jobnr\.\s+#modes)",
    re.IGNORECASE | re.MULTILINE,
)
_SIGNATURE_WITHIN = 10_000
_RULE = re.compile(r"[*-]+")
_INFORMATION, _PRECEDENCES = "PROJECT INFORMATION", "PRECEDENCE RELATIONS"


def is_instance(text: str) -> bool:
    return _SIGNATURE.search(text, 0, _SIGNATURE_WITHIN) is not None


def schedule_document(text: str, name: str, notes: list[str]) -> Document:
    cursor = Cursor([line for line in content_lines(text) if not _RULE.fullmatch(line.text)])
    shape = _shape(cursor)
    release = _release(cursor, shape, notes) if _is_title(cursor.peek(), _INFORMATION) else 0
    _begin_block(cursor, _PRECEDENCES)
    links = project_blocks.read_links(cursor, shape, with_lags=False)
    _check_resource_titles(_begin_block(cursor, "REQUESTS/DURATIONS"), shape)
    jobs = project_blocks.read_jobs(cursor, shape)
    _check_resource_titles(_begin_block(cursor, "RESOURCEAVAILABILITIES"), shape)
    capacities = project_blocks.read_capacities(cursor, shape, jobs, notes)
    project_blocks.expect_end(cursor, text, notes)
    return project_document(name, jobs, links, capacities, notes, release)


def _shape(cursor: Cursor) -> Shape:
    """Read the `label : count` lines above the first block."""
    counts: dict[str, tuple[Line, int]] = {}
    while not any(_is_title(cursor.peek(), title) for title in (_INFORMATION, _PRECEDENCES)):
        line = cursor.take(f"the block {_PRECEDENCES}")
        label, _, value = line.text.partition(":")
        if known := re.match("projects|jobs|renewable|nonrenewable|doubly", _letters(label)):
            if known[0] in counts:
                line.refuse(f"line {counts[known[0]][0].number} gives this count already")
            (count,) = Line(line.number, value.rstrip("RNDrnd")).exactly(1, "one count after a colon")
            counts[known[0]] = line, count
    if missing := [label for label in ("jobs", "renewable") if label not in counts]:
        cursor.take(_PRECEDENCES).refuse(f"the header above lacks the count {missing[0]!r}")
    for label, most, kind in (("projects", 1, "several projects"), ("doubly", 0, "doubly constrained resources")):
        if label in counts and counts[label][1] > most:
            counts[label][0].refuse(f"{kind} are not supported")
    header, jobs = counts["jobs"]
    if jobs < 2:
        header.refuse("the count of jobs includes the dummy source and sink, so it is at least 2")
    nonrenewable = counts["nonrenewable"][1] if "nonrenewable" in counts else 0
    return Shape(header, range(1, jobs + 1), counts["renewable"][1], nonrenewable)


def _release(cursor: Cursor, shape: Shape, notes: list[str]) -> int:
    _begin_block(cursor, _INFORMATION)
    line = cursor.take("the project's dates")
    wanted = "the project's number, jobs, release date, due date, tardiness cost and MPM time"
    _, jobs, release, due, cost, _ = line.exactly(6, wanted)
    # Files that PSPLIB did not make sometimes count the dummies here too.
    if jobs not in (len(shape.numbers) - 2, len(shape.numbers)):
        line.refuse(f"the project has {jobs} jobs and two dummies, but {shape.announcement}")
    if cost:
        notes.append(f"The project's due date ({due}) and tardiness cost were left out: a plan ends as soon as it can.")
    return release


def _begin_block(cursor: Cursor, title: str) -> Line | None:
    """Pass a block's title, and return the titles of its columns if it has any."""
    line = cursor.take(f"the block {title}")
    if not _is_title(line, title):
        surplus = "; are there more rows than the header announces?" if line.text[0].isdigit() else ""
        line.refuse(f"expected the block {title}, found {' '.join(line.text.split())[:40]!r}{surplus}")
    columns = cursor.peek()
    return cursor.take("columns") if columns and re.match(r"pronr|jobnr|[rnd]\s*\d", columns.text.lower()) else None


def _check_resource_titles(columns: Line | None, shape: Shape) -> None:
    """Demands and capacities are read by position, so titles in another order would be misread."""
    if columns is None:
        return
    found = ["".join(title) for title in re.findall(r"\b([RND])\s*(\d+)", columns.text.upper())]
    usual = (f"R{k + 1}" if k < shape.renewable else f"N{k + 1 - shape.renewable}" for k in range(len(found)))
    if len(found) != shape.resources or found != list(usual):
        columns.refuse(
            f"expected columns for {shape.renewable} renewable and {shape.nonrenewable} non-renewable resources,"
            f" in order, found {' '.join(found)[:60]!r}"
        )


def _is_title(line: Line | None, title: str) -> bool:
    return line is not None and _letters(line.text) == _letters(title)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())
