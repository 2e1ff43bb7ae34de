"""The energy that the annealer follows for each objective, and its natural scale."""

from reknit._board.score import Score
from reknit._support.constants import NEVER

# Ties are broken by `balanced`; giving it a little weight all along also keeps the search from drifting.
_TIE = 0.02
_OUTRANKS = 1e6
_NEW_END = 1e-3


def aim_at_objective(score: Score, objective: str, best: float, mean_duration: int) -> None:
    """`best` is the objective's best value so far."""
    _weigh(score, shift=1, change=score.change_cost)
    if objective == "total_shift":
        _weigh(score, shift=1, change=_TIE * mean_duration)
    elif objective == "moved":
        # A count gives no hint of which way to go; a small price on shift does.
        _weigh(score, shift=0.04, change=0.6 * _TIE * mean_duration, move=mean_duration)
    elif objective == "max_shift":
        # Nor does a maximum, so everything beyond a cap a little under the best one is priced.
        _weigh(score, shift=0.1, change=0.1 * _TIE * mean_duration, excess=1, cap=int(min(best - 1, 0.9 * best)))
    elif objective == "tardiness":
        _weigh(
            score,
            shift=0.1 * _TIE,
            change=0.1 * _TIE * mean_duration,
            tardiness=1 / max(1e-9, score.lateness.mean_priority()),
        )


def aim_at_ties(score: Score, objective: str, best: float, mean_duration: int) -> None:
    """Minimise `balanced` without giving up any of the objective."""
    firm = _OUTRANKS * (mean_duration + score.change_cost)
    _weigh(
        score,
        shift=firm if objective == "total_shift" else 1,
        change=score.change_cost,
        move=firm if objective == "moved" else 0,
        excess=firm,
        cap=int(best) if objective == "max_shift" else NEVER,
        tardiness=firm,
    )


def scale(score: Score, objective: str, mean_duration: int) -> float:
    """Return about what one disturbed activity adds to the energy, which is what temperatures are measured in."""
    if objective in ("moved", "tardiness"):
        return mean_duration
    if objective == "balanced":
        return max(score.total_shift + score.change_cost * score.changed, mean_duration) / max(1, score.changed)
    return max(score.total_energy() / max(1, score.moved), 0.1)


def _weigh(
    score: Score,
    shift: float,
    change: float,
    move: float = 0,
    excess: float = 0,
    tardiness: float = 0,
    cap: int = NEVER,
) -> None:
    score.per_shift, score.per_change, score.per_move, score.per_excess = shift, change, move, excess
    score.per_tardiness, score.per_new_end, score.cap = tardiness, _NEW_END, cap
