"""Work that has no place whichever route a choice takes."""

from collections.abc import Iterator

from reknit._problem import time_points as points
from reknit._problem.problem import Problem


def dead_ends(problem: Problem, members: list[int]) -> Iterator[tuple[int, list[int]]]:
    """Yield each choice among the members that has doomed work on every route, with the work that then follows."""
    routes, choices = problem.routes, problem.routes.choices
    doomed = (a for a in members if problem.doomed[a])
    for c in sorted({choices.choice[o] for a in doomed for o in choices.routes_with(a)}):
        if routes.is_open[c] and not routes.optional[choices.size + c]:
            lost = set.intersection(*(_lost_on(problem, o) for o in routes.allowed_in(c)))
            if waiting := sorted(a for a in lost if problem.is_live(a) and not routes.optional[a]):
                yield c, waiting


def _lost_on(problem: Problem, o: int) -> set[int]:
    """Return the doomed work that is surely in use on a route, and what needs it."""
    routes, choices = problem.routes, problem.routes.choices

    def is_sure(a: int) -> bool:
        deciding = {c for own in choices.routes_with(a) if routes.is_open[c := choices.choice[own]]}
        return not routes.optional[a] or (deciding == {choices.choice[o]} and choices.has(o, a))

    found = [a for a in choices.activities_of(o) if problem.doomed[a] and not routes.ruled_out[a] and is_sure(a)]
    seen = set(found)
    for a in found:
        fresh = {b for _, head, _ in problem.outgoing.of(a) if is_sure(b := points.activity(head))} - seen
        seen |= fresh
        found += fresh
    return seen
