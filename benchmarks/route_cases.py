"""Shops with other routes and preferred machines, each paired with a disruption."""

import random
from collections.abc import Iterator
from itertools import count

from benchmarks import cases, laying_out
from benchmarks.cases import Case
from benchmarks.plants import Document


class _Order:
    """Adds an order's steps to a plant. `tails` are the steps that whatever comes next has to follow."""

    def __init__(self, document: Document, name: str, rng: random.Random, machines: list[str], choices: int) -> None:
        self.document, self.name, self.rng, self.machines, self.choices = document, name, rng, machines, choices
        self.tails: list[str] = []
        self._numbers = count()
        document["orders"].append({"id": name})

    def step(self, resource: str, duration: int) -> list[str]:
        """A step on a machine may also use others, at a price."""
        name, rng = f"{self.name}.{next(self._numbers)}", self.rng
        others = [m for m in self.machines if m != resource]
        others = rng.sample(others, self.choices - 1) if resource in self.machines else []
        where = {"resources": [resource, *others], "costs": {m: rng.choice([0, 10, 25, 50]) for m in others}}
        self.document["activities"].append({"id": name, "order": self.name, "duration": duration, **where})
        self.document["constraints"] += [{"predecessor": tail, "successor": name} for tail in self.tails]
        self.tails = [name]
        return [name]

    def either(self, usual: list[str], entry: list[str], cost: int, *steps: tuple[str, int]) -> list[str]:
        """Offer `steps` in place of the `usual` ones, which were just added after `entry`."""
        ends, self.tails = self.tails, entry
        other = [name for step in steps for name in self.step(*step)]
        self.tails = self.tails + ends
        options = [{"id": "usual", "activities": usual}, {"id": "other", "activities": other, "cost": cost}]
        choice = {"id": f"{self.name}.route{next(self._numbers)}", "chosen": "usual", "options": options}
        self.document["choices"].append(choice)
        return usual + other

    def machining(self, machine: str, odds: float) -> list[str]:
        """With those odds, two steps on other machines can stand in for it, or now and then none at all."""
        rng, entry, duration = self.rng, self.tails, self.rng.randint(5, 99)
        usual = self.step(machine, duration)
        if rng.random() >= odds:
            return usual
        if rng.random() < 0.2:
            return self.either(usual, entry, rng.randint(200, 500))
        pair = rng.sample([m for m in self.machines if m != machine], 2)
        return self.either(usual, entry, rng.randint(0, 80), *((m, 1 + 2 * duration // 3) for m in pair))

    def hardening(self, grinder: str) -> None:
        """The supplier hardens and grinds. The grinding at home has a choice of its own."""
        rng, entry = self.rng, self.tails
        own = self.step("Furnace", rng.randint(20, 80)) + self.machining(grinder, 0.6)
        self.either(own, entry, rng.randint(100, 400), ("Supplier", rng.randint(120, 260)))


def routed_shop(jobs: int, machines: int, seed: int, choices: int = 1) -> Document:
    """Each job visits every machine and the only furnace. A step may use `choices` machines."""
    rng, names = random.Random(seed), [f"M{r}" for r in range(machines)]
    resources = [*({"id": name} for name in (*names, "Furnace")), {"id": "Supplier", "capacity": 4}]
    document = {"id": "plant", "resources": resources, "orders": [], "activities": [], "constraints": [], "choices": []}
    for j in range(jobs):
        order, grinder = _Order(document, f"J{j}", rng, names, choices), rng.choice(names)
        for machine in rng.sample(names, machines):
            if machine == grinder:
                order.hardening(machine)
            else:
                order.machining(machine, 0.2)
    spare = {name for choice in document["choices"] for name in choice["options"][1]["activities"]}
    in_use = [activity for activity in document["activities"] if activity["id"] not in spare]
    laying_out.dispatch([[a for a in in_use if a["order"] == order["id"]] for order in document["orders"]])
    return document


def furnace_lost(document: Document, _: random.Random) -> Document:
    return cases.cloud_event("machine.breakdown", resource="Furnace", at=cases.span(document) // 5)


def furnace_down(document: Document, _: random.Random) -> Document:
    span = cases.span(document)
    return cases.cloud_event("machine.breakdown", resource="Furnace", at=span // 4, until=span // 4 + span // 6)


def machine_lost(document: Document, rng: random.Random) -> Document:
    machine = rng.choice([r["id"] for r in document["resources"] if r["id"].startswith("M")])
    return cases.cloud_event("machine.breakdown", resource=machine, at=2 * cases.span(document) // 5)


def generated(seed: int) -> Iterator[Case]:
    rng = random.Random(seed)
    for name, jobs, machines, choices, disrupt in (
        ("job-shop-furnace-down", 10, 6, 1, furnace_down),
        ("job-shop-outage", 15, 8, 1, cases.outage),
        ("job-shop-furnace-lost", 20, 10, 1, furnace_lost),
        ("job-shop-hot", 20, 10, 1, cases.hot_order),
        ("job-shop-outage", 40, 15, 1, cases.outage),
        ("flexible-hot", 12, 6, 2, cases.hot_order),
        ("flexible-machine-lost", 15, 8, 3, machine_lost),
        ("flexible-outage", 25, 10, 2, cases.outage),
        ("flexible-furnace-down", 30, 12, 3, furnace_down),
        ("flexible-hot", 45, 14, 2, cases.hot_order),
    ):
        document = routed_shop(jobs, machines, rng.randrange(2**32), choices)
        yield cases.case(f"{name}-{len(document['activities'])}", document, disrupt(document, rng))
