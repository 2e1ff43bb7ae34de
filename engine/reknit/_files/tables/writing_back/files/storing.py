"""From a cell's new text to what a workbook stores: a date, a number or a text, as in the cells around it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time, timedelta
from xml.sax.saxutils import escape, unescape

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from reknit._files.tables.sheets.cell_values import Values
from reknit._files.tables.spelling import cells
from reknit._files.tables.writing_back.files.worksheet import Stored, attribute, element, with_attribute

_FORMATS, _FORMAT, _STYLES, _STYLE = map(element, ("numFmts", "numFmt", "cellXfs", "xf"))
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d(?: \d\d:\d\d(?::\d\d)?)?")
_SHORT_DATE, _SHORT_DATE_AND_TIME, _FIRST_OWN_FORMAT = 14, 22, 164
_DAY = timedelta(days=1)


class Styles:
    """The workbook's styles, to which some are added. `is_finer` tells whether a date's format had to grow a time."""

    def __init__(self, xml: str) -> None:
        self.xml, self.is_finer = xml, False
        self._with_time: dict[str | None, str | None] = {}

    def showing_the_time(self, style: str | None) -> str | None:
        if style not in self._with_time:
            self._with_time[style] = self._derived(style)
        return self._with_time[style]

    def _derived(self, style: str | None) -> str | None:
        listed = _STYLES.search(self.xml)
        styles = list(_STYLE.finditer(listed[3] or "")) if listed else []
        if listed is None or int(style or 0) >= len(styles):
            return None
        prefix, attributes, content = styles[int(style or 0)].groups("")
        number, own = int(attribute(attributes, "numFmtId") or 0), self._own_formats()
        code = own.get(number) or BUILTIN_FORMATS.get(number, "")
        letters = re.sub(r'".*?"|\[.*?\]|\\.', "", code.lower())
        is_a_date = "d" in letters or "y" in letters
        if is_a_date and "h" in letters:
            return style or "0"
        self.is_finer |= is_a_date
        code = f"{code.split(';')[0] if is_a_date else 'yyyy-mm-dd'} hh:mm"
        number = _SHORT_DATE_AND_TIME if number == _SHORT_DATE else max([_FIRST_OWN_FORMAT - 1, *own]) + 1
        attributes = with_attribute(with_attribute(attributes, "numFmtId", number), "applyNumberFormat", 1)
        self._append(listed, "cellXfs", f"<{prefix}xf{attributes}>{content}</{prefix}xf>", len(styles))
        if number >= _FIRST_OWN_FORMAT:
            self._add_format(prefix, number, code, len(own))
        return str(len(styles))

    def _own_formats(self) -> dict[int, str]:
        listed = _FORMATS.search(self.xml)
        found = (match[2] for match in _FORMAT.finditer(listed[3] or "")) if listed else ()
        codes = {int(attribute(own, "numFmtId") or 0): attribute(own, "formatCode") or "" for own in found}
        return {number: unescape(code, {"&quot;": '"'}) for number, code in codes.items()}

    def _add_format(self, prefix: str, number: int, code: str, count: int) -> None:
        if not _FORMATS.search(self.xml):
            self.xml = re.sub(r"(<[\w.:-]*styleSheet[^>]*>)", rf"\1<{prefix}numFmts/>", self.xml, count=1)
        quoted = escape(code, {'"': "&quot;"})
        if listed := _FORMATS.search(self.xml):
            self._append(listed, "numFmts", f'<{prefix}numFmt numFmtId="{number}" formatCode="{quoted}"/>', count)

    def _append(self, listed: re.Match[str], tag: str, item: str, count: int) -> None:
        prefix, attributes, content = listed.groups("")
        new = f"<{prefix}{tag}{with_attribute(attributes, 'count', count + 1)}>{content}{item}</{prefix}{tag}>"
        self.xml = self.xml[: listed.start()] + new + self.xml[listed.end() :]


class Storing:
    def __init__(self, values: Values, styles: Styles, prefix: str) -> None:
        self._values, self._styles, self._prefix = values, styles, prefix
        self._epoch = MAC_EPOCH if values.counts_from_1904 else WINDOWS_EPOCH

    def stored(self, text: str, style: str | None, model: Stored | None) -> Stored:
        """The cell keeps its `style`, unless that would show another value."""
        if not text:
            return Stored(style)
        if model is None or model.kind in ("n", "d"):
            for own in dict.fromkeys((style, model.style if model else style)):
                if number := next((n for n in self._numbers(text) if self._is_shown(text, n, own)), None):
                    is_a_day = not _MOMENT.fullmatch(text) or float(number) % 1 == 0
                    return self._number(number, own if is_a_day else self._styles.showing_the_time(own) or own)
            if _MOMENT.fullmatch(text) and (dated := self._styles.showing_the_time(style)):
                return self._number(next(self._numbers(text)), dated)
        p, safe = self._prefix, escape(cells.escaped(text))
        return Stored(style, "inlineStr", f'<{p}is><{p}t xml:space="preserve">{safe}</{p}t></{p}is>')

    def _number(self, number: str, style: str | None) -> Stored:
        return Stored(style, "n", f"<{self._prefix}v>{number}</{self._prefix}v>")

    def _numbers(self, text: str) -> Iterator[str]:
        with suppress(ValueError):
            if _MOMENT.fullmatch(text):
                yield repr((datetime.fromisoformat(text) - self._epoch) / _DAY)
            elif re.fullmatch(r"\d\d:\d\d:\d\d", text):
                yield repr((datetime.combine(self._epoch, time.fromisoformat(text)) - self._epoch) / _DAY)
            elif re.fullmatch(r"-?\d+ s", text):
                yield repr(int(text[:-2]) / 86_400)
            elif re.fullmatch(r"-?\d{1,15}([.,]\d+)?", text):
                yield text.replace(",", ".") if "," in text or "." in text else str(int(text))

    def _is_shown(self, text: str, number: str, style: str | None) -> bool:
        shown = self._values.text(number, "n", style)
        with suppress(ValueError):
            if _MOMENT.fullmatch(text):
                return shown == datetime.fromisoformat(text).isoformat(" ")
            if "." in number and ":" not in text and not text.endswith("s"):
                return float(shown) == float(number)
        return shown == text
