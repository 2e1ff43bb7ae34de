"""The columns whose words make them candidates for a plan's fields."""

from collections import defaultdict
from collections.abc import Set

from reknit._files.tables.fields import has_a_machine
from reknit._files.tables.finding import vocabulary
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.roles import GUESS, HINT, WEAK
from reknit._files.tables.finding.wording import UNKNOWN, wording
from reknit._files.tables.sheets.grids import plain

Candidates = dict[str, dict[int, int]]
"""For each field, the strength of each column."""


def candidates_among(
    header: Header, free: list[int], given: Set[str], chosen: Set[str], has_usual: bool, keeps_work: bool
) -> Candidates:
    """Fields that are `given` have their columns already. The `chosen` ones are the user's, who may do without one."""
    candidates = _by_roles(header, free, {*given, *chosen})
    if not keeps_work and not {*candidates, *given} & {"cycle_time", "rate"}:
        candidates.pop("quantity", None)
    candidates = {field: found for field, found in candidates.items() if found}
    _make_do(header, candidates, {*given, *chosen, *candidates}, has_usual)
    return candidates


def _by_roles(header: Header, free: list[int], closed: set[str]) -> Candidates:
    candidates: defaultdict[str, dict[int, int]] = defaultdict(dict)
    for column in free:
        if (role := header.role(column)) and role.field not in closed:
            candidates[role.field][column] = role.strength
    steps = candidates.get("step", {})
    ordens = [column for column in steps if plain(header.titles[column]) == "op"]  # ordem de produção
    if len(steps) > len(ordens) == 1 and "order" not in {*closed, *candidates}:
        candidates["order"][ordens[0]] = steps.pop(ordens[0])
    if not has_a_machine({*closed, *candidates}):  # a process plant's machines are its units
        units = (column for column in free if wording(header.titles[column]).words[:1] == ("unit",))
        for column in (column for column in units if header.meanings(column) <= {"piece", "id", "name"}):
            candidates["machine"][column] = WEAK
            candidates.get("quantity", {}).pop(column, None)
    if not has_a_machine({*closed, *candidates}):
        for column in (column for column in free if header.has_a_word(column, vocabulary.VESSELS)):
            if header.meanings(column) <= {UNKNOWN, "id", "number", "name"} and header.meanings(column):
                candidates["machine"][column] = GUESS
    return candidates


def _make_do(header: Header, candidates: Candidates, known: set[str], has_usual: bool) -> None:
    """Earliest times, or what was done, are the plan if there is no other. Without a quantity a cycle is all."""
    stand_ins = []
    if max(candidates.get("end", {0: HINT}).values()) == GUESS and not has_usual:
        releases = candidates.get("release", {})
        stand_ins += [("release", "start")] if all("start" in header.meanings(c) for c in releases) else []
    if not known & {"duration", "cycle_time", "rate"} and not {"start", "end"} <= known:
        stand_ins += [("actual_start", "start"), ("actual_end", "end")]
        dues = candidates.get("due", {})  # as in `Finish by`
        stand_ins += (
            [("due", "end")] if "start" in known and all({"end", "complete"} & header.meanings(c) for c in dues) else []
        )
    if "quantity" not in known and not {"start", "end"} <= known:
        stand_ins.append(("cycle_time", "duration"))
    for field, needed in stand_ins:
        if field in candidates and needed not in known and needed not in candidates:
            candidates[needed] = candidates.pop(field)
