"""The parts inside an xlsx file. The usual and the strict kind differ in their namespaces, so any is accepted."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse, parse

from reknit._files.limits import LEAST_SUSPECT_BYTES, MOST_UNPACKED_BYTES, TIGHTEST_PACKING, too_large
from reknit._files.tables.spelling.cells import unescaped
from reknit._support.errors import InputError

_SAVE_IT = "save it as an Excel workbook (.xlsx) or as CSV"
_COPY_IT = "copy its table into a workbook (.xlsx) or a CSV file"
_NUMBERS = "an Apple Numbers document; export it to Excel (.xlsx) or to CSV"
_OTHER_FORMATS = {
    "xl/workbook.bin": f"a binary workbook (.xlsb); {_SAVE_IT}",
    "content.xml": f"an OpenDocument file (.ods); {_SAVE_IT}",
    "index/document.iwa": _NUMBERS,
    "index.zip": _NUMBERS,
    "word/document.xml": f"a Word document; {_COPY_IT}",
    "ppt/presentation.xml": f"a PowerPoint presentation; {_COPY_IT}",
}


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        _refuse_if_too_large(self._archive, len(data))
        self._members = {_plain(name): name for name in self._archive.namelist()}
        main = next((part for kind, part in self._links("").values() if kind == "officeDocument"), "xl/workbook.xml")
        if main not in self._members or main in _OTHER_FORMATS:
            raise self._no_workbook()
        self.main, self.workbook, self._linked = main, self._root(main), self._links(main)

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self.member(part))

    def member(self, part: str) -> str:
        """Return the part's name as the archive spells it."""
        return self._members[part]

    def worksheets(self) -> Iterator[tuple[str, bool, str]]:
        """Yield each one's name, whether it is hidden, and its part. Sheets of charts or macros hold no table."""
        unread = set(self._members)
        for sheet in self.workbook.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            kind, part = self._linked[link] if link else ("", "")
            if kind == "worksheet":
                if part not in unread:
                    raise ValueError(f"the contents of sheet {sheet.get('name')!r} are missing")
                unread.remove(part)
                yield sheet.attrib["name"], sheet.get("state", "").lower() in ("hidden", "veryhidden"), part

    def styles(self) -> Element:
        part = self.part("styles")
        return self._root(part) if part else Element("styleSheet")

    def shared_strings(self) -> Iterator[str]:
        if part := self.part("sharedStrings"):
            namespace = namespace_of(self.workbook)
            item = namespace + "si"
            with self.open(part) as source:
                for _, element in iterparse(source):
                    if element.tag == item:
                        yield text_in(element, namespace)
                        element.clear()

    def part(self, wanted: str) -> str | None:
        parts = [*(part for kind, part in self._linked.values() if kind == wanted), _plain(f"xl/{wanted}.xml")]
        return next(filter(self._members.__contains__, parts), None)

    def _root(self, part: str) -> Element:
        with self.open(part) as source:
            return parse(source).getroot()

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the target of each of a part's relationships, by its id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = [link.attrib for link in self._root(listing)] if listing in self._members else []
        return {
            link.get("Id", ""): (posixpath.basename(link["Type"]), _plain(posixpath.join(folder, link["Target"])))
            for link in links
        }

    def _no_workbook(self) -> InputError:
        if known := next((what for part, what in _OTHER_FORMATS.items() if part in self._members), None):
            return InputError(f"this is {known}")
        if "[content_types].xml" in self._members:
            return InputError(f"not a readable xlsx workbook: it has no list of sheets; open it, and {_SAVE_IT}")
        return InputError("this is a zip archive, not an xlsx workbook; unpack it, and give the file with the plan")


def namespace_of(element: Element) -> str:
    return element.tag[: element.tag.find("}") + 1]


def text_in(item: Element, namespace: str) -> str:
    """A string may come in runs, each with its font. Its phonetic guide is no part of it."""
    tag = namespace + "t"
    text = item.findtext(tag) or ""
    for run in item.findall(namespace + "r"):
        text += run.findtext(tag) or ""
    return unescaped(text)


def is_on(flag: str | None) -> bool:
    return flag is not None and flag.strip().lower() in ("1", "true", "on", "t")


def is_off(flag: str | None) -> bool:
    return flag is not None and not is_on(flag)


def _plain(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/").lower()


def _refuse_if_too_large(archive: zipfile.ZipFile, packed: int) -> None:
    """The zip layer never unpacks more than a member's stated size."""
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > MOST_UNPACKED_BYTES:
        raise too_large("unpacked, the workbook", unpacked, MOST_UNPACKED_BYTES)
    if unpacked > max(LEAST_SUSPECT_BYTES, TIGHTEST_PACKING * packed):
        size = f"{unpacked / 2**20:,.0f} MiB"
        raise InputError(f"unpacked, the workbook has {size}, over the limit of {TIGHTEST_PACKING} times its size")
