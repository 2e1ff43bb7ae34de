"""The `.sch` format of Christoph Schwindt's ProGen/max: a project with minimum and maximum time lags."""

import re
from itertools import islice

from reknit._files.instances import project_blocks
from reknit._files.instances.lines import Cursor, Line, content_lines
from reknit._files.instances.projects import project_document
from reknit._files.plain import Document

_NUMBERS = re.compile(r"\d+(\s+\d+)+")
_WITH_LAGS = re.compile(r"\d+(\s+\d+){3,}\s*\[")


def is_instance(text: str) -> bool:
    """No job shop has brackets. Nor has one four numbers in its header, and then no job or one of 0 steps."""
    lines = _from_the_header(list(islice(content_lines(text), 4)))
    if not lines:
        return False
    header, *rows = (line.text for line in lines)
    return any(map(_WITH_LAGS.match, [header, *rows])) or (
        len(header.split()) == 4 and (not rows or rows[0].split()[0] == "0")
    )


def schedule_document(text: str, name: str, notes: list[str]) -> Document:
    cursor = Cursor(_from_the_header(list(content_lines(text))))
    shape = _shape(cursor.take("a header"))
    links = project_blocks.read_links(cursor, shape, with_lags=True)
    jobs = project_blocks.read_jobs(cursor, shape)
    capacities = project_blocks.read_capacities(cursor, shape, jobs, notes)
    project_blocks.expect_end(cursor, text, notes)
    return project_document(name, jobs, links, capacities, notes)


def _from_the_header(lines: list[Line]) -> list[Line]:
    """One line of title may come first, as in a job shop."""
    starts = (k for k, line in enumerate(lines[:2]) if _NUMBERS.fullmatch(line.text) or _WITH_LAGS.match(line.text))
    return lines[next(starts, len(lines)) :]


def _shape(header: Line) -> project_blocks.Shape:
    expected = "expected a header of four counts: activities, renewable, non-renewable and doubly constrained resources"
    counts = [] if "[" in header.text else header.integers()
    if len(counts) != 4:
        kind = {2: "storage resources", 5: "resource costs in place of capacities"}.get(len(counts))
        header.refuse(f"{expected}; {len(counts)} numbers mean {kind}, which are not supported" if kind else expected)
    activities, renewable, nonrenewable, doubly_constrained = counts
    if doubly_constrained:
        header.refuse("doubly constrained resources are not supported")
    return project_blocks.Shape(header, range(activities + 2), renewable, nonrenewable)
