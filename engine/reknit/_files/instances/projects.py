"""From a project's network to a schedule document, with activities A1, A2, ... and resources R1, R2, ..."""

from reknit._explain.words import series
from reknit._files.instances.project_blocks import Job, Link
from reknit._files.plain import Document
from reknit._model.parts import MOST_NEEDS

# Every activity needs a resource, so those without a demand share this one.
_NO_RESOURCE = "R0"


def project_document(
    name: str, jobs: dict[int, Job], links: list[Link], capacities: list[int], notes: list[str], release: int = 0
) -> Document:
    """The dummy source is the time `release`. The dummy sink is left out, unless something depends on it."""
    source, sink = min(jobs), max(jobs)
    kept = {number: job for number, job in jobs.items() if number not in (source, sink)}
    if any(link.predecessor == sink for link in links):
        kept[sink] = jobs[sink]
        notes.append(f"Lags run from the project's end, so its dummy activity was kept, as A{sink}.")
    else:
        _note_lags_to_the_end(jobs, [link for link in links if link.successor == sink], notes)
    orders = _orders(kept, links, source, release)
    if orders:
        notes.append(f"Dates of the project became releases and deadlines, with an order each: {_named(list(orders))}.")
    activities = [
        {"id": f"A{number}", "order": f"O{number}" if number in orders else None, "duration": job.duration}
        | _holdings(number, job, len(capacities))
        for number, job in kept.items()
    ]
    resources = [_resource(f"R{r}", capacity, notes) for r, capacity in enumerate(capacities, 1)]
    if idle := [number for number, job in kept.items() if not any(job.demands[: len(capacities)])]:
        resources.append({"id": _NO_RESOURCE, "capacity": "unlimited"})
        notes.append(f"Activities without a demand were put on an unlimited {_NO_RESOURCE}: {_named(idle)}.")
    return {
        "id": name,
        "resources": resources,
        "orders": list(orders.values()),
        "activities": activities,
        "constraints": [_constraint(link) for link in links if link.predecessor in kept and link.successor in kept],
    }


def _holdings(number: int, job: Job, renewable: int) -> Document:
    held = [{"resources": [f"R{r}"], "units": units} for r, units in enumerate(job.demands[:renewable], 1) if units]
    if len(held) > MOST_NEEDS + 1:
        job.line.refuse(f"activity {number} demands {len(held)} resources, and the limit is {MOST_NEEDS + 1}")
    return {**held[0], "needs": held[1:]} if held else {"resources": [_NO_RESOURCE]}


def _resource(name: str, capacity: int, notes: list[str]) -> Document:
    if capacity:
        return {"id": name, "capacity": capacity}
    notes.append(f"{name} has a capacity of 0, so it is down until further notice.")
    return {"id": name, "unavailable": [{"start": 0, "reason": "capacity 0"}]}


def _constraint(link: Link) -> Document:
    first, second = f"A{link.predecessor}", f"A{link.successor}"
    if link.lag is None:
        return {"predecessor": first, "successor": second}
    if link.lag < 0:
        return {"predecessor": second, "successor": first, "type": "start_to_start", "min": None, "max": -link.lag}
    return {"predecessor": first, "successor": second, "type": "start_to_start", "min": link.lag}


def _orders(kept: dict[int, Job], links: list[Link], source: int, release: int) -> dict[int, Document]:
    """Only an order has dates, so an activity that the source restricts gets one to itself."""
    releases = dict.fromkeys(kept, release)
    deadlines: dict[int, int] = {}
    for link in links:
        if link.predecessor == source and link.successor in kept:
            releases[link.successor] = max(releases[link.successor], release + (link.lag or 0))
        elif link.successor == source:
            if link.lag is None or link.lag > 0:
                link.line.refuse(f"activity {link.predecessor} cannot come before {source}, the project's beginning")
            end = release - link.lag + kept[link.predecessor].duration
            deadlines[link.predecessor] = min(end, deadlines.get(link.predecessor, end))
    return {
        number: {"id": f"O{number}", "release": earliest, "deadline": deadlines.get(number)}
        for number, earliest in releases.items()
        if earliest or number in deadlines
    }


def _note_lags_to_the_end(jobs: dict[int, Job], links: list[Link], notes: list[str]) -> None:
    """They restrict no activity, but they change what the file counts as the project's length."""
    excess = {link.predecessor: link.lag - jobs[link.predecessor].duration for link in links if link.lag is not None}
    if longer := [f"A{number} (by {amount})" for number, amount in excess.items() if amount > 0]:
        notes.append(
            f"A plan ends with its last activity, so lags to the project's end that exceed the duration were left out:"
            f" {series(longer)}."
        )
    if shorter := [number for number, amount in excess.items() if amount < 0]:
        notes.append(
            f"A plan ends with its last activity, though the file lets the project end during {_named(shorter)}."
        )


def _named(numbers: list[int]) -> str:
    return series([f"A{number}" for number in numbers])
