import pytest

import reknit
from tests.support.erp import Erp, known_plant
from tests.support.tables import workbook_of


@pytest.fixture
def load(tmp_path):
    """Import text, bytes, or a workbook's sheets.

    Whatever a test imports must also give the same schedule by its saved profile.
    """

    def load(content, **options):
        content = workbook_of(content) if isinstance(content, dict) else content
        (tmp_path / "plan.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        imported = reknit.import_schedule(tmp_path / "plan.csv", reknit.ImportOptions(**options))
        (tmp_path / "saved.toml").write_text(imported.profile, encoding="utf-8")
        files = {kind: name for kind, name in options.get("tables", {}).items() if name.endswith(".csv")}
        saved = {"profile": tmp_path / "saved.toml", "now": options.get("now"), "tables": files}
        again = reknit.import_schedule(tmp_path / "plan.csv", saved)
        assert (again.schedule, again.account) == (imported.schedule, imported.account)
        return imported

    return load


@pytest.fixture
def erp(tmp_path):
    return Erp(tmp_path)


@pytest.fixture
def known(erp):
    erp.schedule = known_plant()
    return erp
