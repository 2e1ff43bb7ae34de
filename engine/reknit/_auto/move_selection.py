"""Adaptive operator selection: sharing the annealer's time among the kinds of move, by what each has gained lately."""

from reknit._auto import tuning
from reknit._auto.annealer import Annealer
from reknit._auto.landscape import Landscape


class MoveSelection:
    def __init__(self, objective: str, landscape: Landscape, kinds: list[int]) -> None:
        least = _least_shares(objective, landscape)
        self._kinds, self._least = kinds, [least[kind] for kind in kinds]
        self._gains = [tuning.FIRST_GAIN] * len(kinds)
        self._steps = [tuning.FIRST_STEPS] * len(kinds)
        self._tries = [tuning.FIRST_TRIES] * len(kinds)

    def adapt(self, annealer: Annealer) -> None:
        """Read and reset the annealer's records, and set its odds."""
        gains, steps, tries, odds = annealer.gains, annealer.steps, annealer.tries, annealer.odds
        for k, kind in enumerate(self._kinds):
            self._gains[k] = tuning.MEMORY * self._gains[k] + gains[kind]
            self._steps[k] = tuning.MEMORY * self._steps[k] + steps[kind] + tuning.IDLE_STEPS
            self._tries[k] = tuning.MEMORY * self._tries[k] + tries[kind] + tuning.IDLE_TRIES
            gains[kind] = steps[kind] = tries[kind] = 0
        rates = [gain / spent for gain, spent in zip(self._gains, self._steps, strict=True)]
        shares = [least + rate / (sum(rates) or 1) for least, rate in zip(self._least, rates, strict=True)]
        counts = [share * tried / spent for share, tried, spent in zip(shares, self._tries, self._steps, strict=True)]
        for kind, count in zip(self._kinds, counts, strict=True):
            odds[kind] = count / sum(counts)


def _least_shares(objective: str, landscape: Landscape) -> dict[int, float]:
    if landscape is Landscape.LATE:
        return tuning.LEAST_SHARES_IF_LATE
    if landscape is Landscape.RUGGED:
        return tuning.LEAST_SHARES_IF_RUGGED
    return tuning.LEAST_SHARES_FOR_A_COUNT if objective == "moved" else tuning.LEAST_SHARES
