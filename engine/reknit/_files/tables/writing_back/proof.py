"""Reading the new table as an import would, to tell where it does not give the schedule's places."""

from reknit._explain.words import series
from reknit._files.notes import Caution
from reknit._files.tables.writing_back.operations import OperationsDraft
from reknit._files.tables.writing_back.places import Place, Places
from reknit._files.tables.writing_back.source import Source
from reknit._model.choices import spare_in
from reknit._support.errors import InputError


def doubts(draft: OperationsDraft, data: bytes) -> list[str]:
    source, notes = draft.source, list[str]()
    stages = {line.stage for job in draft.jobs for line in job.entry.lines}
    new = [(s, f, own) for s in stages for f, own in s.fields.items() if own.columns[0] in draft.edits.new_columns]
    added = {field: own.use.column[0] for stage, field, own in new if not stage.name and source.options.profile}
    if new and source.options.profile:
        notes.append(
            Caution("The profile does not know the new columns. Add them to it before you import the new table.")
        )
    options = source.options.model_copy(update={"columns": source.options.columns | added})
    try:
        again = Source(draft.schedule, source.path, data, options, source.ask)
    except InputError as error:
        return notes if notes and not added else [*notes, Caution(f"The new table does not import as it is: {error}")]
    places = Places(again.reading.schedule, draft.times.are_dated)
    read = {activity.id: places.of([activity]) for activity in again.reading.schedule.activities}
    if astray := [job.name for job in draft.jobs if job.name not in read or not _agree(job.new, read[job.name])]:
        notes.append(Caution(f"An import of the new table would not give these their place: {series(astray)}."))
    spare = spare_in(again.reading.schedule.choices)
    if stale := [job.name for job in draft.jobs if job.new.start is not None and job.name in spare]:
        advice = "Mark their options as chosen there, or export without --like"
        notes.append(Caution(f"The table of choices stays as it was, and leaves these out: {series(stale)}. {advice}."))
    if silent := [
        job.name for job in draft.jobs if job.new.state and job.new.state != read.get(job.name, job.new).state
    ]:
        notes.append(f"The table has no actual times to show that these are running or done: {series(silent)}.")
    return notes


def _agree(wanted: Place, read: Place) -> bool:
    """A table need not know the forecast of running work, nor the shifts in which work pauses."""
    is_open = wanted.may_pause or (wanted.state is not None and read.state != "done")
    needs = wanted.needs if len(read.needs) == len(wanted.needs) else read.needs
    return wanted._replace(end=read.end if is_open else wanted.end, state=read.state, needs=needs).is_like(read)
