"""Reading as much of an accepted event as can be read."""

from dataclasses import dataclass
from typing import Any

from reknit import InputError
from reknit._internal import as_id, decode, parse_json
from reknit_worker._store import keys


@dataclass(frozen=True)
class Envelope:
    """An attribute is None if it is missing or unusable."""

    document: Any = None
    error: str | None = None

    def attribute(self, name: str, most_characters: int = 1024) -> str | None:
        value = as_id(self.document.get(name)) if isinstance(self.document, dict) else None
        if not isinstance(value, str) or not 0 < len(value) <= most_characters:
            return None
        return value if value.encode(errors="replace").decode() == value else None

    @property
    def subject(self) -> str | None:
        return self.attribute("subject", 256)

    @property
    def cause(self) -> dict[str, str | None]:
        return {"source": self.attribute("source"), "id": self.attribute("id")}

    @property
    def identity(self) -> str:
        """Empty if the event cannot be told from others."""
        source, event_id = self.attribute("source"), self.attribute("id")
        return keys.identity(source, event_id) if source and event_id else ""


def oversize(size: int, most_bytes: int) -> str:
    return f"the event has {size} bytes, over the limit of {most_bytes} (max_event_bytes)"


def open_envelope(body: bytes, size: int, most_bytes: int) -> Envelope:
    """`body` may have been cut short; `size` is its true length."""
    if size > min(most_bytes, len(body)):
        return Envelope(error=oversize(size, most_bytes))
    try:
        return Envelope(parse_json(decode(body)))
    except InputError as error:
        return Envelope(error=str(error))
