import re
from pathlib import Path

import reknit

AUTO = Path(reknit.__file__).parent / "_auto"
NAME = r"\b[A-Z][A-Z_]+\b"


def read_by(compiled):
    sources = [source for source in AUTO.rglob("*.py") if source.with_suffix(".pxd").exists() == compiled]
    return {name for source in sources for name in re.findall(rf"\btuning\.({NAME})", source.read_text())}


def test_exactly_the_numbers_that_compiled_modules_read_are_c_variables():
    """One that is not declared would still work, by a slow Python lookup in a hot loop."""
    declared = set(re.findall(NAME, (AUTO / "tuning.pxd").read_text()))
    assert declared == read_by(compiled=True)
    assert declared.isdisjoint(read_by(compiled=False))


def test_every_tuned_number_is_used():
    targets = re.findall(r"^([A-Z_, ]+) =", (AUTO / "tuning.py").read_text(), re.MULTILINE)
    assert set(re.findall(NAME, " ".join(targets))) == read_by(compiled=True) | read_by(compiled=False)
