"""The energy that the annealer follows, and its natural scale."""

from reknit._auto import tuning
from reknit._board.ranking import END, NEW_ENDS, OBJECTIVE, SETUP_TIME, Rank
from reknit._board.score import OF_OVERRUN, OF_SETUP, OF_TARDINESS, Score
from reknit._support.constants import NEVER


def aim(score: Score, objective: str, term: int, best: Rank) -> None:
    """Make the energy stand for one term of the ranking. The terms before it are held, and those after it guide."""
    problem = score.board.problem
    mean_duration = problem.plant.activities.mean_duration()
    firm = tuning.OUTRANKING_WEIGHT * (mean_duration + score.change_cost)
    score.per_shift, score.per_change, score.per_move = 1, score.change_cost, 0
    score.per_tardiness, score.per_new_end = score.lateness_cost, tuning.LAST_TIE_WEIGHT
    score.per_excess, score.cap, score.per_overrun, score.target_end = 0, NEVER, 0, NEVER
    score.per_breach = 1 if objective in ("balanced", "delivery") or term == OBJECTIVE else firm
    if term == OBJECTIVE:
        _aim_at_objective(score, objective, best.objective - score.breaches.price, mean_duration)
    elif objective == "total_shift":
        score.per_shift = firm
    elif objective == "moved":
        score.per_move = firm
    elif objective == "max_shift":
        score.per_excess, score.cap = firm, int(best.objective - score.breaches.price)
    elif objective == "tardiness":
        score.per_tardiness = OF_TARDINESS if problem.terms.is_plan and term > END else firm
    score.per_price = score.per_change / score.change_cost if score.change_cost else min(1, score.per_shift)
    if term == NEW_ENDS:
        score.per_shift = score.per_change = score.per_tardiness = score.per_breach = score.per_price = firm
        score.per_new_end = tuning.NEW_ENDS_WEIGHT
    elif problem.terms.is_plan:
        score.per_setup = {OBJECTIVE: tuning.SETUP_WEIGHT, SETUP_TIME: 1, END: firm}.get(term, OF_SETUP)
        score.per_breach = 1 if (objective, term) == ("makespan", END) else score.per_breach
        if term >= END:
            margin = max(1, int(tuning.END_MARGIN * mean_duration)) if term == END else 0
            score.per_overrun, score.target_end = 1 if term == END else OF_OVERRUN, int(best.end) - margin


def _aim_at_objective(score: Score, objective: str, best: float, mean_duration: int) -> None:
    if objective == "total_shift":
        score.per_change = tuning.TIE_WEIGHT * mean_duration
    elif objective == "moved":
        score.per_shift, score.per_move, score.per_breach = tuning.COUNT_SHIFT_WEIGHT, mean_duration, mean_duration
        score.per_change = tuning.COUNT_TIE_WEIGHT * mean_duration
    elif objective == "max_shift":
        score.per_shift, score.per_change = tuning.MAXIMUM_SHIFT_WEIGHT, tuning.FAINT_TIE_WEIGHT * mean_duration
        score.per_excess, score.cap = 1, int(min(best - 1, tuning.CAP_SHARE * best))
    elif objective == "tardiness":
        score.per_shift, score.per_change = tuning.FAINT_TIE_WEIGHT, tuning.FAINT_TIE_WEIGHT * mean_duration
        score.per_tardiness = score.per_breach = 1 / (score.lateness.mean_priority() or 1)


def scale(score: Score, objective: str) -> float:
    """Return about what one disturbed activity adds to the energy, which is what temperatures are measured in."""
    mean_duration = score.board.problem.plant.activities.mean_duration()
    if objective in ("balanced", "delivery"):
        return max(score.total_shift + score.change_cost * score.changed, mean_duration) / max(1, score.changed)
    if objective in ("moved", "tardiness"):
        return mean_duration
    return max(score.total_energy() / max(1, score.moved), tuning.LEAST_SCALE)
