"""The route for dispatch lists."""

from functools import partial
from operator import not_
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Response
from pydantic import BaseModel, Field

import reknit
from reknit_worker._http.downloads import download
from reknit_worker._http.guard import may_read
from reknit_worker._http.requests import Recent, ScheduleId

router = APIRouter(dependencies=[Depends(may_read)])

Version = Annotated[int | None, Query(ge=1, le=2**53)]


class Dispatch(BaseModel):
    version: int
    since: int | None
    now: int
    lists: list[reknit.DispatchList]
    names: dict[str, str] = Field(default={}, exclude_if=not_, description="Of the listed activities, by id.")


@router.get("/schedules/{id}/dispatch", responses={200: {"model": Dispatch}})
def get_dispatch_lists(
    recent: Recent,
    schedule: ScheduleId,
    resource: Annotated[str | None, Query(description="Only this machine or person.")] = None,
    version: Version = None,
    since: Version = None,
    format: Literal["json", "csv", "xlsx"] = "json",
) -> Response:
    """What each resource is to do next, by default in the current version. What differs from `since` is marked."""
    old = None if since is None else recent.load(schedule, since).schedule
    new = recent.load(schedule, version)
    lists = reknit.dispatch_lists(new.schedule, old, resource)
    headers = {"Reknit-Version": str(new.number), "Cache-Control": "no-cache"}
    if format == "json":
        names = names_on(lists, new.schedule)
        answer = Dispatch.model_construct(
            version=new.number, since=since, now=new.schedule.now, lists=lists, names=names
        )
        return Response(answer.model_dump_json(), 200, headers, "application/json")
    return download(f"dispatch-{new.number}.{format}", partial(reknit.export, new.schedule, dispatch=lists), headers)


def names_on(lists: list[reknit.DispatchList], schedule: reknit.Schedule) -> dict[str, str]:
    listed = {line.activity for own in lists for line in own.next}
    listed |= {change.activity for own in lists for change in own.gone}
    return {activity.id: activity.name for activity in schedule.activities if activity.name and activity.id in listed}
