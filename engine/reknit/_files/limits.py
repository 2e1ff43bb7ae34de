"""How much a file may hold. Each limit is far above a real plant's needs, and is checked before the work is done."""

from reknit._support.errors import InputError

MOST_FILE_BYTES = 512 * 2**20
MOST_UNPACKED_BYTES = 1024 * 2**20
# Real sheets pack to a tenth or so, and a file that is made to exhaust its reader to a thousandth.
TIGHTEST_PACKING, LEAST_SUSPECT_BYTES = 100, 16 * 2**20
MOST_MACHINES = 100_000  # that an instance may announce without naming them
MOST_COLUMNS = 1000
MOST_ROWS = 2_000_000
MOST_CELLS = 50_000_000
LONGEST_CELL = 131_072  # as in the standard library's CSV reader


def too_large(what: str, size: int | None, limit: int) -> InputError:
    amount = "is" if size is None else f"has {size / 2**20:,.0f} MiB, which is"
    return InputError(f"{what} {amount} over the limit of {limit // 2**20:,} MiB; is it the right file?")
