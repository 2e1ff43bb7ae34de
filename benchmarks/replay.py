"""Repairs on request, a line of JSON each way. It uses only public names, so any release can run it."""

import gc
import hashlib
import json
import sys
from time import perf_counter

import reknit


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        schedule = reknit.Schedule.model_validate_json(request["schedule"])
        event = reknit.Event.model_validate_json(request["event"])
        gc.collect()
        begun = perf_counter()
        outcome = reknit.recover(schedule, event, **request["options"])
        seconds = perf_counter() - begun
        places = [(a.id, a.start, a.end, a.resource) for a in outcome.schedule.activities]
        print(json.dumps([hashlib.sha256(repr(places).encode()).hexdigest(), seconds]), flush=True)


if __name__ == "__main__":
    main()
