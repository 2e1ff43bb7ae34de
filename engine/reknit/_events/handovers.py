"""Who meets a run's needs, as the floor reports it."""

from reknit._events.edits import with_resources
from reknit._model.parts import Activity, held_for_needs, progress_of, teams_of, with_progress
from reknit._model.progress import Crew
from reknit._model.schedule import Schedule


def handed_over(schedule: Schedule, run: Activity, at: int, names: list[str]) -> Activity:
    """A report that names the same crew is kept too, since one from before it may still be on the way."""
    crews = {crew.at: crew for crew in [first_crew(run), *progress_of(run).crews, _crew(schedule, run, at, names)]}
    return _with_crews(schedule, run, sorted(crews.values(), key=lambda crew: crew.at))


def begun_by(schedule: Schedule, run: Activity, names: list[str] | None) -> Activity:
    """Give a run whose start is new the crew that began it. Later handovers stand."""
    start = run.start or 0
    first = _crew(schedule, run, start, first_crew(run).needs if names is None else names)
    return _with_crews(schedule, run, [first, *(crew for crew in progress_of(run).crews[1:] if crew.at > start)])


def first_crew(run: Activity) -> Crew:
    crews = progress_of(run).crews
    return crews[0] if crews else Crew.model_construct(at=run.start or 0, needs=held_for_needs(run))


def _crew(schedule: Schedule, run: Activity, at: int, names: list[str]) -> Crew:
    return Crew.model_construct(at=at, needs=held_for_needs(with_resources(run, None, names, schedule)))


def _with_crews(schedule: Schedule, run: Activity, crews: list[Crew]) -> Activity:
    """A member who meets a need for the team holds a unit of the team."""
    named, teams = [None, *(crew.needs for crew in crews), None], teams_of(schedule.resources)
    crews = [crew for k, crew in enumerate(crews) if not named[k] == crew.needs == named[k + 2]]
    pairs = zip(run.needs, crews[-1].needs, strict=False)
    held = [teams[name] if name not in need.resources and name in teams else name for need, name in pairs]
    run = with_resources(run, None, held, schedule)
    return with_progress(run, crews=[] if len(crews) == 1 and crews[0].needs == held else crews)
