"""The routes that work may take through the plant, and which of them it does take."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import combinations
from operator import not_
from typing import Self

from pydantic import Field, model_validator

from reknit._model.base import Attributes, Document, Duration, Name, Remark, is_none
from reknit._support.errors import first_few


class Route(Document):
    """One option of a choice. It also names the activities of the choices within it. `cost` is in ticks of shift."""

    id: Name
    activities: list[Name]
    cost: Duration = Field(default=0, exclude_if=not_)
    name: Remark | None = Field(default=None, exclude_if=is_none)
    attributes: Attributes | None = Field(default=None, exclude_if=is_none)


class Choice(Document):
    """Routes of which one is `chosen`; None leaves that to the next plan or repair. The others' work is *spare*."""

    id: Name
    chosen: Name | None = None
    options: list[Route] = Field(min_length=1)
    name: Remark | None = Field(default=None, exclude_if=is_none)
    attributes: Attributes | None = Field(default=None, exclude_if=is_none)

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        ids = [route.id for route in self.options]
        if len(set(ids)) < len(ids):
            raise ValueError(f"{self.id!r} has the option {max(ids, key=ids.count)!r} twice")
        if self.chosen is not None and self.chosen not in ids:
            raise ValueError(f"`chosen` is {self.chosen!r}, but the options of {self.id!r} are {first_few(ids, ', ')}")
        if not named_by(self):
            raise ValueError(f"no option of {self.id!r} has any `activities`")
        return self


def named_by(choice: Choice) -> set[str]:
    return {name for route in choice.options for name in route.activities}


def route_taken(choice: Choice) -> Route | None:
    return next((route for route in choice.options if route.id == choice.chosen), None)


def left_out_by(choice: Choice) -> set[str]:
    route = route_taken(choice)
    return named_by(choice).difference(route.activities if route else ())


def spare_in(choices: Iterable[Choice]) -> set[str]:
    """Return the activities that the chosen routes leave out. A choice that is still to be made leaves out all."""
    return set[str]().union(*map(left_out_by, choices))


def choice_faults(place: str, choices: Sequence[Choice], activities: Container[str]) -> Iterator[str]:
    """Two choices may share work only if one lies within an option of the other."""
    naming = defaultdict(list)
    for i, choice in enumerate(choices):
        for k, route in enumerate(choice.options):
            if unknown := [name for name in route.activities if name not in activities]:
                yield f"{place}[{i}].options[{k}].activities: unknown activity {unknown[0]!r}"
        for name in sorted(named_by(choice)):
            naming[name].append(i)
    shared = {pair: name for name, positions in naming.items() for pair in combinations(positions, 2)}
    for (i, j), name in shared.items():
        one, other = choices[i], choices[j]
        if lies_within(one, other) and lies_within(other, one):
            yield f"{place}[{j}]: {other.id!r} and {one.id!r} form a circle, since each lies within the other"
        elif not lies_within(one, other) and not lies_within(other, one):
            yield (
                f"{place}[{j}]: {other.id!r} and {one.id!r} both name {name!r}, but neither lies within an option"
                " of the other. An outer option must name all the activities of the choice within it"
            )


def lies_within(inner: Choice, outer: Choice) -> bool:
    """Tell, of choices that share work, whether each of the outer's options has all of the inner's work or none."""
    names = named_by(inner)
    return all(names.isdisjoint(route.activities) or names.issubset(route.activities) for route in outer.options)
