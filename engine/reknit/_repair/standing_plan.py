"""Most events leave the plan feasible and as good as it was. Seeing that takes one check, and no search."""

from reknit._auto.drift import frees_little, minds_prices
from reknit._board.limits import Limits
from reknit._events.situation import Situation
from reknit._explain.verify import Verifier
from reknit._model.options import Options
from reknit._model.outcome import Outcome
from reknit._problem import finding
from reknit._problem.costs import Costs, have_costs
from reknit._problem.plant import Plant
from reknit._problem.routes import Routes
from reknit._repair.outcome import outcome_in_place
from reknit._support.arrays import Ints, copied, ints, listed
from reknit._support.constants import NEVER


def standing_plan(
    before: Plant, plant: Plant, situation: Situation, options: Options, limits: Limits
) -> Outcome | None:
    """Return the outcome if the algorithm would move nothing, and else None."""
    table, is_auto = plant.activities, options.algorithm == "auto"
    is_from_scratch = options.algorithm == "reschedule" or situation.goal
    if is_from_scratch or situation.lost or situation.hot_orders or _lacks_places(plant):
        return None
    if situation.stays_hot or situation.homes or situation.homeless or situation.home_routes:
        return None
    started = plant.started()
    is_slight = situation.is_report and frees_little(plant, situation.freed_time)
    may_gain = is_auto and (
        _has_late_work(plant, started, options.objective) or bool(plant.soft_limits.breached(table, started))
    )
    may_have_prices = is_auto and (plant.choices.count > 0 or have_costs(table))
    if may_have_prices and is_slight and not minds_prices(plant):
        may_gain = True  # unknown, since even the look would slow the report
    elif may_have_prices and _pays_too_much(plant, started, options.change_cost or 0):
        return None
    if may_gain and not is_slight:
        return None
    if not Verifier(plant, table.time, table.resource, started).finds_none(_suspects(before, plant)):
        return None
    return outcome_in_place(before, plant, situation, options.algorithm, is_auto and not may_gain, limits)


def _lacks_places(plant: Plant) -> bool:
    return not plant.choices.is_decided or finding.any_parked(plant.activities, plant.choices.spare)


def _pays_too_much(plant: Plant, started: Ints, change_cost: int) -> bool:
    routes = Routes(plant, started, plant.activities.pinned, None, False)
    return listed(routes.start) != listed(plant.choices.chosen) or bool(Costs(routes, started).avoidable(change_cost))


def _suspects(before: Plant, plant: Plant) -> Ints:
    """Flag the resources on which a rule may have come to be broken. That time has passed breaks none but dates."""
    was, now = before.circumstances(), plant.circumstances()
    is_comparable = before.tables.feasible_as == was and was._replace(now=now.now) == now
    unlike = plant.tables.resources_unlike(before.tables) if is_comparable else None
    return ints(plant.resource_count, 1) if unlike is None else unlike


def _has_late_work(plant: Plant, started: Ints, objective: str) -> bool:
    if objective not in ("tardiness", "delivery"):
        return False
    due = copied(plant.due)
    for order in finding.flagged(plant.tables.orders.hot) if objective == "delivery" else ():
        due[order] = plant.now if due[order] == NEVER else due[order]
    return finding.ends_late(plant.activities, started, due)
