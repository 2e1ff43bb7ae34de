"""Reading the event out of a message that a Celery program has put on a list."""

import json
from base64 import b64decode
from typing import Any

from kombu.compression import decompress
from kombu.utils.json import loads

SUBMIT_TASK = "reknit.submit"
UNUSABLE_FIELD = "task"
"""The stream's field for a message that was meant for us but holds no event. It is rejected, and so kept."""


def stream_entry(message: bytes, is_shared: bool) -> tuple[str, bytes] | None:
    """Return a field and its value; None if the message is another application's."""
    name, body = _name_and_body(message)
    if name != SUBMIT_TASK:
        return None if is_shared else (UNUSABLE_FIELD, message)
    match body:
        case [[event], *_] | [[], {"event": event}, *_] | {"args": [event]} | {"args": [], "kwargs": {"event": event}}:
            return "event", _encoded(event)
    return UNUSABLE_FIELD, message if body is None else _encoded(body)


def _name_and_body(message: bytes) -> tuple[Any, Any]:
    """Either is None if it cannot be read. Only JSON is decoded, so nothing is ever unpickled."""
    name = None
    try:
        envelope = json.loads(message)
        headers = envelope.get("headers") or {}
        name = headers.get("task")
        if name not in (None, SUBMIT_TASK):
            return name, None
        is_base64 = envelope["properties"].get("body_encoding") == "base64"
        encoded = b64decode(envelope["body"]) if is_base64 else envelope["body"]
        body = loads(decompress(encoded, headers["compression"]) if headers.get("compression") else encoded)
        return name or body["task"], body  # the first version of the protocol has the name in the body
    except Exception:  # anyone may have written anything there, and each compression has errors of its own
        return name, None


def _encoded(value: Any) -> bytes:
    if isinstance(value, bytes):
        return value
    text = value if isinstance(value, str) else json.dumps(value, default=_as_text, ensure_ascii=False)
    return text.encode(errors="backslashreplace")


def _as_text(value: Any) -> str:
    """Celery's JSON also carries dates, decimals and UUIDs."""
    return str(value.isoformat() if hasattr(value, "isoformat") else value)
