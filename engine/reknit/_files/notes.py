"""The kinds of note that an import gives, beside the plain ones."""


class Summary(str):
    """A part of the account in one line, for those who see only the notes."""


class Caution(str):
    """Something in the file may have been lost or misread."""


class Advice(Caution):
    """A checked way to read the file so that no work has to move."""


class OpenEnd(Caution):
    """A file may have been cut off in its last cell. That could also be why it cannot be read."""
