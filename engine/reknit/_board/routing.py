"""The routes that a board takes."""

from reknit._problem.problem import Problem
from reknit._support.arrays import copied, ints


class Routing:
    """`vetoes` counts, for each part, the choices that leave it out. `weight` is that of the optional work that is
    spare, `price` that of the routes in use, and `rerouted` counts the optional work that is not as it was.

    Each switch is on the trail, with the board's mark before it and the route that it left.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.routes, self.choices = problem, problem.routes, problem.routes.choices
        self.chosen = copied(self.routes.start)
        self.vetoes = copied(self.routes.vetoes) if self.routes.any_open else self.routes.vetoes
        self.trail, self.size = ints(2 * self.choices.count), 0
        self.weight = self.price = self.rerouted = 0
        self._prepare()

    def choose(self, o: int, mark: int) -> None:
        if self.size == len(self.trail):
            self._lengthen_trail()
        self.trail[self.size], self.trail[self.size + 1] = mark, self.chosen[self.choices.choice[o]]
        self.size += 2
        self._switch(o)

    def undo(self, mark: int) -> None:
        while self.size > 0 and self.trail[self.size - 2] >= mark:
            self.size -= 2
            self._switch(self.trail[self.size + 1])

    def _switch(self, o: int) -> None:
        c = self.choices.choice[o]
        old = self.chosen[c]
        if not self.vetoes[self.choices.size + c]:
            self.price += self.choices.cost[o] - self.choices.cost[old]
        self.chosen[c] = o
        for e in range(self.choices.since[old], self.choices.since[old + 1]):
            self.vetoes[self.choices.part[e]] += 1
            if self.vetoes[self.choices.part[e]] == 1:
                self._flip(self.choices.part[e], 1)
        for e in range(self.choices.since[o], self.choices.since[o + 1]):
            self.vetoes[self.choices.part[e]] -= 1
            if self.vetoes[self.choices.part[e]] == 0:
                self._flip(self.choices.part[e], -1)

    def _flip(self, part: int, sign: int) -> None:
        """Take in that a part has become spare (1), or has come into use (-1)."""
        if part >= self.choices.size:
            self.price -= sign * self.choices.cost[self.chosen[part - self.choices.size]]
        elif self.routes.optional[part]:
            self.weight += sign * self.problem.weight[part]
            self.rerouted += (
                sign if self.routes.was_spare[part] == 0 else -sign if self.routes.was_spare[part] == 1 else 0
            )

    def _lengthen_trail(self) -> None:
        self.trail = copied(self.trail, self.size)

    def _prepare(self) -> None:
        for c in range(self.choices.count):
            self.price += 0 if self.vetoes[self.choices.size + c] else self.choices.cost[self.chosen[c]]
        for a in range(self.choices.size if self.routes.any_open else 0):
            if self.routes.optional[a]:
                self.weight += self.problem.weight[a] if self.vetoes[a] else 0
                self.rerouted += self.routes.was_spare[a] == (self.vetoes[a] == 0)
