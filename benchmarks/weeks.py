"""Seeded weeks: a plan with due dates, what goes wrong, and how long work really takes. Every method meets the same."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from benchmarks import plants
from benchmarks.plants import Document

_MACHINES, _MEAN_STEP, _LOAD = 8, 50, 0.75
_ORDER_WORK = _MACHINES * _MEAN_STEP
_REPAIR_TIMES = _MEAN_STEP, 6 * _MEAN_STEP


class News(NamedTuple):
    at: int
    kind: str
    data: dict[str, Any]


@dataclass(frozen=True)
class Week:
    document: Document
    news: list[News]
    """In order of time."""
    back_at: dict[tuple[str, int], int]
    """For the first report of each breakdown, by resource and time: when the machine really is back."""
    true_length: dict[str, int]


def week(seed: int, orders: int = 80) -> Week:
    """Orders of eight steps arrive steadily. Each step has a choice of two machines, which are 75 % loaded."""
    rng, span, arriving = random.Random(seed), int(orders * _MEAN_STEP / _LOAD), max(2, orders // 10)
    shop = plants.job_shop(orders + arriving, _MACHINES, seed, choices=2)
    document = _planned(_part(shop, range(orders)), span, rng)
    news, back_at = _breakdowns(max(2, orders // 6), span, rng)
    for number in range(orders, orders + arriving):
        news.append(_arrival(_part(shop, [number]), rng.randrange(span), is_hot=number % 2 == 0))
    news += _second_thoughts(rng.sample(document["orders"][orders // 4 :], arriving))
    lengths = {step["id"]: max(1, round(step["duration"] * _pace(rng))) for step in shop["activities"]}
    return Week(document, sorted(news, key=lambda item: item.at), back_at, lengths)


def with_true_ends(one: Week) -> Week:
    """Each breakdown's first report knows when the machine is back."""
    ends = [
        News(at, "machine.breakdown", {"resource": name, "until": back}) for (name, at), back in one.back_at.items()
    ]
    return _with_stops(one, ends)


def without_ends(one: Week, has_repair_time: bool) -> Week:
    """A controller says only "down" and "restored". The repair time is the mean that lengths are drawn around."""
    stops = [
        News(time, kind, {"resource": name})
        for (name, at), back in one.back_at.items()
        for time, kind in ((at, "machine.breakdown"), (back, "machine.restored"))
    ]
    policy = {"policy": {"repair_time": sum(_REPAIR_TIMES) // 2}} if has_repair_time else {}
    return _with_stops(replace(one, document=one.document | policy), stops)


def _with_stops(one: Week, stops: list[News]) -> Week:
    others = [news for news in one.news if not news.kind.startswith("machine.")]
    return replace(one, news=sorted([*stops, *others], key=lambda item: item.at))


def _part(shop: Document, numbers: range | list[int]) -> Document:
    names = {f"J{number}" for number in numbers}
    return shop | {
        "orders": [order for order in shop["orders"] if order["id"] in names],
        "activities": [step for step in shop["activities"] if step["order"] in names],
        "constraints": [lag for lag in shop["constraints"] if lag["successor"].split(".")[0] in names],
    }


def _planned(document: Document, span: int, rng: random.Random) -> Document:
    gap = span / len(document["orders"])
    orders = [
        order | {"release": int(max(0, place - 3) * gap), "priority": rng.choice((1, 1, 2, 3))}
        for place, order in enumerate(document["orders"])
    ]
    plan = plants.planned(document | {"orders": orders})
    dues = [just_met["due"] + rng.randint(_MEAN_STEP, _ORDER_WORK // 2) for just_met in plan["orders"]]
    return plan | {"orders": [order | {"due": due} for order, due in zip(orders, dues, strict=True)]}


def _breakdowns(count: int, span: int, rng: random.Random) -> tuple[list[News], dict[tuple[str, int], int]]:
    """The first report guesses how long the repair takes, and a second puts it right."""
    news, back_at, quiet_from = [], {}, dict.fromkeys((f"M{r}" for r in range(_MACHINES)), 0)
    for at in sorted(rng.sample(range(1, span), count)):
        machine = rng.choice([name for name, time in quiet_from.items() if time < at])
        length = rng.randint(*_REPAIR_TIMES)
        back, guess = at + length, at + round(length * 2 ** rng.uniform(-1, 1.5))
        back_at[machine, at], quiet_from[machine] = back, max(back, guess)
        news.append(News(at, "machine.breakdown", {"resource": machine, "until": guess}))
        if back < guess:
            news.append(News(back, "machine.restored", {"resource": machine}))
        elif guess < back:
            news.append(News((at + guess) // 2, "machine.breakdown", {"resource": machine, "until": back}))
    return news, back_at


def _arrival(job: Document, at: int, is_hot: bool) -> News:
    work = sum(step["duration"] for step in job["activities"])
    order = job["orders"][0] | {"due": at + work * (3 if is_hot else 6) // 2, "priority": 3 if is_hot else 1}
    data = {"order": order, "activities": job["activities"], "constraints": job["constraints"]}
    return News(at, "order.hot" if is_hot else "order.added", data)


def _second_thoughts(orders: list[Document]) -> Iterator[News]:
    """Before its release, a customer cancels an order or wants it sooner."""
    for number, order in enumerate(orders):
        at = max(0, order["release"] - 2 * _MEAN_STEP)
        if number % 2:
            yield News(at, "order.cancelled", {"order": order["id"]})
        else:
            yield News(at, "order.changed", {"order": order["id"], "due": order["due"] - 2 * _MEAN_STEP})


def _pace(rng: random.Random) -> float:
    return rng.uniform(1.5, 2.5) if rng.randrange(30) == 0 else rng.gauss(0.95, 0.08)
