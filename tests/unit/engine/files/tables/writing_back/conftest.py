from functools import partial

import pytest

from tests.support.writing_back import Table


@pytest.fixture
def table(tmp_path):
    return partial(Table, tmp_path)
