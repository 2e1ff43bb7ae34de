"""The page as one file: markup, style, modules and data. So it works from a disk too, and is never half upgraded."""

import json
import posixpath
import re
from base64 import b64encode
from functools import cache
from importlib.resources import files
from secrets import token_hex
from string import Template
from typing import Any

_RELATIVE_IMPORT = re.compile(r'(?<=from ")\.[\w./-]+(?=";$)', re.MULTILINE)
_STYLES = ("page.css", "desk.css", "dispatch.css")


def page(chart: dict[str, Any] | None) -> str:
    """Without a chart, the page fetches its data from the server that served it."""
    entry = "served.js" if chart is None else "offline.js"
    return Template(_read("page.html")).substitute(
        style="".join(map(_read, _STYLES)),
        nonce=token_hex(16),
        import_map=_import_map(entry),
        entry=entry,
        chart=json.dumps(chart, separators=(",", ":")).replace("<", "\\u003c"),  # so that no id can end the element
    )


@cache
def _import_map(entry: str) -> str:
    imports, waiting = dict[str, str](), [entry]
    while waiting:
        if (name := waiting.pop()) not in imports:
            source, imported = _with_whole_names(name)
            imports[name] = f"data:text/javascript;charset=utf-8;base64,{b64encode(source.encode()).decode()}"
            waiting += imported
    return json.dumps({"imports": imports})


def _with_whole_names(name: str) -> tuple[str, list[str]]:
    """A module in a data URL has no folder, so it must import the others by their names in the map."""

    def whole(relative: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))

    source = _read(name)
    rewritten = _RELATIVE_IMPORT.sub(lambda found: whole(found[0]), source)
    return f"{rewritten}//# sourceURL={name}\n", list(map(whole, _RELATIVE_IMPORT.findall(source)))


def _read(name: str) -> str:
    return files(__package__).joinpath("static", *name.split("/")).read_text(encoding="utf-8")
