"""The page as one file: markup, style, scripts and data."""

import json
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from string import Template
from typing import Any

_BASE = ("dom", "described", "model", "load", "time", "outages", "pieces")
_CHART = ("layout", "draw", "draw-frame", "draw-load", "draw-outages", "draw-marks", "legend")
_PANELS = ("view", "controls", "panel", "cautions", "why", "selection", "search")
_SERVED = ("api", "live", "history", "proposal", "report", "moving", "dispatch", "desk")


def page(chart: dict[str, Any] | None) -> str:
    """Without a chart, the page fetches its data from the server that served it."""
    scripts = (*_BASE, *_CHART, *_PANELS, *(_SERVED if chart is None else ()), "main")
    script = '"use strict";\n' + "\n".join(_read(f"{name}.js") for name in scripts)
    return Template(_read("page.html")).substitute(
        style=_read("page.css") + _read("dispatch.css"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        chart=json.dumps(chart, separators=(",", ":")).replace("<", "\\u003c"),  # so that no id can end the element
    )


def _read(name: str) -> str:
    return files(__package__).joinpath("static", name).read_text(encoding="utf-8")
