"""What a repair is asked for, besides the plant."""

from collections.abc import Set
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Terms:
    hot_orders: Set[int] = frozenset()
    """The orders that the event makes hot."""
    by_delivery: bool = False
    """Orders that were made hot earlier still are, and priorities say what is parked first."""
    stays_hot: bool = False
    """Orders that were made hot earlier still are, whatever the objective."""
    never_earlier: bool = False
    released: Set[int] = frozenset()
    """The activities that have lost their pins."""
    pins_hold: bool = False
    """No answer may give up a pin, so proofs can rest on them."""
    is_plan: bool = False
    """The work is planned from scratch, so the end of the plan counts, and under `tardiness` the setup time."""
    own_shift: int = 0
    """How far the event itself moved an activity."""
    keeps_routes: bool = False
    earlier_choices: Any = None
    """The table of choices from before the event."""
