"""The energy that the annealer follows for each objective, and its natural scale."""

from reknit._auto import tuning
from reknit._board.score import Score
from reknit._support.constants import NEVER


def aim_at_objective(score: Score, objective: str, best: float, mean_duration: int) -> None:
    """`best` is the objective's best value so far."""
    _weigh(score, shift=1, change=score.change_cost)
    if objective == "total_shift":
        _weigh(score, shift=1, change=tuning.TIE_WEIGHT * mean_duration)
    elif objective == "moved":
        change = tuning.COUNT_TIE_WEIGHT * mean_duration
        _weigh(score, shift=tuning.COUNT_SHIFT_WEIGHT, change=change, move=mean_duration)
    elif objective == "max_shift":
        change, cap = tuning.MAXIMUM_TIE_WEIGHT * mean_duration, int(min(best - 1, tuning.CAP_SHARE * best))
        _weigh(score, shift=tuning.MAXIMUM_SHIFT_WEIGHT, change=change, excess=1, cap=cap)
    elif objective == "tardiness":
        tie, priority = tuning.TARDINESS_TIE_WEIGHT, max(1e-9, score.lateness.mean_priority())
        _weigh(score, shift=tie, change=tie * mean_duration, tardiness=1 / priority)
    elif objective == "delivery":
        _weigh(score, shift=1, change=score.change_cost, tardiness=score.lateness_cost)


def aim_at_ties(score: Score, objective: str, best: float, mean_duration: int) -> None:
    """Minimise `balanced` without giving up any of the objective."""
    firm = tuning.OUTRANKING_WEIGHT * (mean_duration + score.change_cost)
    _weigh(
        score,
        shift=firm if objective == "total_shift" else 1,
        change=score.change_cost,
        move=firm if objective == "moved" else 0,
        excess=firm,
        cap=int(best) if objective == "max_shift" else NEVER,
        tardiness=score.lateness_cost if objective == "delivery" else firm,
    )


def scale(score: Score, objective: str, mean_duration: int) -> float:
    """Return about what one disturbed activity adds to the energy, which is what temperatures are measured in."""
    if objective in ("moved", "tardiness"):
        return mean_duration
    if objective in ("balanced", "delivery"):
        return max(score.total_shift + score.change_cost * score.changed, mean_duration) / max(1, score.changed)
    return max(score.total_energy() / max(1, score.moved), tuning.LEAST_SCALE)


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
    score.per_tardiness, score.per_new_end, score.cap = tardiness, tuning.NEW_END_WEIGHT, cap
