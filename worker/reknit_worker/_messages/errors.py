"""The `code` of an error, which programs go by. Its message is for people, and may be reworded."""

from typing import Literal

from reknit import InputError

Code = Literal[
    "invalid",
    "unauthorized",
    "read_only",
    "forbidden",
    "not_found",
    "too_large",
    "version_conflict",
    "preview_expired",
    "preview_mismatch",
    "engine_failed",
    "no_worker",
    "redis_unavailable",
    "later_format",
    "internal",
]


class CodedError(InputError):
    """A subclass names its code once. Any other `InputError` counts as `invalid`."""

    code: Code = "invalid"

    def __init__(self, message: str, code: Code | None = None) -> None:
        super().__init__(message)
        self.code = code or self.code


def code_of(error: Exception) -> Code:
    return error.code if isinstance(error, CodedError) else "invalid"
