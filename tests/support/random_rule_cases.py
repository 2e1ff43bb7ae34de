"""Seeded plants with routes or vessels, and events for them whose new orders have those rules too."""

from contextlib import suppress

import reknit
from tests.support.random_events import random_event, random_tracking
from tests.support.random_plants import add_routes, add_vessels, random_plant


def random_rule_case(rng, size, crews=None, routes=False, vessels=False, **event_options):
    """Return a schedule and an event that applies to it, as models. Half of the schedules have a past."""
    while True:
        plant = random_plant(rng, size, crews=crews, routes=routes, vessels=vessels)
        schedule = reknit.Schedule.model_validate(plant | random_tracking(rng))
        with suppress(reknit.InputError):
            for _ in range(rng.choice([0, 0, 0, 1, 2, 3])):
                past = random_rule_event(rng, schedule, routes, vessels, most_new=1)
                schedule = reknit.recover(schedule, past, cutoff=0).schedule
            event = random_rule_event(rng, schedule, routes, vessels, **event_options)
            reknit.recover(schedule, event, cutoff=0)
            return schedule, event


def random_rule_event(rng, schedule, routes, vessels, **options):
    event = random_event(rng, schedule, **options)
    data = event["data"]
    if "activities" in data and routes and "choices" not in data and rng.random() < 0.6:
        resources = {resource.id: resource.model_dump() for resource in schedule.resources}
        add_routes(rng, data, resources, rng.random() < 0.3, prefix=f"{data['order']['id']}.")
        for choice in data["choices"]:
            choice["chosen"] = rng.choice([None, None, choice["chosen"]])
    if "activities" in data and vessels:
        add_vessels(rng, data)
    return reknit.Event.model_validate(event)
