"""The columns that say of a step that it keeps its vessel, or has that of the step before."""

from reknit._files.tables.finding import vocabulary
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.wording import wording
from reknit._files.tables.spelling.cells import is_a_flag


def vessel_field(header: Header, column: int) -> str | None:
    """Most of the cells must be yes or no."""
    if header.has_a_word(column, vocabulary.SAME) and names_a_vessel(header, column):
        field = "same_resource" if "next" not in header.meanings(column) else None
    elif header.has_a_word(column, vocabulary.HOLDS) and names_a_vessel(header, column):
        field = "blocking"
    else:
        is_bare = wording(header.titles[column]).words in (("blocking",), ("is", "blocking"))
        field = "blocking" if is_bare or header.has_a_word(column, vocabulary.NO_BUFFER) else None
    texts = header.first(column) if field else []
    are_flags = 2 * sum(map(is_a_flag, texts)) >= len(texts) and not any(
        t.isdigit() and not is_a_flag(t) for t in texts
    )
    return field if are_flags else None


def names_a_vessel(header: Header, column: int) -> bool:
    return bool(header.meanings(column) & {"machine", "place"}) or header.has_a_word(column, vocabulary.VESSELS)
