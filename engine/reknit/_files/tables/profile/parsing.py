"""From a profile's TOML file to the profile."""

import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from reknit._files.documents import reading
from reknit._files.options import shipped_profiles
from reknit._files.tables.fields import FIELDS, OF_A_STAGE, OWN_FIELDS, SIDE_BY_SIDE, has_a_length, has_a_machine
from reknit._files.tables.further_fields import FIELDS_OF, KINDS, REQUIRED
from reknit._files.tables.profile.model import LATEST_FORMAT, OPEN, SETTINGS, Profile, TableProfile, Use, Uses
from reknit._files.tables.sheets.book import PLAN
from reknit._files.text import decode_file
from reknit._model.base import unknown_key
from reknit._support.errors import InputError

Model = TypeVar("Model", bound=BaseModel)

_RARE = OWN_FIELDS - set(FIELDS)
_OF_A_TABLE = ("sheet", "header_rows", "matrix", "unread")


def read_profile(path: Path) -> Profile:
    """A name such as `odoo-18` is that of a profile that comes with Reknit, unless there is such a file."""
    shipped = shipped_profiles()
    if not path.exists() and str(path) == path.stem:
        if str(path) not in shipped:
            raise InputError(f"{path}: there is no such profile; Reknit comes with {', '.join(sorted(shipped))}")
        path = shipped[str(path)]
    with reading(path) as data:
        try:
            document = tomllib.loads(decode_file(data, None, lambda _: None))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"this is no TOML: {str(error)[:200]}") from None
        if document.pop("format", None) not in range(1, LATEST_FORMAT + 1):
            raise InputError(f"this release reads profiles that begin with `format = {LATEST_FORMAT}`")
        _require_answered(document, {*SETTINGS, PLAN, *KINDS}, "")
        tables = {kind: _table(kind, document.pop(kind)) for kind in (PLAN, *KINDS) if kind in document}
        if PLAN not in tables:
            raise InputError(f"the table [{PLAN}] is missing")
        return _checked(Profile, document).but(tables=tables)


def require_complete(profile: Profile) -> None:
    """Refuse a profile that lacks a field which every table of its kind needs."""
    plan = profile.plan
    for stage, own in plan.stages.items() or [("", {})]:
        fields, place = {*plan.columns, *own}, f"[{PLAN}.stages.{stage}]" if stage else f"[{PLAN}]"
        if not stage and not has_a_machine(fields):
            raise InputError(f"the profile's {place} needs a `machine`")
        if not has_a_length(fields):
            raise InputError(f"the profile's {place} needs a `duration`, or a `start` and an `end`")
    for kind, table in profile.tables.items():
        if missing := sorted(REQUIRED.get(kind, set()) - table.columns.keys()):
            raise InputError(f"the profile's [{kind}] needs a `{missing[0]}`")


def fields_of(kind: str) -> tuple[str, ...]:
    return (*FIELDS, *OWN_FIELDS) if kind == PLAN else FIELDS_OF.get(kind, ())


def require_few_enough(field: str, count: int, place: str) -> None:
    if count > 2 and field not in SIDE_BY_SIDE:
        raise InputError(f"{place}: at most two columns can be joined")


def _table(kind: str, section: Any) -> TableProfile:
    _require_answered(section, {*_OF_A_TABLE, *fields_of(kind), *(["stages"] if kind == PLAN else [])}, kind)
    table = _checked(TableProfile, {key: section.pop(key) for key in _OF_A_TABLE if key in section}, kind)
    stages = section.pop("stages", {})
    _require_answered(stages, None, f"{kind}.stages")
    for name, own in stages.items():
        _require_answered(own, set(OF_A_STAGE), f"{kind}.stages.{name}")
    by_stage = {name: _uses(own, f"{kind}.stages.{name}") for name, own in stages.items()}
    return table.but(columns=_uses(section, kind), stages=by_stage)


def _uses(section: dict[str, Any], place: str) -> Uses:
    """An empty header means that the field has no column."""
    uses = {}
    for field, value in section.items():
        if value != "":
            uses[field] = _checked(Use, value if isinstance(value, dict) else {"column": value}, place, field)
            require_few_enough(field, len(uses[field].column), f"{place}.{field}")
    return uses


def _require_answered(section: Any, keys: set[str] | None, place: str) -> None:
    if not isinstance(section, dict):
        raise InputError(f"{place}: this should be a table, which begins with [{place}]")
    for key, value in section.items():
        if keys is not None and key not in keys:
            cause = (
                f"{key} is a setting; move it above [{PLAN}]"
                if key in SETTINGS
                else unknown_key(key, frozenset(keys - _RARE))
            )
            raise InputError(f"{place}{': ' * bool(place)}{cause}")
        if value == OPEN:
            raise InputError(f'{place}{"." * bool(place)}{key} is still open; put the answer in place of "{OPEN}"')


def _checked(model: type[Model], document: dict[str, Any], *place: str) -> Model:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise InputError.from_validation(error, *place) from None
