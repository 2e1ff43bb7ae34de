"""The choices of an export. Which route has times there counts as little as those times do."""

from reknit._files.plain import Document
from reknit._files.tables.applying.known import Known
from reknit._files.tables.applying.plant.choices import with_only
from reknit._files.tables.applying.reading import Reading
from reknit._model.choices import Choice, Route, named_by


def stated_choices(reading: Reading, known: Known) -> Document:
    assembly = reading.assembly
    if "route" not in reading.tables.plan.columns and "choices" not in reading.tables.by_kind:
        return {}
    free = {choice.id: choice for choice in known.schedule.choices}
    by_activity = {name: choice.id for choice in _outermost_first(known) for name in named_by(choice)}
    stated, new = with_only(assembly.listed_choices, {*reading.rows, *known.as_planned}), []
    for fork in assembly.forks:
        names = (by_activity.get(name) for option in fork["options"] for name in option["activities"])
        if old := next((free.pop(name) for name in names if name in free), None):
            stated.append(_joined(fork, old, reading, known))
        elif fork["options"][1:]:
            new.append({"id": fork["id"], "options": fork["options"]})
    taken = {choice["id"] for choice in stated}
    for choice in new:
        while choice["id"] in taken:
            choice["id"] += "+"
        taken.add(choice["id"])
    return {"choices": stated + new}


def _outermost_first(known: Known) -> list[Choice]:
    return sorted(known.schedule.choices, key=lambda choice: -len(named_by(choice)))


def _joined(fork: Document, old: Choice, reading: Reading, known: Known) -> Document:
    """A step without a row stays in its option, since only the merge knows whether it has started by then."""
    scale, has_costs = reading.assembly.timing.of_the_schedule, "route_cost" in reading.tables.plan.columns
    read = {option["id"]: option for option in fork["options"]}

    def option(route: Route) -> Document:
        own = read.get(route.id)
        steps = [name for name in route.activities if name in known.steps or name in reading.rows]
        rows = own["activities"] if own else []
        kept = [name for name in steps if name in rows or name not in reading.rows]
        cost = own.get("cost", 0) if own and has_costs else route.cost * scale
        return route.model_dump() | {"activities": list(dict.fromkeys([*kept, *rows])), "cost": cost}

    options = [own for route in old.options if (own := option(route))["activities"] or not route.activities]
    options += [own for name, own in read.items() if all(name != other["id"] for other in options)]
    return {"id": old.id, "options": options}
