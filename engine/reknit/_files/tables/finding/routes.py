"""The columns of routes and of costs. A plain `Routing` is usually a number, and a plain `Cost` is money."""

import re
from collections import defaultdict
from collections.abc import Set

from reknit._files.notes import Caution
from reknit._files.tables.applying.plan.machines import are_siblings
from reknit._files.tables.finding import vocabulary
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.matching import Columns
from reknit._files.tables.finding.questions import flag
from reknit._files.tables.finding.vessels import names_a_vessel
from reknit._files.tables.finding.wording import unit_in
from reknit._files.tables.spelling.cells import is_a_flag, loosely
from reknit._files.tables.spelling.routes import routes_in
from reknit._files.tables.spelling.words import lettered, spellings

_ROUTES = f"{vocabulary.ROUTINGS} {vocabulary.ROUTES}"
_OTHER = f"{vocabulary.OPTIONS} {vocabulary.OTHER}"
_ENDINGS = tuple(word for word in spellings(_ROUTES) if len(word) > 4)
_MONEY = re.compile(r"[$€£¥₹₩₽]|\b(eur|usd|gbp|chf|cny|rmb|jpy|pln|czk|kč|zł|руб)\b|元|円", re.IGNORECASE)
_MOST_COMPARED = 50


class FoundRoutes:
    """It adds to the `columns`, and says so in `notes`. `known` are the routes of the schedule, in a sync."""

    def __init__(self, columns: Columns, known: Set[str], notes: list[str]) -> None:
        self._columns, self._header, self._notes = columns, columns.header, notes
        self._known = set(map(loosely, known))
        priced = [column for column in columns.free() if _names_a_cost(self._header, column)]
        of_routes = [column for column in priced if _names_a_route(self._header, column)]
        if self._is_open("route") and columns.owner():
            self._find_the_route(priced, bool(of_routes))
        if "route" in columns.of:
            self._add("route_cost", of_routes)
            self._add("choice", [column for column in columns.free() if self._names_the_choice(column)])
        self._find_the_machine_cost([c for c in priced if c not in of_routes and names_a_vessel(self._header, c)])
        for field in ("route_cost", "machine_cost"):
            self._doubt_money(field)

    def _is_open(self, field: str) -> bool:
        return field not in self._columns.of and field not in self._columns.chosen

    def _add(self, field: str, columns: list[int]) -> None:
        if self._is_open(field) and len(columns) == 1:
            self._columns.of[field] = columns
            self._columns.optional += [field] if field != "choice" else []
        elif self._is_open(field) and columns:
            self._columns.undecided[field] = columns

    def _find_the_route(self, priced: list[int], has_costs: bool) -> None:
        """A column that was taken for a step's other machines stays so, unless its cells show routes."""
        header, columns = self._header, self._columns
        taken = [c for f in ("alternatives", "option") if f not in columns.chosen for c in columns.of.get(f, ())]
        for column in (c for c in (*taken, *columns.free()) if c not in priced and _names_a_route(header, c)):
            labels = _Labels(columns, column)
            is_named = "alternative" in header.meanings(column) or header.has_a_word(column, _OTHER)
            known = self._known.intersection(map(loosely, header.distinct(column)))
            is_known = any(is_named or not label.isdigit() for label in known)
            is_an_option = [column] == columns.of.get("option") and labels.have_the_same_steps() and not has_costs
            if not is_an_option and (is_known or (is_named and labels.are_routes())):
                columns.of = {field: own for field, own in columns.of.items() if own != [column]} | {"route": [column]}
                return
            if labels.are_routes():
                label = header.labels[column]
                advice = f"If an order takes only one of them, use {flag('route', label)}"
                self._notes.append(Caution(f"{label!r} differs within an order, but was not read as routes. {advice}."))

    def _names_the_choice(self, column: int) -> bool:
        header, route = self._header, self._columns.of["route"][0]
        if not header.has_a_word(column, vocabulary.CHOICES) or _are_flags(header, column):
            return False
        return all(routes_in(label, ()) for name, label in header.combinations(column, route) if name)

    def _find_the_machine_cost(self, columns: list[int]) -> None:
        """Only a list of machines, or a penalty in a unit of time, is surely no rate of money."""
        header = self._header

        def is_evident(column: int) -> bool:
            is_a_time = unit_in(header.titles[column]) and header.meanings(column).isdisjoint(("per", "other"))
            is_a_time = is_a_time and header.has_a_word(column, vocabulary.PENALTIES)
            return bool(is_a_time) or any("[" in text for text in header.first(column))

        self._add("machine_cost", list(filter(is_evident, columns)))
        for column in columns if self._is_open("machine_cost") else ():
            label = header.labels[column]
            self._notes.append(f"If {label!r} should steer the choice of machines, use {flag('machine_cost', label)}.")

    def _doubt_money(self, field: str) -> None:
        for column in self._columns.of.get(field, ()):
            title = self._header.titles[column]
            if unit_in(title) is None or _MONEY.search(title):
                said = f"{self._header.labels[column]!r} was read as a time, in the unit of the durations"
                advice = "A cost weighs as much as shifting work by that time. For money, put a `factor` in a profile"
                self._notes.append(Caution(f"{said}. {advice}."))


class _Labels:
    """What a column's cells show within each order."""

    def __init__(self, columns: Columns, column: int) -> None:
        self._header, self._found, self._column = columns.header, columns.of, column
        header, nothing = self._header, [""] * len(self._header.cells(column))
        steps, starts = (
            next((header.cells(self._found[field][-1]) for field in fields if field in self._found), nothing)
            for fields in (("step", "activity", "name"), ("start", "end"))
        )
        owners = zip(*map(header.cells, columns.owner() or ()), strict=True)
        self._steps = defaultdict[object, defaultdict[str, set[str]]](lambda: defaultdict(set))
        self._planned, owner = defaultdict[object, set[str]](set), None
        texts = header.distinct(column)
        routes = {text: routes_in(text, texts) for text in (*texts, "")}
        for own, text, step, start in zip(owners, header.cells(column), steps, starts, strict=True):
            owner = own if any(own) else owner
            for route in routes[text] or ("",):
                self._steps[owner][loosely(route)].add(step)
            if start and len(routes[text]) == 1:
                self._planned[owner].add(loosely(text))

    def are_routes(self) -> bool:
        """Some order has rivals. Where most have several that are planned, they are parts or remarks."""
        rivals = [owner for owner, own in self._steps.items() if len(own.keys() - {""}) > 1 or _repeats_a_step(own)]
        twice = sum(len(self._planned[owner]) > 1 for owner in rivals)
        return 2 * twice < len(rivals) and not _are_flags(self._header, self._column) and not self._are_machines()

    def have_the_same_steps(self) -> bool:
        return all(len({frozenset(s) for route, s in own.items() if route}) < 2 for own in self._steps.values())

    def _are_machines(self) -> bool:
        """A row's other machine is not its own. A route may well be called after its machine."""
        header, own = self._header, self._found.get("machine", [])[:1]
        if not own or any(a and loosely(a) == loosely(b) for a, b in header.combinations(self._column, *own)):
            return False
        machines = sorted(header.distinct(own[0]))
        names = {part.strip() for text in header.first(self._column) for part in re.split(r"[;,/|]", text)}
        return all(
            name in machines or any(are_siblings([name, other]) for other in machines[:_MOST_COMPARED])
            for name in names
        )


def _repeats_a_step(steps: dict[str, set[str]]) -> bool:
    common = steps.get("", set()) - {""}
    return any(route and not common.isdisjoint(own) for route, own in steps.items())


def _are_flags(header: Header, column: int) -> bool:
    texts = header.distinct(column)
    return bool(texts) and all(is_a_flag(text) and not text.isdigit() for text in texts)


def _names_a_route(header: Header, column: int) -> bool:
    """The word may also be a part of another, as in `Alternativroute` or `Routenkosten`."""
    words = re.findall(r"[^\W\d_]+", lettered(header.titles[column][:100]))
    parts = (re.sub(r"[ns]?kosten$", "", word) for word in words)
    return header.has_a_word(column, _ROUTES) or any(part.endswith(_ENDINGS) for part in parts)


def _names_a_cost(header: Header, column: int) -> bool:
    is_named = header.has_a_word(column, f"{vocabulary.COSTS} {vocabulary.PENALTIES}")
    is_an_account = header.has_a_word(column, "center centre centro code type")
    return (is_named or "kosten " in f"{header.titles[column].lower()} ") and not is_an_account
