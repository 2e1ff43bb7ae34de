"""The policy after an export."""

from reknit._model.baseline import NO_BASELINE, Entry
from reknit._model.event import Synced
from reknit._model.export import Export, export_of
from reknit._model.options import Policy
from reknit._model.schedule import Schedule


def policy_after(data: Synced, schedule: Schedule) -> Policy | None:
    """Like `merged_policy`, without reading the whole export."""
    heading = {key: value for key, value in data.export.items() if key == "calendars" or not isinstance(value, list)}
    return merged_policy(schedule, export_of(heading, schedule, data.partial))[0]


def merged_policy(schedule: Schedule, export: Export) -> tuple[Policy | None, Entry]:
    """Also return its entry in the baseline. What a partial export sets stands until a whole one changes there."""
    ours, entry = dict(schedule.policy or Policy()), dict((schedule.baseline or NO_BASELINE).policy)
    for field, value in sorted(export.policy().items()):
        last_said = entry.pop(field, ours[field])
        if export.is_partial or value != last_said:
            ours[field] = value
        if (said := last_said if export.is_partial else value) != ours[field]:
            entry[field] = said
    return schedule.policy if ours == dict(schedule.policy or Policy()) else Policy(**ours), entry
