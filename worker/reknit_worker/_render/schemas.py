"""JSON Schemas and the AsyncAPI document, made from the models."""

from importlib.metadata import version
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

import reknit
from reknit._internal import DATA_MODELS
from reknit_worker._messages.media_types import STRUCTURED
from reknit_worker._store import keys, updates

Schema = dict[str, Any]

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
_TEXT_OR_NULL = {"type": ["string", "null"]}
_IN_AN_UPDATE = (
    "Cause",
    "Change",
    "Placement",
    "OrderChange",
    "Distance",
    "Parked",
    "Breach",
    "Correction",
    "Downtime",
    "Edit",
    "Disagreement",
)


def documents() -> dict[str, Schema]:
    event, definitions = event_schema("#/$defs/")
    return {
        "schedule.schema.json": _DIALECT | reknit.Schedule.model_json_schema(),
        "event.schema.json": _DIALECT | event | {"$defs": definitions},
        "outcome.schema.json": _DIALECT | reknit.Outcome.model_json_schema(mode="serialization"),
        "asyncapi.json": _asyncapi(),
    }


def event_schema(prefix: str) -> tuple[Schema, dict[str, Schema]]:
    """Return the schema, in which `type` decides the shape of `data`, and the definitions that it refers to."""
    by_type = [
        {"properties": {"type": {"const": kind}, "data": {"$ref": prefix + model.__name__}}}
        for kind, model in DATA_MODELS.items()
    ]
    event: Schema = reknit.Event.model_json_schema() | {"oneOf": by_type}
    event["properties"]["data_base64"] = _TEXT_OR_NULL | {"contentEncoding": "base64"}
    return event, definitions_of(list(DATA_MODELS.values()), "validation", prefix)


def definitions_of(models: list[type[BaseModel]], mode: JsonSchemaMode, prefix: str) -> dict[str, Schema]:
    _, top = models_json_schema([(model, mode) for model in models], ref_template=prefix + "{model}")
    definitions: dict[str, Schema] = top["$defs"]
    return definitions


def _asyncapi() -> Schema:
    prefix = "#/components/schemas/"
    event, definitions = event_schema(prefix)
    produced = definitions_of([reknit.Outcome], "serialization", prefix)
    definitions |= {name: produced[name] for name in _IN_AN_UPDATE}
    cause = {"type": ["object", "null"], "properties": {"source": _TEXT_OR_NULL, "id": _TEXT_OR_NULL}}
    fields = {name: field for name, field in produced["Outcome"]["properties"].items() if name != "schedule"}
    fields |= {
        name: {**field, "type": ["array", "null"]} for name, field in fields.items() if field.get("type") == "array"
    }
    fields["status"] = {"enum": [*fields["status"]["enum"], "stored", "archived"]}
    undone = {"version": {"type": "integer"}, "type": {"type": "string"}, "cause": cause}
    undone["keep_past"] = {"type": "boolean"}
    fields["undone"] = {"type": "object", "properties": undone, "description": "The version that an undo took back."}
    fields["previewed_on"] = {"type": "integer", "description": "The version that the event's preview was made on."}
    for name in ("changes", "orders"):
        fields[f"preview_{name}"] = fields[name] | {
            "title": f"Preview {name}",
            "description": "From the preview to this version.",
        }
    rejection = {"cause": cause, "error": {"type": "string"}, "code": {"type": "string"}}
    payloads = {
        "Event": event,
        "Updated": _published(
            updates.UPDATED, {"version": {"type": "integer"}, "cause": cause, **fields}, ["version", "cause", "status"]
        ),
        "Rejected": _published(updates.REJECTED, rejection, ["cause", "error"]),
    }
    channels = {
        "redisEvents": ("redis", keys.EVENTS, "receive", "A stream; the event is in the field `event`."),
        "redisUpdates": ("redis", keys.UPDATES, "send", "A stream; the update is in the field `event`."),
        "mqttEvents": (
            "mqtt",
            "reknit/events",
            "receive",
            "And any topic below it, at QoS 1, through `reknit bridge`.",
        ),
        "mqttUpdates": ("mqtt", "reknit/updates/{schedule}", "send", "At QoS 1, through `reknit bridge`."),
    }
    return {
        "asyncapi": "3.0.0",
        "info": {
            "title": "Reknit",
            "version": version("reknit"),
            "description": "Disruptions in, repaired schedules out.",
        },
        "defaultContentType": STRUCTURED,
        "servers": {
            "redis": {"host": "localhost:6379", "protocol": "redis"},
            "mqtt": {"host": "localhost:1883", "protocol": "mqtt"},
        },
        "channels": {name: _channel(*details) for name, details in channels.items()},
        "operations": {
            name: {"action": action, "channel": {"$ref": f"#/channels/{name}"}}
            for name, (_, _, action, _) in channels.items()
        },
        "components": {
            "messages": {name: {"payload": {"$ref": prefix + name}} for name in payloads},
            "schemas": payloads | definitions,
        },
    }


def _published(kind: str, fields: Schema, required: list[str]) -> Schema:
    names = ("specversion", "id", "source", "subject", "time", "traceparent", "tracestate")
    attributes = {name: {"type": "string"} for name in names}
    data = {"type": "object", "properties": fields, "required": required}
    return {
        "type": "object",
        "properties": {**attributes, "type": {"const": kind}, "data": data},
        "required": ["specversion", "id", "source", "type", "data"],
    }


def _channel(server: str, address: str, action: str, description: str) -> Schema:
    names = ["Event"] if action == "receive" else ["Updated", "Rejected"]
    parameters = (
        {"parameters": {"schedule": {"description": "The schedule's id, percent-encoded."}}} if "{" in address else {}
    )
    return {
        "address": address,
        "description": description,
        "servers": [{"$ref": f"#/servers/{server}"}],
        "messages": {name: {"$ref": f"#/components/messages/{name}"} for name in names},
        **parameters,
    }
