"""Choices as arrays."""

from reknit._model.choices import Choice, lies_within
from reknit._support.arrays import Ints, copied, ints, ints_from
from reknit._support.constants import NONE
from reknit._support.groups import Groups

IN_USE, SPARE, UNDECIDED = range(3)
"""What the chosen routes make of an activity. `UNDECIDED` work is left out only by choices not yet made."""


class Choices:
    """Choice `c` has the routes from `first[c]` to `first[c + 1]`. `chosen[c]` is one of them, or NONE.

    A *part* is an activity, or from `size` on a choice. Route `o` has the parts `part[since[o]:since[o + 1]]`, and
    `route` tells whose such an entry is. `entries` has them by part, and `namings` counts the choices that name one.
    """

    def __init__(self, choices: list[Choice], index: dict[str, int], size: int) -> None:
        self.models, self.index, self.size, self.count = list(choices), index, size, len(choices)
        self.spare, self.is_decided = ints(size), True
        self.chosen = ints(self.count, NONE)
        if self.count > 0:
            self._read()
            self.spare = self.spare_under(self.chosen)

    def has(self, o: int, part: int) -> bool:
        for k in range(self.entries.first[part], self.entries.first[part + 1]):
            if self.route[self.entries.items[k]] == o:
                return True
        return False

    def parts_in(self, c: int) -> int:
        """Return the size of the choice's largest route. It is less for a choice within that one."""
        most = 0
        for o in range(self.first[c], self.first[c + 1]):
            most = max(most, self.since[o + 1] - self.since[o])
        return most

    def routes_with(self, part: int) -> list[int]:
        return [self.route[e] for e in self.entries.members(part)] if self.count > 0 else []

    def activities_of(self, o: int) -> list[int]:
        return [self.part[e] for e in range(self.since[o], self.since[o + 1]) if self.part[e] < self.size]

    def vetoes_under(self, chosen: Ints) -> Ints:
        """Count, for each part, the choices that leave it out."""
        vetoes = copied(self.namings)
        for e in range(len(self.part)):
            vetoes[self.part[e]] -= chosen[self.choice[self.route[e]]] == self.route[e]
        return vetoes

    def spare_under(self, chosen: Ints) -> Ints:
        if self.count == 0:
            return self.spare
        vetoes, spare = self.vetoes_under(chosen), ints(self.size)
        for a in range(self.size):
            if vetoes[a] > 0:
                spare[a] = SPARE if vetoes[a] > self._undecided(a, chosen) else UNDECIDED
        return spare

    def with_routes(self, chosen: Ints) -> list[Choice]:
        """Return the models with those routes chosen."""
        models = list(self.models)
        for c in range(self.count):
            if chosen[c] != self.chosen[c]:
                models[c] = models[c].model_copy(update={"chosen": models[c].options[chosen[c] - self.first[c]].id})
        return models

    def _undecided(self, a: int, chosen: Ints) -> int:
        count, last = 0, NONE
        for k in range(self.entries.first[a], self.entries.first[a + 1]):
            c = self.choice[self.route[self.entries.items[k]]]
            count, last = count + (c != last and chosen[c] == NONE), c
        return count

    def _read(self) -> None:
        named = [
            [list(dict.fromkeys([self.index[name] for name in route.activities])) for route in choice.options]
            for choice in self.models
        ]
        self._add_inner_choices(named)
        self.first, self.namings = ints(self.count + 1), ints(self.size + self.count)
        choice: list[int] = []
        cost, since, part, route = [], [0], [], []
        for c in range(self.count):
            for option, parts in zip(self.models[c].options, named[c], strict=True):
                if option.id == self.models[c].chosen:
                    self.chosen[c] = len(choice)
                part += parts
                route += [len(choice)] * len(parts)
                choice.append(c)
                cost.append(option.cost)
                since.append(len(part))
            for own in set(part[since[self.first[c]] :]):
                self.namings[own] += 1
            self.first[c + 1] = len(choice)
            self.is_decided = self.is_decided and self.chosen[c] != NONE
        self.choice, self.cost, self.since = ints_from(choice), ints_from(cost), ints_from(since)
        self.part, self.route = ints_from(part), ints_from(route)
        self.entries = Groups(self.size + self.count, self.part)

    def _add_inner_choices(self, named: list[list[list[int]]]) -> None:
        """A route that has any activity of an inner choice has them all, so one of them tells."""
        by_activity: dict[int, list[int]] = {}
        for c in range(self.count):
            by_activity.setdefault(max(named[c], key=len)[0], []).append(c)
        for c in range(self.count):
            for parts in named[c]:
                others = [other for a in parts for other in by_activity.get(a, ()) if other != c]
                parts += [self.size + other for other in others if lies_within(self.models[other], self.models[c])]
