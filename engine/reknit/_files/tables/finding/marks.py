"""What a header says of its numbers: their unit, and a factor such as that of `Quantity (1000 pcs)`."""

import re
from collections.abc import Mapping

from reknit._files.tables.applying.table import CellError
from reknit._files.tables.fields import ALL_LENGTHS, ALL_POINTS, COSTS, WORK
from reknit._files.tables.finding import vocabulary
from reknit._files.tables.finding.header import Header
from reknit._files.tables.finding.wording import unit_in, wording
from reknit._files.tables.profile.model import Profile, Use
from reknit._files.tables.spelling.words import SECONDS_IN, UNITS, lettered, spellings

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)")
_ZONE = re.compile(r"(?<![^\W_])(?:UTC|GMT)(?: ?([+-]) ?(1[0-4]|0?\d):?([0-5]\d)?)?(?![^\W_])", re.IGNORECASE)
_PER = re.compile(r"/|(?<![^\W_])(?:per|je|pro|par|por)(?![^\W_])")
_AMOUNT = re.compile(r"(?<![\d:])(1(?:[ ,.']000)+|\d+(?:[.,]\d+)?)(?![\d:])")
_MULTIPLES = dict.fromkeys(spellings(vocabulary.THOUSANDS), 1000) | {"kpcs": 1000, "kpc": 1000}
_MULTIPLES |= {"dozen": 12, "dozens": 12, "hundred": 100, "hundreds": 100, "million": 10**6, "millions": 10**6}
_SAME_MEASURE = dict.fromkeys(("metre", "meter", "lfm", "lm", "mpm", "м"), "m") | {"kpc": "piece"}
_SAME_MEASURE |= dict.fromkeys(("feet", "foot", "footage", "fpm"), "ft") | {"tonne": "t", "ton": "t", "yard": "yd"}
_MEASURES = {*_SAME_MEASURE.values(), "mm", "cm", "km", "kg", "lb"}


def marked(field: str, labels: list[str]) -> Use:
    title = " + ".join(re.sub(r" ?#\d+$", "", label) for label in labels)
    is_a_length = field in ALL_LENGTHS or field in ("cycle_time", *COSTS)
    seconds = unit_in(title) if is_a_length or field == "rate" or (field in ALL_POINTS and len(labels) == 1) else None
    lacks_hours = (is_a_length or field in ALL_POINTS) and re.search(r"(?<![:\w])mm?:ss", title.lower()) is not None
    is_dotted = is_a_length and re.search(r"\bhh?[.,]mm\b", title.lower()) is not None
    is_in_millis = (
        is_a_length and re.search(r"(?<![^\W_])(ms|msec|millis(econds)?)(?![^\W_])", title.lower()) is not None
    )
    zone = _ZONE.search(title) if field in ALL_POINTS else None
    return Use(
        column=labels,
        unit="second" if is_in_millis else UNITS[seconds] if seconds else None,
        factor=0.001 if is_in_millis else _factor(field, lettered(title[:100])) if field in WORK or is_a_length else 1,
        clock="mm:ss" if lacks_hours else "hh.mm" if is_dotted else None,
        utc_offset=f"{zone[1] or '+'}{int(zone[2] or 0):02}:{zone[3] or '00'}" if zone else None,
    )


def with_marks(profile: Profile) -> Profile:
    """A column that someone has added to a profile counts in the unit of its header, unless they gave another."""

    def completed(field: str, use: Use) -> Use:
        own = marked(field, use.column)
        return own if use.model_fields_set == {"column"} else use.but(unit=use.unit or own.unit)

    if not any("factor" in use.model_fields_set for table in profile.tables.values() for _, _, use in table.uses()):
        require_one_measure(profile, {})
    return profile.but(tables={kind: table.with_each(completed) for kind, table in profile.tables.items()})


def require_one_measure(profile: Profile, headers: Mapping[str, Header]) -> None:
    """Tonnes cannot be divided by kilograms an hour. A quantity's measure may stand in a column of its own."""
    uses = [(kind, field, use) for kind, table in profile.tables.items() for _, field, use in table.uses()]
    rates = {word for _, field, use in uses if field in ("rate", "cycle_time") for word in _measures(field, use)}
    for kind, _, use in (own for own in uses if own[1] == "quantity" and rates):
        header = headers.get(kind)
        units = [c for c in header.labels if header.has_a_word(c, "uom unit einheit me")] if header else []
        stated = ({_measure(lettered(text))} & _MEASURES for c in units if header for text in header.distinct(c))
        for own in (own for own in (_measures("quantity", use), *stated) if own and own.isdisjoint(rates)):
            cause = f"this counts {min(own)!r}, but the time is per {min(rates)!r}"
            raise CellError(f"{use.column[0]}: {cause}; give both in one, or a `factor` in a profile", "quantity")


def _factor(field: str, title: str) -> float:
    """What stands before `per` multiplies, and what stands after it divides."""
    remarks = [remark for remark in _BRACKETED.findall(title) if not re.fullmatch(r" *(\d|19\d\d|20[1-9]\d) *", remark)]
    factor = 1.0
    for remark in remarks:
        above, *below = _PER.split(remark)
        units = sum(word in SECONDS_IN for word in re.findall(r"[^\W\d_]+", above))
        # Not as in `8 h days`, and not in a time per hundred that stands in for a duration.
        if units < 2 and not (units and below and field in ALL_LENGTHS):
            factor *= _amount(above) / _amount(" ".join(below))
    if field in ("cycle_time", "rate"):
        factor /= _amount(" ".join(_PER.split(_BRACKETED.sub(" ", title))[1:]))
    return factor if 1e-9 <= factor <= 1e9 else 1


def _amount(text: str) -> float:
    found, words = _AMOUNT.search(re.sub(r"\b(c?m|ft)[23]\b", "", text)), re.findall(r"[^\W\d_]+|\b000s?\b", text)
    multiple = next((_MULTIPLES[word] for word in words if word in _MULTIPLES and not (found and word == "000")), 1)
    if found is None:
        return multiple
    digits = re.sub(r"\D", "", found[1]) if found[1].endswith("000") else found[1].replace(",", ".")
    return float(digits) * multiple or 1000  # as in `'000`


def _measures(field: str, use: Use) -> set[str]:
    """Any word in brackets may be a measure. Elsewhere only a known one is."""
    title = lettered(use.column[0]).replace("mm:ss", "s").replace("000s", "")
    words = re.findall(r"[^\W\d_]+", " ".join(_BRACKETED.findall(title)))
    words = words or [w for w in re.findall(r"[^\W\d_]+", title) if _measure(w) in _MEASURES]
    of_time = [k for k, word in enumerate(words) if word in SECONDS_IN]
    if of_time and field != "quantity" and (_BRACKETED.search(title) or field == "cycle_time"):
        del words[of_time[-1 if field == "rate" else 0]]
    return {_measure(word) for word in words if not _PER.fullmatch(word) and word not in {*_MULTIPLES, "x", "in"}}


def _measure(word: str) -> str:
    word = word.removesuffix("s") or word
    return "piece" if wording(word).meanings in (("piece",), ("product",)) else _SAME_MEASURE.get(word, word)
