"""Random numbers that are the same compiled and interpreted."""

from random import Random


class Rng:
    """Marsaglia's 32-bit xorshift. Never draw twice side by side in one expression: C leaves the order open."""

    def __init__(self, seed: int) -> None:
        self.state = Random(seed).randrange(1, 2**32)

    def below(self, bound: int) -> int:
        if bound < 1 << 30:
            return (self._next() * bound) >> 32
        return (self._next() >> 10) * (bound >> 22)

    def chance(self, percent: int) -> bool:
        return self.below(100) < percent

    def fraction(self) -> float:
        return self._next() / 4294967296.0

    def scaled(self, unit: int, doublings: int) -> int:
        """Return a length of up to `unit * 2**doublings`, each order of magnitude being about as likely."""
        return self.below((unit << self.below(doublings + 1)) + 1)

    def _next(self) -> int:
        x, mask = self.state, 0xFFFFFFFF
        x ^= (x << 13) & mask
        x ^= x >> 17
        x ^= (x << 5) & mask
        self.state = x
        return x
