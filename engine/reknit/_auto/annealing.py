"""The annealer's rounds: where each starts, and how hot and how long it is."""

from collections.abc import Iterator
from itertools import cycle

from reknit._auto import tuning
from reknit._auto.cooling import Cooling
from reknit._auto.effort import Effort
from reknit._auto.landscape import Landscape
from reknit._auto.tied_search import TiedSearch
from reknit._board.incumbent import Incumbent
from reknit._board.ranking import Rank
from reknit._board.score import Score


class Annealing:
    def __init__(
        self,
        starts: list[Score],
        best: Incumbent,
        cooling: Cooling,
        effort: Effort,
        landscape: Landscape,
        tied: TiedSearch | None,
        ideal: Rank,
    ) -> None:
        self._best, self._cooling, self._tied, self._ideal = best, cooling, tied, ideal
        self._rounds = _rounds(starts, best, effort, landscape)

    def shortest_round(self) -> float:
        return tuning.STEPS_PER_DISTURBED_ACTIVITY * (tuning.DISTURBED_PADDING + self._best.score.disturbed.size)

    def round(self, longest: float) -> None:
        start, heat, length = next(self._rounds)
        steps = min(length * self.shortest_round(), longest)
        if start is not None and self._tied is not None:
            start = self._tied.fresh_start() or start
        if start is not None:
            self._best.restart_from(start)
        self._cooling.run(heat, steps)
        if self._tied is not None and self._best.rank() > self._ideal:
            self._best.restore()
            self._tied.improve(self._best, steps)


def _rounds(
    starts: list[Score], best: Incumbent, effort: Effort, landscape: Landscape
) -> Iterator[tuple[Score | None, float, float]]:
    """Yield each round's start (None for the best so far), heat and relative length.

    While longer rounds pay, they get longer. After that, or from the outset where the landscape is known to be
    rugged, many short rounds from different places do better.
    """
    late = landscape is Landscape.LATE
    first_heat = tuning.HEAT_IF_LATE if late else tuning.HEAT
    yield None, first_heat, 1
    for rival in starts[1:]:
        if effort.spent() < tuning.SHARE_FOR_RIVAL_STARTS:
            yield rival, first_heat, 1
    length, failures = 1.0, 0
    while landscape is not Landscape.RUGGED and failures < tuning.FAILURES_TO_STOP_GROWING:
        length, rank = length * tuning.ROUND_GROWTH, best.rank()
        yield None, first_heat if late else tuning.HEAT_OF_LONG_ROUNDS, length
        failures = 0 if best.rank() < rank else failures + 1
    length = max(1, length / tuning.ROUND_GROWTH**tuning.FAILURES_TO_STOP_GROWING)
    for start, heat in zip(cycle(starts), cycle(tuning.REHEATS)):
        yield None, heat, length
        yield start, first_heat, length
        length *= tuning.RESTART_GROWTH
