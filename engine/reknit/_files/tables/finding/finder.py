"""Finding the profile of a book, with the questions that it leaves open."""

from collections.abc import Set
from functools import partial
from typing import NamedTuple

from reknit._files.notes import Caution
from reknit._files.options import ImportOptions
from reknit._files.results import Ask, UnsettledError
from reknit._files.tables.applying.reading import Read, Reading
from reknit._files.tables.finding.capacities import suggested_capacities
from reknit._files.tables.finding.doubts import doubts
from reknit._files.tables.finding.drafting import Draft
from reknit._files.tables.finding.layout import likeness_of
from reknit._files.tables.finding.questions import SHEET, QuestionError
from reknit._files.tables.finding.trials import Trials
from reknit._files.tables.finding.unread import Unread
from reknit._files.tables.profile.model import Profile
from reknit._files.tables.profile.printing import toml_of, toml_value
from reknit._files.tables.sheets.book import PLAN, Book
from reknit._files.tables.sheets.grids import best_header, grid_at
from reknit._files.tables.sheets.showing import first_rows
from reknit._support.errors import InputError

_MOST_ANSWERS = 12


class _Progress(NamedTuple):
    """How far a search for the profile got."""

    draft: Draft
    profile: Profile
    notes: list[str]


def found_reading(
    book: Book, options: ImportOptions, read: Read, ask: Ask | None, routes: Set[str]
) -> tuple[Reading, list[str]]:
    """Return the reading and the notes on how it was found. `routes` are those of a schedule that is synced.

    Without anyone to `ask`, each question gets its likeliest answer for now, so that one draft shows all of them.
    """
    asked, still_open, last = set[str](), list[QuestionError](), None
    while True:
        try:
            draft = Draft(book, options, routes)
            last = _Progress(draft, draft.profile, draft.notes)
            reading, notes = _best_reading(draft, read)
        except InputError as error:
            if not isinstance(error, QuestionError) or not error.answers or error.key in asked:
                raise _refusal(next(iter(still_open), error), still_open, last) from None
            asked.add(error.key)
            meanings = list(error.answers)[:_MOST_ANSWERS]
            choice = ask(str(error), _first_rows(book, error, options), meanings) if ask and not still_open else None
            still_open += [error] if choice is None else []
            options = error.answered(options, error.answers[meanings[choice or 0]])
        else:
            if still_open:
                raise _refusal(still_open[0], still_open, _Progress(draft, reading.settled_profile(), notes))
            return reading, notes


def _best_reading(draft: Draft, read: Read) -> tuple[Reading, list[str]]:
    trials = Trials(draft, read)
    reading = trials.without_contradictions(trials.without_faults())
    notes = [*draft.notes, *trials.notes, *Unread(draft, reading.settled_profile(), read).notes(trials.left_out)]
    notes += doubts(draft, reading.profile)
    is_unexplained = not reading.profile.exact and "overlap" not in trials.advised
    if is_unexplained and any(violation.rule == "overlap" for violation in reading.violations):
        notes += suggested_capacities(reading.schedule)
    return reading, notes


def _refusal(error: InputError, questions: list[QuestionError], last: _Progress | None) -> InputError:
    if last is None:
        return InputError(str(error))
    draft, profile, notes = last
    if any(question.key == SHEET for question in questions):
        profile = profile.but(unread_sheets=[*profile.unread_sheets, draft.layout[PLAN].name])
    grids = {kind: header.grid for kind, header in draft.headers.items()}
    warnings = [note for note in notes if isinstance(note, Caution)] + ([] if questions else [Caution(error)])
    printed = partial(toml_of, profile, grids, warnings, {question.key: _answers(question) for question in questions})
    return UnsettledError(str(error), printed(), printed(is_brief=True) if questions else None)


def _answers(question: QuestionError) -> str:
    answers = [(toml_value(value), meaning, value) for meaning, value in list(question.answers.items())[:_MOST_ANSWERS]]
    return " or ".join(
        text if meaning in (repr(value), f"{value}s") else f"{text} ({meaning})" for text, meaning, value in answers
    )


def _first_rows(book: Book, question: QuestionError, options: ImportOptions) -> list[str]:
    """Show the sheets that are in question, or the one that the question names, or else the plan."""
    found = {sheet: best_header(sheet.rows, likeness_of(options, PLAN)) for sheet in book.sheets if sheet.rows}
    shown = [sheet for sheet in found if question.key == SHEET and sheet.name in question.answers.values()]
    shown = shown or [sheet for sheet in found if str(question).startswith(str(sheet))]
    shown = shown or [max(found, key=lambda sheet: (sheet.name == options.sheet, not sheet.is_hidden, found[sheet][0]))]
    return [line for s in shown for line in (f"The first rows of {s}:", *first_rows(grid_at(s.rows, found[s][1])))]
