"""Seeded damage to files that Reknit reads."""

import io
import re
import zipfile

SPLINTERS = [
    *(b"", b" ", b"\n", b"\r", b",", b";", b"\t", b'"', b"'", b"[", b"]", b"{", b"}", b"/", b"*", b"#", b"\\", b"\0"),
    *(b"0", b"-1", b"1", b"2", b"1.5", b"1,5", b"999999999", b"9" * 30, b"9" * 5000, b"1e99", b"1e999", b"-0", b"nan"),
    *(b"null", b"true", b"[]", b"{}", b'""', b'"\\ud800"', b"\xff", "\u00b2".encode(), "\u0663".encode(), b"x" * 300),
    *(b"0001-01-01", b"9999-12-31 23:59", b"1900-01-01T00:00+23:59", b"8999-12-31", b"24:00", b"06:00", b"45000.5"),
    *(b"2026-03-29 02:30", b"2026-10-25 02:30", b"1 h", b"P1D", b"yes", b"done", b"running", b"#N/A", b"TBD", b"M1/M2"),
    *(b"Start", b"End", b"Machine", b"Order", b"Step", b"Status", b"Actual end", b"Operator", b"Qty", b"Rate (pcs/h)"),
]
_TOKEN = re.compile(rb"[\w.:+\x80-\xff-]+")
_XML_VALUE = re.compile(rb'(?<=>)[^<]+(?=<)|(?<= [rts]=")[^"]*')


def damaged(rng, data):
    if data.startswith(b"PK") and rng.random() < 0.95:
        return _with_a_damaged_member(rng, data)
    for _ in range(rng.choice([1, 1, 2, 4])):
        data = rng.choice([_with_another_token] * 5 + [_spliced, _with_lines_changed])(rng, data)
    return data


def _with_another_token(rng, data, pattern=_TOKEN):
    tokens = list(pattern.finditer(data))
    if not tokens:
        return data
    old, new = rng.choice(tokens), rng.choice(SPLINTERS) if rng.random() < 0.7 else rng.choice(tokens)[0]
    return data.replace(old[0], new) if rng.random() < 0.1 and old[0] else data[: old.start()] + new + data[old.end() :]


def _spliced(rng, data):
    at = rng.randint(0, len(data))
    return data[:at] + rng.choice(SPLINTERS) + data[at + rng.choice([0, 1, 8, len(data)]) :]


def _with_lines_changed(rng, data):
    lines = data.splitlines(keepends=True) or [b""]
    at = rng.randrange(len(lines))
    lines[at : at + rng.randint(0, 2)] = rng.choices(lines, k=rng.randint(0, 2))
    return b"".join(lines)


def _with_a_damaged_member(rng, data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(rng.choice([1, 1, 3])):
        name = rng.choice([name for name in members if "sheet" in name or rng.random() < 0.2])
        members[name] = _with_another_token(rng, members[name], _XML_VALUE)
    return zipped(members)


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()
