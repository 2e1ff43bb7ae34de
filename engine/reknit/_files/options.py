"""What settles the questions that a file leaves open."""

from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from reknit._model.base import Name
from reknit._model.parts import Capacity
from reknit._model.shifts import ZoneName
from reknit._time.clock import TimeUnit


def shipped_profiles() -> dict[str, Path]:
    return {path.stem: path for path in Path(__file__).parent.glob("tables/profile/shipped/*.toml")}


Rows = Literal["all", "existing", "planned"]
"""Those that a table is written back with: new ones too, only its own, or only its own that are yet to start."""


class ImportOptions(BaseModel):
    """Each is also a flag of the commands that take a schedule."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    profile: Path | None = Field(default=None, description="A saved profile, or odoo-18: how to read a table.")
    id: Name | None = Field(default=None, description="The schedule's id; by default the file's own, or its name.")
    encoding: str | None = Field(default=None, description="The code page of a file that is not Unicode.")
    sheet: str | None = Field(default=None, description="The worksheet to read.")
    columns: dict[str, str] = Field(default_factory=dict, description="The header of a field; empty to do without.")
    tables: dict[str, str] = Field(
        default_factory=dict, description="The worksheet or CSV file of a further table; empty to do without."
    )
    capacities: dict[Name, Capacity] = Field(default_factory=dict, description="The capacity of a table's resource.")
    insist: bool = Field(default=False, description="Keep the columns and sheets that contradict a table's plan.")
    now: str | None = Field(
        default=None, description="A table's present time; by default its latest report or first start."
    )
    time_zone: ZoneName | None = Field(default=None, description="The zone of times without an offset; by default UTC.")
    date_order: Literal["dmy", "mdy"] | None = Field(default=None, description="How to read 03/04/2026.")
    repeated_hour: Literal["first", "second"] | None = Field(
        default=None, description="Which is meant of a time that happens twice when the clocks go back."
    )
    duration_unit: TimeUnit | None = Field(default=None, description="The unit of durations and waits that have none.")
    decimal: Literal[".", ","] | None = Field(default=None, description="The decimal mark, to settle 1.234 and 1,234.")
    clock: Literal["hh.mm", "hhmm", "hours", "none"] | None = Field(
        default=None, description="How a table's starts and ends spell a time of day as a number."
    )
    per_piece: bool | None = Field(default=None, description="Multiply a table's durations by the quantity, or not.")
    without_machine: Literal["above", "unlimited", "skip"] | None = Field(
        default=None, description="A table's row without a machine has the one above, needs none, or is skipped."
    )
    hidden_rows: Literal["read", "skip"] | None = Field(
        default=None, description="What to do with a workbook's hidden rows; by default they are read, with a warning."
    )
