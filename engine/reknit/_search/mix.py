"""Sharing the annealer's time among the kinds of move, by what each has gained lately."""

from reknit._kernel.anneal import KINDS, Annealer

_MEMORY = 0.99
_LEAST_SHARE = 0.05


class Mix:
    def __init__(self) -> None:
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
        shares = [_LEAST_SHARE + rate / (sum(rates) or 1) for rate in rates]
        counts = [share * tried / spent for share, tried, spent in zip(shares, self._tries, self._steps, strict=True)]
        for k, count in enumerate(counts):
            odds[k] = count / sum(counts)
