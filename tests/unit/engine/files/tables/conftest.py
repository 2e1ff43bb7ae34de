import io

import openpyxl
import pytest

import reknit


@pytest.fixture
def load(tmp_path):
    """Import text, bytes, or a workbook given as its sheets' comma-separated lines."""

    def load(content, **options):
        if isinstance(content, dict):
            workbook = openpyxl.Workbook(write_only=True)
            for title, rows in content.items():
                sheet = workbook.create_sheet(title)
                for row in (line.split(",") for line in rows.splitlines()) if isinstance(rows, str) else rows:
                    sheet.append(row)
            workbook.save(buffer := io.BytesIO())
            content = buffer.getvalue()
        (tmp_path / "plan.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return reknit.import_schedule(tmp_path / "plan.csv", reknit.ImportOptions(**options))

    return load
