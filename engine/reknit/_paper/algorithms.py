"""The three algorithms of Barták and Vlk (2015). Each starts from a board that holds the old plan."""

from dataclasses import dataclass

from reknit._board.board import Board
from reknit._board.budget import Budget
from reknit._board.loading import missing
from reknit._exact.temporal_network import TemporalNetwork
from reknit._paper.backjumping import Backjumping
from reknit._paper.right_shift import RightShift
from reknit._paper.shift_estimate import ShiftEstimate
from reknit._support.arrays import listed

# The distance matrix of a larger component would pass 30 MB; such a one is left to Right Shift Affected.
_LARGEST_NETWORK = 2000
# One hard component must not use up the others' steps. Each activity may also scan the whole plan a few times.
_STEPS_PER_ACTIVITY, _SCANS_PER_ACTIVITY = 20_000, 20


@dataclass(frozen=True)
class _Component:
    network: TemporalNetwork
    order: list[int]
    min_starts: list[int]


def right_shift_affected(board: Board, budget: Budget) -> None:
    """Leaves any board feasible, so it also finishes whatever the other algorithms leave undone."""
    shift = RightShift(board)
    for a in missing(board):
        shift.allocate(a)
    shift.review()
    shift.repair(budget)
    board.forget()


def stn_recovery(board: Board, budget: Budget, backmarking: bool) -> None:
    problem, estimate = board.problem, ShiftEstimate(board)
    estimate.swap_selections(missing(board))  # step 1
    estimate.shift_on_resources()  # step 2
    start, affected, component_of = listed(estimate.start), listed(estimate.affected), listed(problem.component)
    components = []
    for component in sorted({component_of[a] for a, flag in enumerate(affected) if flag}):
        if (network := _network(board, component, budget)) is not None:
            for a, i in network.node.items():  # step 3; a bound that a deadline or a pin contradicts is left out
                if affected[a]:
                    network.add(i, 0, -start[a])
            components.append(_in_order(board, network, start))  # step 4
    components.sort(key=lambda c: (c.min_starts[:1], not any(map(problem.is_hot, c.order[:1]))))
    _reallocate(board, components, budget, backmarking)  # steps 5 and 6


def reschedule(board: Board, budget: Budget, backmarking: bool) -> None:
    """Plan everything afresh and as early as it goes: a hot order first, then the most urgent components."""
    problem = board.problem
    networks = (_network(board, component, budget) for component in range(problem.components.count))
    no_preference = [problem.now] * problem.count
    components = [_in_order(board, network, no_preference) for network in networks if network is not None]

    def urgency(component: _Component) -> tuple[bool, int, list[int]]:
        latest = min((component.network.distance(0, component.network.node[a]) for a in component.order), default=0)
        return not any(map(problem.is_hot, component.order)), latest, component.min_starts[:1]

    _reallocate(board, sorted(components, key=urgency), budget, backmarking)


def _network(board: Board, component: int, budget: Budget) -> TemporalNetwork | None:
    members = board.wanted(component)
    if len(members) > _LARGEST_NETWORK or not budget.spend(len(members)):
        return None
    network = TemporalNetwork(board.problem, members)
    return network if network.build(budget) else None


def _in_order(board: Board, network: TemporalNetwork, start: list[int]) -> _Component:
    """Order the activities by MinStart, except for pins, which stay on the board."""
    pinned = board.problem.pinned
    ranked = sorted(
        (max(start[a], -network.distance(i, 0)), a)
        for a, i in network.node.items()
        if not (pinned[a] and board.is_placed(a))
    )
    return _Component(network, [a for _, a in ranked], [min_start for min_start, _ in ranked])


def _reallocate(board: Board, components: list[_Component], budget: Budget, backmarking: bool) -> None:
    for component in components:
        for a in component.order:
            board.lift(a)
    search = Backjumping(board, backmarking)
    for component in components:
        board.forget()
        if not budget.spend(1):
            return
        own = Budget((_STEPS_PER_ACTIVITY + _SCANS_PER_ACTIVITY * board.count) * len(component.order), budget.deadline)
        search.allocate(component.network, component.order, component.min_starts, own)
        budget.spend(own.spent)
