"""Sharing the annealer's time among the kinds of move, by what each has gained lately."""

from reknit._auto.annealer import KINDS, Annealer

_MEMORY = 0.99
# The least share of each kind: relocate, swap, retime, exchange runs, refill, slot, rethread, hop.
_SMOOTH = [0.04] * KINDS
# Moves of whole chains pay seldom but greatly, which their recent gains do not show.
_RUGGED = [0.1, 0.1, 0.1, 0.1, 0.1, 0.4, 0.4, 0.4]
# Under a count, most useful moves gain nothing at once.
_PLATEAUS = [1, 1, 0.5, 1, 2, 0.02, 0.02, 0.02]


class MoveSelection:
    def __init__(self, objective: str, rugged: bool) -> None:
        self._least = _RUGGED if rugged else _PLATEAUS if objective == "moved" else _SMOOTH
        self._gains, self._steps, self._tries = [1e-9] * KINDS, [50.0] * KINDS, [1.0] * KINDS

    def adapt(self, annealer: Annealer) -> None:
        """Read and reset the annealer's records, and set its odds."""
        gains, steps, tries, odds = annealer.gains, annealer.steps, annealer.tries, annealer.odds
        for k in range(KINDS):
            self._gains[k] = _MEMORY * self._gains[k] + gains[k]
            self._steps[k] = _MEMORY * self._steps[k] + steps[k] + 1
            self._tries[k] = _MEMORY * self._tries[k] + tries[k] + 0.01
            gains[k] = steps[k] = tries[k] = 0
        rates = [gain / spent for gain, spent in zip(self._gains, self._steps, strict=True)]
        shares = [least + rate / (sum(rates) or 1) for least, rate in zip(self._least, rates, strict=True)]
        counts = [share * tried / spent for share, tried, spent in zip(shares, self._tries, self._steps, strict=True)]
        for k, count in enumerate(counts):
            odds[k] = count / sum(counts)
