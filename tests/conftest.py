import os
import shutil

import pytest

from tests.support.servers import Cluster


@pytest.fixture
def bare_cluster(tmp_path):
    with Cluster(tmp_path) as cluster:
        yield cluster


@pytest.fixture
def cluster(bare_cluster):
    bare_cluster.start_server("--appendonly", "yes", "--appendfsync", "always")
    return bare_cluster


@pytest.fixture(scope="session")
def program():
    """Find a program that .ci/run installs. Without it the test is skipped, except in CI."""

    def find(name):
        if path := shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin"):
            return path
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed; .ci/run installs it")

    return find
