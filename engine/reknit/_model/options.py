"""The choices that a caller, a schedule's policy or a worker makes about a recovery."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from reknit._model.base import Document, Duration, RepairTime, is_none

Algorithm = Literal["auto", "right-shift-affected", "stn-recovery", "reschedule"]
Objective = Literal["balanced", "total_shift", "moved", "max_shift", "tardiness", "delivery"]
PlanObjective = Literal["makespan", "tardiness"]
OnBrokenPin = Literal["park", "move"]

_Seconds = Annotated[float, Field(ge=0, le=86_400)]
_Iterations = Annotated[int, Field(ge=0, le=10**12)]
_Price = Annotated[float, Field(ge=0, le=1e6)]
MOST_THREADS = 64
_Threads = Annotated[int, Field(ge=1, le=MOST_THREADS)]
_UNSET: Any = Field(default=None, exclude_if=is_none)


class Options(BaseModel):
    """The keyword arguments of `recover`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    algorithm: Algorithm = Field(default="auto", description="The algorithm that repairs.")
    objective: Objective = Field(default="balanced", description="The measure that `auto` minimises.")
    cutoff: _Seconds = Field(
        default=1.0, description="The seconds that a repair may take. 0 takes the first feasible schedule."
    )
    seed: int = Field(default=0, description="Seeds the random choices of `auto`.")
    iterations: _Iterations | None = Field(
        default=None, description="The moves that `auto` may try. They replace the clock, so runs are repeatable."
    )
    change_cost: Duration | None = Field(
        default=None,
        description="The ticks that `balanced` charges for a changed activity; by default the mean duration.",
    )
    lateness_cost: _Price = Field(
        default=5, description="How many minutes of shift `delivery` accepts to save one minute of tardiness."
    )
    frozen_window: Duration = Field(
        default=0, description="The ticks after `now` in which work moves only if the event forces it."
    )
    never_earlier: bool = Field(default=False, description="Start no activity before its planned start.")
    on_broken_pin: OnBrokenPin = Field(
        default="park", description="What becomes of pinned work whose place the event rules out."
    )
    backmarking: bool = Field(
        default=True, description="Use backmarking in `stn-recovery` and `reschedule`. It changes only their speed."
    )
    threads: _Threads = Field(default=1, description="The searches that `auto` runs at once, each on a core.")


class Policy(Document):
    """A schedule's own repair settings, which beat a worker's. `archive_after` is for the service alone.

    `repair_time` is for the resources that have none of their own.
    """

    model_config = ConfigDict(allow_inf_nan=False)

    algorithm: Algorithm | None = _UNSET
    objective: Objective | None = _UNSET
    cutoff: _Seconds | None = _UNSET
    seed: int | None = _UNSET
    iterations: _Iterations | None = _UNSET
    change_cost: Duration | None = _UNSET
    lateness_cost: _Price | None = _UNSET
    frozen_window: Duration | None = _UNSET
    never_earlier: bool | None = _UNSET
    on_broken_pin: OnBrokenPin | None = _UNSET
    backmarking: bool | None = _UNSET
    threads: _Threads | None = _UNSET
    archive_after: Duration | None = _UNSET
    repair_time: RepairTime | None = _UNSET


def chosen_options(settings: Mapping[str, Any], policy: Policy | None, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Return the repair settings that count: each source overrules those before it, and None is no choice."""
    chosen: dict[str, Any] = {}
    for source in (settings, {} if policy is None else dict(policy), arguments):
        given = {name: value for name, value in source.items() if value is not None and name in Options.model_fields}
        if "cutoff" in given:  # a weaker source's iterations would switch that clock off
            chosen.pop("iterations", None)
        chosen |= given
    return chosen
