"""An event's W3C trace context, which goes on to its update and into the logs."""

import re

from reknit_worker._store.envelope import Envelope

_PARENT = re.compile(r"(?!ff)([0-9a-f]{2})-(?!0{32})[0-9a-f]{32}-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2}(-[!-~]*)?")
_PRINTABLE = re.compile(r"[\t -~]+")
_LONGEST_STATE, _LONGEST_VALID_STATE = 2048, 32 * 515


def trace_of(envelope: Envelope) -> dict[str, str]:
    """A malformed context is left behind, as the standard asks; it is no reason to refuse the event."""
    parent = _PARENT.fullmatch(envelope.attribute("traceparent", 256) or "")
    if parent is None or (parent[1] == "00" and parent[2]):  # only later versions may have more fields
        return {}
    state = envelope.attribute("tracestate", _LONGEST_VALID_STATE) or ""
    if len(state) > _LONGEST_STATE:  # the oldest entries stand last
        state = state[: _LONGEST_STATE + 1].rpartition(",")[0]
    return {"traceparent": parent[0]} | ({"tracestate": state} if _PRINTABLE.fullmatch(state) else {})
