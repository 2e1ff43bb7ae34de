"""Which routes a repair may take."""

from reknit._problem import time_points as points
from reknit._problem.choices import Choices
from reknit._problem.plant import Plant
from reknit._support.arrays import Ints, copied, ints
from reknit._support.constants import NONE
from reknit._support.errors import InputError


class Routes:
    """A choice `is_open` if several of its routes are `allowed`. Every board begins with the routes in `start`.

    A part is `ruled_out` if no allowed route has it, and `optional` if some have it and some do not.
    `was_spare` is what an activity's rerouting is counted against; it is NONE for work that had no route to keep.
    """

    def __init__(self, plant: Plant, started: Ints, pin_kind: Ints, earlier: Choices | None, keeps: bool) -> None:
        """`earlier` are the choices from before the event. If it `keeps` the routes, just undecided ones are open."""
        self.plant, self.choices = plant, plant.choices
        parts = self.choices.size + self.choices.count
        self.start, self.is_open = copied(self.choices.chosen), ints(self.choices.count)
        self.optional = self.ruled_out = self.vetoes = self.was_spare = ints(parts)
        self.any_open = False
        if self.choices.count > 0:
            self.optional, self.ruled_out = ints(parts), ints(parts)
            self.allowed = ints(len(self.choices.choice), 1)
            self._restrict(started, pin_kind, keeps)
            self._classify()
            self._recall(earlier or self.choices)
            self.choose_around(ints(self.choices.size))
            self._take_the_cheaper_twins()

    def implies(self, a: int, b: int) -> bool:
        """Tell whether `b` is in use whenever `a` is."""
        if not self.optional[b]:
            return True
        for k in range(self.choices.entries.first[b], self.choices.entries.first[b + 1]):
            c = self.choices.choice[self.choices.route[self.choices.entries.items[k]]]
            if self.is_open[c] and not self._goes_with(c, a, b):
                return False
        return True

    def keep(self, a: int) -> None:
        """Allow only the routes that have the activity."""
        for o in self.choices.routes_with(a):
            self._keep_within(self.choices.choice[o], a)

    def choose_around(self, doomed: Ints) -> None:
        """Begin with the quickest route where none is chosen, and with another where the chosen one has doomed work."""
        if self.choices.count == 0:
            return
        choices = self.choices
        unsettled = [c for c in range(choices.count) if self.start[c] == NONE or self._is_barred(self.start[c], doomed)]
        for _, c in sorted([(choices.parts_in(c), c) for c in unsettled]):
            self.start[c] = min([(self._demerits(o, doomed), o) for o in self.allowed_in(c)])[1]
        self.vetoes = choices.vetoes_under(self.start)

    def allowed_in(self, c: int) -> list[int]:
        return [o for o in range(self.choices.first[c], self.choices.first[c + 1]) if self.allowed[o]]

    def within_reach(self, wanted: dict[str, str]) -> Ints:
        """Return the routes of `start`, but for those options, by their choices' ids, that are allowed."""
        chosen, models = copied(self.start), self.choices.models
        for c in range(self.choices.count if wanted else 0):
            for o in self.allowed_in(c):
                if models[c].options[o - self.choices.first[c]].id == wanted.get(models[c].id):
                    chosen[c] = o
        return chosen

    def aim_at(self, chosen: "Ints | None", doomed: Ints) -> None:
        """Count rerouting against those routes, and begin with them. With None, no route is nearer than another."""
        if self.any_open and chosen is None:
            self.was_spare = ints(self.choices.size, NONE)
        elif self.any_open and chosen is not None:
            self.was_spare, vetoes = copied(self.was_spare), self.choices.vetoes_under(chosen)
            for a in range(self.choices.size):
                if self.was_spare[a] != NONE and (vetoes[a] > 0) != (self.choices.spare[a] != 0):
                    self.was_spare[a] = vetoes[a] > 0
            self.start = copied(chosen)
            self.choose_around(doomed)

    def recall(self) -> None:
        """Undo `aim_at`, as far as rerouting is counted."""
        if self.any_open:
            self.was_spare = self._truly_spare

    def _goes_with(self, c: int, a: int, b: int) -> bool:
        is_named = False
        for k in range(self.choices.entries.first[a], self.choices.entries.first[a + 1]):
            o = self.choices.route[self.choices.entries.items[k]]
            if self.choices.choice[o] == c and self.allowed[o]:
                if not self.choices.has(o, b):
                    return False
                is_named = True
        return is_named

    def _is_barred(self, o: int, doomed: Ints) -> bool:
        for e in range(self.choices.since[o], self.choices.since[o + 1]):
            a = self.choices.part[e]
            if a < self.choices.size and doomed[a] and not self.ruled_out[a]:
                return True
        return not self.allowed[o]

    def _demerits(self, o: int, doomed: Ints) -> tuple[int, bool, int, int]:
        """The choices within the route have been made by now."""
        choices, table = self.choices, self.plant.activities
        own, lost, placed, effort = choices.choice[o], 0, 0, choices.cost[o]
        for a in choices.activities_of(o):
            inner = [c for c in {choices.choice[r] for r in choices.routes_with(a)} if choices.has(o, choices.size + c)]
            if not [c for c in inner if not choices.has(self.start[c], a)]:
                lost, placed, effort = (
                    lost + doomed[a],
                    placed + (table.resource[a] != NONE),
                    effort + table.duration[a],
                )
        return lost, o != self.start[own], -placed, effort

    def _take_the_cheaper_twins(self) -> None:
        """No move tells routes apart that have the same work."""
        choices = self.choices
        for o in range(len(choices.choice)):
            own = self.start[choices.choice[o]]
            is_cheaper = self.allowed[o] and choices.cost[o] < choices.cost[own]
            if is_cheaper and set(choices.activities_of(o)) == set(choices.activities_of(own)):
                self.start[choices.choice[o]] = o

    def _restrict(self, started: Ints, pin_kind: Ints, keeps: bool) -> None:
        choices, lags = self.choices, self.plant.lags
        for e in range(len(choices.part)):
            a, c = choices.part[e], choices.choice[choices.route[e]]
            if a < choices.size and (started[a] or (pin_kind[a] and not choices.spare[a])):
                self._keep_within(c, a)
            if a < choices.size and choices.chosen[c] != NONE and (keeps or self.plant.is_held(a)):
                self._close(c)
        for k in range(lags.count):
            a = points.activity(lags.source[k])
            if choices.spare[a] and not started[a] and started[points.activity(lags.target[k])]:
                self._keep_out(a)
        for c in range(choices.count):
            if not (allowed := len(self.allowed_in(c))):
                raise InputError(
                    f"choices[{c}]: no option of {choices.models[c].id!r} has all the work that has started"
                )
            self.is_open[c] = allowed > 1

    def _keep_within(self, c: int, a: int) -> None:
        for o in range(self.choices.first[c], self.choices.first[c + 1]):
            self.allowed[o] &= self.choices.has(o, a)

    def _close(self, c: int) -> None:
        for o in range(self.choices.first[c], self.choices.first[c + 1] if self.allowed[self.choices.chosen[c]] else 0):
            self.allowed[o] = o == self.choices.chosen[c]

    def _keep_out(self, a: int) -> None:
        """What it leads to has begun, so the innermost choice that can leave the step out has to do so."""
        choices, innermost = self.choices, NONE
        for o in choices.routes_with(a):
            c = choices.choice[o]
            can_leave_it_out = len([other for other in self.allowed_in(c) if not choices.has(other, a)]) > 0
            if can_leave_it_out and (innermost == NONE or choices.parts_in(c) < choices.parts_in(innermost)):
                innermost = c
        for o in choices.routes_with(a):
            self.allowed[o] &= choices.choice[o] != innermost

    def _classify(self) -> None:
        choices = self.choices
        ways, having = ints(choices.count), ints(choices.count)
        for o in range(len(choices.choice)):
            ways[choices.choice[o]] += self.allowed[o]
        for part in range(choices.size + choices.count):
            for k in range(choices.entries.first[part], choices.entries.first[part + 1]):
                having[choices.choice[choices.route[choices.entries.items[k]]]] = 0
            for k in range(choices.entries.first[part], choices.entries.first[part + 1]):
                o = choices.route[choices.entries.items[k]]
                having[choices.choice[o]] += self.allowed[o]
            for k in range(choices.entries.first[part], choices.entries.first[part + 1]):
                c = choices.choice[choices.route[choices.entries.items[k]]]
                self.ruled_out[part] |= having[c] == 0
                self.optional[part] |= having[c] < ways[c]
            self.optional[part] &= not self.ruled_out[part]
        for c in range(choices.count):
            self.is_open[c] &= not self.ruled_out[choices.size + c]
            self.any_open |= self.is_open[c] != 0

    def _recall(self, earlier: Choices) -> None:
        self.was_spare = self._truly_spare = ints(self.choices.size)
        for a in range(self.choices.size):
            if self.optional[a]:
                was = (
                    a
                    if earlier.index is self.choices.index
                    else earlier.index.get(self.plant.activities.models[a].id, NONE)
                )
                self.was_spare[a] = NONE if was == NONE else earlier.spare[was] != 0
