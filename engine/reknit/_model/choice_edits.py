"""Keeping choices valid while work comes and goes, and taking the route that some work is on."""

from collections import defaultdict
from collections.abc import Mapping, Set

from reknit._model.choices import Choice, Route, left_out_by, lies_within, named_by, route_taken


def with_later_runs(choices: list[Choice], later: Mapping[str, list[str]]) -> list[Choice]:
    """Put the `later` runs of an activity into every option that names it."""

    def extended(route: Route) -> Route:
        runs = [run for name in route.activities for run in later.get(name, ()) if run not in route.activities]
        return route.model_copy(update={"activities": [*route.activities, *dict.fromkeys(runs)]}) if runs else route

    return [_with_options(choice, list(map(extended, choice.options))) for choice in choices] if later else choices


def pruned(choices: list[Choice], gone: Set[str]) -> list[Choice]:
    """An option goes with its last activity, or it would become a way to skip the work. So does a choice."""
    kept, touched = list[Choice](), list[Choice]()
    for choice in choices if gone else ():
        options = [own for route in choice.options if (own := _thinned(route, gone)) is not None]
        if any(route.activities for route in options):
            kept.append(_with_options(choice, options))
            touched += [] if kept[-1] is choice else kept[-1:]
    doubles = _doubles(touched, kept) if touched else set()
    return [choice for choice in kept if choice.id not in doubles] if gone else choices


def route_with(choice: Choice, wanted: Set[str], dear: Set[str] = frozenset()) -> Route | None:
    """Return an option that has all the wanted work which the choice names.

    Of several, that is the one which keeps the most `dear` work, then the nearest to the chosen, then the cheapest.
    """
    needed, taken = named_by(choice) & wanted, route_taken(choice)
    now = set(taken.activities if taken else ())

    def rank(route: Route) -> tuple[int, bool, int, int]:
        change = len(now.symmetric_difference(route.activities)) if taken else 0
        return -sum(name in dear for name in route.activities), route is not taken, change, route.cost

    return min((route for route in choice.options if needed.issubset(route.activities)), key=rank, default=None)


def taking(choice: Choice, route: Route) -> Choice:
    return choice if choice.chosen == route.id else choice.model_copy(update={"chosen": route.id})


def routes_of(choices: list[Choice]) -> dict[str, str]:
    return {choice.id: choice.chosen for choice in choices if choice.chosen is not None}


def still_offered(routes: Mapping[str, str], choices: list[Choice]) -> dict[str, str]:
    """Leave out the choices and the options that have gone."""
    named = (choice for choice in choices if choice.id in routes) if routes else ()
    return {own.id: routes[own.id] for own in named if any(route.id == routes[own.id] for route in own.options)}


def _thinned(route: Route, gone: Set[str]) -> Route | None:
    if gone.isdisjoint(route.activities):
        return route
    left = [name for name in route.activities if name not in gone]
    return route.model_copy(update={"activities": left}) if left else None


def _with_options(choice: Choice, options: list[Route]) -> Choice:
    """Return the same model if nothing differs, since versions are compared by identity."""
    if options == choice.options:
        return choice
    chosen = choice.chosen if any(route.id == choice.chosen for route in options) else None
    return choice.model_copy(update={"options": options, "chosen": chosen})


def _doubles(touched: list[Choice], choices: list[Choice]) -> set[str]:
    """An inner and an outer choice may be left deciding the very same thing, which is a circle. One of them stays."""
    alike = defaultdict[frozenset[str], list[Choice]](list)
    suspects = {frozenset(named_by(choice)) for choice in touched if lies_within(choice, choice)}
    for choice in choices if suspects else ():
        if (names := frozenset(named_by(choice))) in suspects and lies_within(choice, choice):
            alike[names].append(choice)
    ranked = (sorted(own, key=lambda c: (bool(left_out_by(c)), len(c.options), c.id)) for own in alike.values())
    return {choice.id for own in ranked for choice in own[:-1]}
