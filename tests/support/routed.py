"""An order with two routes."""

import reknit
from tests.support.builders import document, lag, task


def choice(name, chosen, costs=None, **options):
    routes = [
        {"id": key, "activities": names.split(), "cost": (costs or {}).get(key, 0)} for key, names in options.items()
    ]
    return {"id": name, "chosen": chosen, "options": routes}


def works(**more):
    """`cut`, then `harden` and `grind` or else `send`, then `pack`."""
    steps = [
        task("cut", 10, "Saw", 10),
        task("harden", 20, "Furnace", 20),
        task("grind", 10, "Grinder", 40),
        task("send", 50, "Van"),
        task("pack", 10, "Bench", 50),
    ]
    links = [lag(*pair.split()) for pair in ("cut harden", "harden grind", "grind pack", "cut send", "send pack")]
    choices = [choice("finish", "own", {"outside": 40}, own="harden grind", outside="send")]
    steps = [step | {"order": "O", "quantity": 10} for step in steps]
    return document(steps, links, orders=[{"id": "O"}], choices=choices) | more


def loaded(**more):
    return reknit.Schedule.model_validate(works(**more))


def chosen(outcome):
    return [own.chosen for own in outcome.schedule.choices]
