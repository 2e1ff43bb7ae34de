"""What the methods of one search share, and what each of them has to provide."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from reknit._auto.cooling import Cooling
from reknit._auto.effort import Effort
from reknit._auto.features import Feature
from reknit._auto.patience import Patience
from reknit._board.incumbent import Incumbent
from reknit._board.score import Score
from reknit._model.options import Options
from reknit._model.outcome import MethodName


@dataclass(frozen=True)
class Run:
    """One thread's search. `start` is the best first answer, and fresh rounds may begin at the `other_starts` too."""

    options: Options
    features: Feature
    start: Score
    other_starts: Sequence[Score]
    best: Incumbent
    effort: Effort
    cooling: Cooling
    patience: Patience


class Method:
    """A method runs only if it `supports` all the features of the live work. So a new rule is kept from every method
    but annealing, which knows rules only through the board, until that method lists it.
    """

    name: ClassVar[MethodName]
    supports: ClassVar[Feature]
    proven = False
    """No board ranks better than the best that this method has seen."""

    def __init__(self, run: Run) -> None:
        self.run = run

    def share(self) -> float:
        """Return its usual share of the steps, or 0 if it has nothing to offer as things stand."""
        raise NotImplementedError

    def round(self, longest: float) -> None:
        """Try to improve on the best, which is on the board, within about so many steps."""
        raise NotImplementedError
