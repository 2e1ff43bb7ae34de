"""The ways in which CloudEvents' JSON format may carry an event's data."""

from base64 import b64decode
from typing import Any

from reknit._support.errors import InputError
from reknit._support.json_text import decode, parse_json


def with_plain_data(document: Any) -> Any:
    """Return the event with its data under `data`, or without one. A member that is `null` counts as absent."""
    if not isinstance(document, dict) or ("data_base64" not in document and document.get("data", {}) is not None):
        return document
    data, encoded = document.get("data"), document.get("data_base64")
    if encoded is not None:
        decoded = _decoded(encoded, document.get("datacontenttype"))
        if data and data != decoded:
            raise InputError("data_base64: the event also has `data`, which differs; give only one of them")
        data = decoded
    attributes = {name: value for name, value in document.items() if name not in ("data", "data_base64")}
    return attributes if data is None else attributes | {"data": data}


def _decoded(encoded: Any, content_type: Any) -> Any:
    """Whatever type is declared, JSON is read: libraries often label any bytes `application/octet-stream`."""
    try:
        payload = b64decode("".join(encoded.split()), validate=True)
    except (AttributeError, TypeError, ValueError):
        raise InputError("data_base64: should be text in Base64") from None
    try:
        return parse_json(decode(payload)) if payload else None
    except InputError as error:
        declared = f" (its datacontenttype is {ascii(content_type)[:80]})" if content_type else ""
        raise InputError(f"data_base64: should hold JSON{declared}: {error}") from None
