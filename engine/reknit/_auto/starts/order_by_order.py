"""A first answer for a plant with vessels, in which an order can only be placed as a whole."""

from collections.abc import Container, Iterable
from math import inf

from reknit._auto import tuning
from reknit._board.budget import Budget
from reknit._board.loading import missing
from reknit._board.score import Score
from reknit._salvage.lineup import MOST_LINED_UP
from reknit._salvage.weaving import Weaver


def weave_the_missing(score: Score, damaged: Container[int], budget: Budget) -> None:
    """Place the components that lack work. What fits nowhere is left off the board.

    Those in a vessel go first, or it would be given away, and of them those nearest their end. Then come a hot order
    and the `damaged` ones. Of the others, those go first that lose little, or each would take the next one's place.
    """
    board, problem, weaver = score.board, score.board.problem, Weaver(score)

    def left_over(components: Iterable[int], bound: float) -> list[int]:
        left = []
        for component in components:
            group, steps = [a for a in board.wanted(component) if not board.is_placed(a)], board.steps
            if len(group) > MOST_LINED_UP or not budget.spend(1):
                continue
            if not weaver.weave_in(group, tuning.STEPS_TO_WEAVE_AT_FIRST * len(group), bound):
                left.append(component)
            budget.spend(board.steps - steps)
            board.forget()
        return left

    absent = dict.fromkeys(problem.component[a] for a in sorted(missing(board), key=lambda a: not problem.is_hot(a)))
    in_vessels = absent.keys() & {problem.component[a] for a in problem.vessels.awaited_now()}
    left_over(sorted(in_vessels, key=lambda component: (len(board.wanted(component)), component)), inf)
    left_over([component for component in absent if component in damaged and component not in in_vessels], inf)
    others = [component for component in absent if component not in damaged and component not in in_vessels]
    for loss in tuning.LOSSES_OF_ORDERS:
        others = left_over(others, 1 + loss * problem.plant.activities.mean_duration())
    left_over(others, inf)
