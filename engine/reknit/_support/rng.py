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

    def roll(self) -> int:
        """Return a number to hold against percentages."""
        return self.below(100)

    def chance(self, percent: int) -> bool:
        return self.roll() < percent

    def coin(self) -> bool:
        return self.chance(50)

    def up_to(self, most: int) -> int:
        return self.below(most + 1)

    def fraction(self) -> float:
        return self._next() / 4294967296.0

    def scaled(self, unit: int, doublings: int) -> int:
        """Return a length of up to `unit * 2**doublings`, each order of magnitude being about as likely."""
        return self.up_to(unit << self.up_to(doublings))

    def part_of(self, length: int, halvings: int) -> int:
        """Return less than `length`, or than a half of it, a quarter, and so on."""
        return self.below(length >> self.up_to(halvings))

    def _next(self) -> int:
        x, mask = self.state, 0xFFFFFFFF
        x ^= (x << 13) & mask
        x ^= x >> 17
        x ^= (x << 5) & mask
        self.state = x
        return x
