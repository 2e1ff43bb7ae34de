import random

from reknit._time.calendars import Calendars
from reknit._time.joint_calendar import JointCalendar
from reknit._time.windows import as_arrays, merged


def test_several_calendars_read_as_their_union_does():
    rng = random.Random(1)
    for _ in range(200):
        downtime = [merged((t, t + rng.randint(1, 4)) for t in rng.sample(range(30), 4)) for _ in range(3)]
        union = merged(window for windows in downtime for window in windows)
        calendars = Calendars([as_arrays(windows) for windows in (*downtime, union)], 100)
        joint = JointCalendar(calendars)
        for r in range(3):
            joint.add(r)
        start, work = rng.randrange(30), rng.randint(1, 9)
        assert joint.up_from(start) == calendars.earliest_start(3, start, 0, 1, 1)
        assert joint.end_of(start, work) == calendars.end_of(3, start, work, 1)
