"""The route for a plant's figures."""

from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import JSONResponse

import reknit
from reknit._internal import FigureTable, write_figures
from reknit_worker._http.dispatch import Version
from reknit_worker._http.downloads import download
from reknit_worker._http.guard import may_read
from reknit_worker._http.recent import RecentVersions
from reknit_worker._http.requests import Recent, ScheduleId

router = APIRouter(dependencies=[Depends(may_read)])


@router.get("/schedules/{id}/figures", responses={200: {"model": reknit.Figures}})
def get_figures(
    recent: Recent,
    schedule: ScheduleId,
    version: Version = None,
    since: Version = None,
    format: Literal["json", "csv", "xlsx"] = "json",
    table: Annotated[FigureTable | None, Query(description="Only this table. CSV has the orders by default.")] = None,
) -> Response:
    """The orders' lateness and the resources' load, by default in the current version, compared with `since`.

    The version's number is in the header `Reknit-Version`.
    """
    if table is not None and format == "json":
        raise reknit.InputError("table: it goes with the format csv or xlsx")
    old = None if since is None else recent.load(schedule, since).schedule
    new = recent.load(schedule, version)
    found = reknit.figures(new.schedule, old)
    headers = {"Reknit-Version": str(new.number), "Cache-Control": "no-cache"}
    if format == "json":
        return Response(found.model_dump_json(), 200, headers, "application/json")
    only = table or ("orders" if format == "csv" else None)
    name = f"figures-{new.number}.{only}.{format}" if only else f"figures-{new.number}.{format}"
    return download(name, partial(write_figures, found, new.schedule, only=only), headers)


def with_figures(recent: RecentVersions, schedule: str, what_if: dict[str, Any]) -> JSONResponse:
    found = reknit.figures(what_if["schedule"], recent.load(schedule, what_if["version"]).schedule)
    return JSONResponse(what_if | {"figures": found.model_dump(mode="json")})
