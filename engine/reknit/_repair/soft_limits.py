"""Soft limits before and after a search, which first takes them for rules since its moves are made for those."""

from reknit._board.board import Board
from reknit._board.breaches import Breaches
from reknit._model.outcome import Breach
from reknit._model.schedule import Schedule
from reknit._problem import finding
from reknit._problem.plant import Plant
from reknit._problem.plant_tables import Tables, tables_of
from reknit._problem.problem import Problem
from reknit._support.arrays import ints
from reknit._support.constants import LAST_TIME, NONE


def with_hard_limits(problem: Problem) -> Plant:
    """A limit that cannot be kept is left out. In a repair, one that is passed already may be passed as far again."""
    limits, table, schedule = problem.plant.soft_limits, problem.plant.activities, problem.plant.schedule
    excess = {} if problem.terms.is_plan else dict(limits.breached(table, ints(table.count)))
    least = Breaches(Board(problem)).unavoidable()
    constraints, orders = list(schedule.constraints), list(schedule.orders)
    for k in range(limits.count):
        i, allowed = limits.subject[k], excess.get(k, 0)
        most = min(LAST_TIME, limits.most[k] + allowed) if least.get(k, 0) <= allowed else None
        if limits.source[k] == NONE:
            orders[i] = orders[i].model_copy(update={"deadline": most, "breach_cost": None})
        else:
            constraints[i] = constraints[i].model_copy(update={"max": most, "breach_cost": None})
    schedule = schedule.model_copy(update={"constraints": constraints, "orders": orders})
    return Plant(schedule, tables_of(schedule))


def breaches_of(schedule: Schedule) -> list[Breach]:
    tables = tables_of(schedule)
    return breaches_in(Plant(schedule, tables), tables)


def breaches_in(plant: Plant, tables: Tables) -> list[Breach]:
    """Return the limits that the places in those tables pass, but for those whose work was over before `now`."""
    limits, table, schedule = plant.soft_limits, tables.activities, plant.schedule
    found = []
    for k, excess in limits.breached(table, finding.over_before(table, plant.now)) if limits.count else ():
        i, cost = limits.subject[k], limits.price[k] * excess
        if limits.source[k] == NONE:
            found.append(Breach(excess, cost, order=schedule.orders[i].id))
        else:
            link = schedule.constraints[i]
            found.append(Breach(excess, cost, predecessor=link.predecessor, successor=link.successor))
    return found
