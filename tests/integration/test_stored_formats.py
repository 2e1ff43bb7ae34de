"""What earlier releases stored still opens whole. The samples in stored/ are never regenerated, only added to."""

import json
from base64 import b64decode

import reknit
from tests.support.servers import ROOT, eventually

STORED = ROOT / "tests/stored"


def is_within(stored, read):
    """Later releases may add fields, but lose or change none."""
    if isinstance(stored, dict):
        return all(key in read and is_within(value, read[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(read) and all(map(is_within, stored, read))
    return stored == read


def test_a_schedule_file_of_format_1_opens_whole():
    schedule = reknit.read_schedule(STORED / "schedule-1.json")
    assert is_within(json.loads((STORED / "schedule-1.json").read_text()), schedule.model_dump(mode="json"))


def test_a_redis_of_format_1_opens_whole_and_its_backlog_is_worked_off(cluster):
    for command in json.loads((STORED / "redis-1.json").read_text()):
        cluster.server.redis.execute_command(
            *(b64decode(word["base64"]) if isinstance(word, dict) else word for word in command)
        )
    assert is_within(
        json.loads((STORED / "schedule-1.json").read_text()), cluster.get("bakery", 3).model_dump(mode="json")
    )
    assert [
        entry["version"] for entry in json.loads(cluster.cli("schedule", "history", "bakery", "--json").stdout)
    ] == [1, 2, 3]
    assert "not JSON" in cluster.cli("dead-letters").stdout
    cluster.start_worker()
    # Waiting in it are a duplicate of the first event, a new event and a put.
    eventually(lambda: cluster.updates()[-1]["data"].get("status") == "stored")
    assert (cluster.causes("bakery"), cluster.updates()[-1]["data"]["version"]) == (["first", "second", "waiting"], 5)
