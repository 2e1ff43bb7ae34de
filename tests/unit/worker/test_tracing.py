import pytest

from reknit_worker._service.tracing import trace_of
from reknit_worker._store.envelope import Envelope
from tests.support.builders import TRACE

PARENT = TRACE["traceparent"]


@pytest.mark.parametrize(
    "parent",
    [
        None,
        7,
        PARENT.upper(),
        PARENT[:-1],
        PARENT + "\n",
        PARENT + "-more",
        "ff" + PARENT[2:],
        PARENT.replace(PARENT[3:35], "0" * 32),
        PARENT.replace(PARENT[36:52], "0" * 16),
    ],
)
def test_a_malformed_parent_is_left_behind_with_its_state(parent):
    assert trace_of(Envelope(TRACE | {"traceparent": parent})) == {}


def test_a_later_version_may_have_more_fields():
    later = TRACE | {"traceparent": f"01{PARENT[2:]}-more"}
    assert trace_of(Envelope(later)) == later


@pytest.mark.parametrize("state", ["", "a=\x1b[2J", "a=\u00e4", ["a=1"], "a=" + "x" * 5000])
def test_a_malformed_state_does_not_cost_the_parent(state):
    assert trace_of(Envelope(TRACE | {"tracestate": state})) == {"traceparent": PARENT}


def test_a_long_state_loses_whole_entries_from_its_end():
    entries = [f"vendor{number}={'x' * 240}" for number in range(32)]
    assert trace_of(Envelope(TRACE | {"tracestate": ",".join(entries)}))["tracestate"] == ",".join(entries[:8])
