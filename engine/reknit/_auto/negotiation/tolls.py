"""What each moment of each resource costs."""

from reknit._auto import tuning
from reknit._support.arrays import floats, ints
from reknit._support.constants import NONE, UNLIMITED

# Sums of tolls must stay far within 63 bits, however long a conflict lasts.
_HIGHEST, _STEEPEST = 2.0**26, 2.0**22


class Tolls:
    """Time is cut into `cells` of length `width`, from `origin` on. Cell `c` of resource `r` is at `r * cells + c`.

    A cell's `toll` is its `rent`, which builds up while it is overbooked, plus its `fine` for each unit too many.
    The cells of a resource that have ever been overbooked lie from `first[r]` to `last[r]`; only those have to be
    looked after. A revision adds `rise` fines to an overbooked cell's rent, and evens the rents out by `spread`.

    A `load` is counted so that 1 is full. Where a resource `is_wide`, the load of an empty cell is below 0.
    """

    def __init__(self, resources: int, origin: int, width: int, cells: int) -> None:
        self.resources, self.origin, self.width, self.cells = resources, origin, width, cells
        self.toll, self.load = ints(resources * cells), ints(resources * cells)
        self.tenants, self.is_wide = ints(resources * cells), ints(resources)
        self.rent, self.fine = floats(resources * cells), floats(resources * cells, tuning.FIRST_FINE)
        self.first, self.last = ints(resources, cells), ints(resources, -1)
        self.rise = self.spread = self.dispute_rise = 0.0
        self.work = 0

    def cell(self, time: int) -> int:
        """Round to the nearest edge, so that work which does not overlap shares no cell."""
        return min((max(0, time - self.origin) + self.width // 2) // self.width, self.cells)

    def widen(self, r: int, first: int, last: int, units: int) -> None:
        """Make room for more units in those cells, or for fewer."""
        self.is_wide[r] = 1
        for at in range(r * self.cells + first, r * self.cells + last):
            self.load[at] -= units
            self.toll[at] = tuning.FIRST_FINE * max(0, self.load[at])

    def close(self, r: int, first: int, last: int) -> None:
        """Work that pauses through downtime is booked there too, and must not count as a conflict for so long."""
        for at in range(r * self.cells + first, r * self.cells + last):
            self.load[at], self.toll[at] = -UNLIMITED, 0

    def of_units(self, at: int, units: int) -> int:
        """Return a cell's toll for several units at once."""
        return int(min(units * self.rent[at] + self.fine[at] * min(units, max(0, self.load[at] + units - 1)), _HIGHEST))

    def book(self, a: int, r: int, first: int, last: int, units: int) -> None:
        """Put an activity into the cells from `first` up to `last`; with negative `units`, take it out."""
        for at in range(r * self.cells + first, r * self.cells + last):
            self.load[at] += units
            self.tenants[at] ^= a
            self.toll[at] = int(min(self.rent[at] + self.fine[at] * max(0, self.load[at]), _HIGHEST))
            if self.load[at] > 1:
                self.first[r] = min(self.first[r], at - r * self.cells)
                self.last[r] = max(self.last[r], at - r * self.cells)

    def nearest_tenant(self, r: int, cell: int, step: int, reach: int) -> int:
        """Return the activity that has the first booked cell in that direction to itself, or NONE."""
        for _ in range(reach + 1):
            if 0 <= cell < self.cells and self.load[r * self.cells + cell] >= 1:
                return self.tenants[r * self.cells + cell] if self.load[r * self.cells + cell] == 1 else NONE
            cell += step
        return NONE

    def paid(self, r: int, first: int, last: int) -> float:
        """Return the tolls of an activity that is booked there. It does not pay for itself."""
        total = 0.0
        for at in range(r * self.cells + max(first, self.first[r]), r * self.cells + min(last, self.last[r] + 1)):
            total += self.rent[at] + self.fine[at] * max(0, self.load[at] - 1)
        return total

    def is_overbooked(self, r: int, first: int, last: int) -> bool:
        for at in range(r * self.cells + max(first, self.first[r]), r * self.cells + min(last, self.last[r] + 1)):
            if self.load[at] > 1:
                return True
        return False

    def dispute(self, a: int, r: int, first: int, last: int) -> int:
        """Raise the tolls of the cells that the activity shares with one other; return such an activity, or NONE."""
        rival = NONE
        for at in range(r * self.cells + max(first, self.first[r]), r * self.cells + min(last, self.last[r] + 1)):
            if self.load[at] == 2:
                rival = NONE if self.is_wide[r] else self.tenants[at] ^ a
                self.rent[at] += self.fine[at] * self.dispute_rise
                self.fine[at] = min(self.fine[at] * (1 + tuning.DISPUTE_FINE * self.dispute_rise), _STEEPEST)
                self.toll[at] = int(min(self.rent[at] + 2 * self.fine[at], _HIGHEST))
        return rival

    def revise(self, kept: float) -> int:
        """Raise the tolls of overbooked cells and lower those of idle ones; return the overlap, in cells.

        Only the part `kept` of each rent stays.
        """
        overlap, rise, fall, least = 0, self.rise, tuning.RENT_FALL, 1.0 * tuning.FIRST_FINE
        growth, decay = 1 + tuning.FINE_GROWTH, 1 - tuning.FINE_DECAY
        for r in range(self.resources):
            first, last = r * self.cells + self.first[r], r * self.cells + self.last[r] + 1
            self.work += max(0, last - first)
            if self.spread > 0:
                self._even_out(first, last)
            for at in range(first, last):
                load, fine, rent = self.load[at], self.fine[at], self.rent[at] * kept
                if load > 1:
                    overlap += load - 1
                    rent, fine = rent + fine * rise * (load - 1), min(fine * growth, _STEEPEST)
                else:
                    rent, fine = (
                        max(0.0, rent - fine * fall * min(1 - load, tuning.MOST_IDLE)),
                        max(least, fine * decay),
                    )
                self.rent[at], self.fine[at] = rent, fine
                self.toll[at] = int(min(rent + fine * max(0, load), _HIGHEST))
        return overlap

    def _even_out(self, first: int, last: int) -> None:
        """A queue is dear as a whole, or work would only be nudged from one end of it to the other."""
        mean, spread, memory = 0.0, self.spread, tuning.RENT_MEMORY
        for at in range(first, last):
            mean += (1 - memory) * (self.rent[at] - mean)
            self.rent[at] += spread * (mean - self.rent[at])
        for at in range(last - 1, first - 1, -1):
            mean += (1 - memory) * (self.rent[at] - mean)
            self.rent[at] += spread * (mean - self.rent[at])
        self.work += max(0, last - first)
