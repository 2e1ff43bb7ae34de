import json
import os
import shutil

import pytest

from tests.support.certificates import make_certificate
from tests.support.servers import ROOT, Cluster


@pytest.fixture
def bare_cluster(tmp_path):
    with Cluster(tmp_path, forks=True) as cluster:
        yield cluster


@pytest.fixture
def cluster(bare_cluster):
    bare_cluster.start_server("--appendonly", "yes", "--appendfsync", "always")
    return bare_cluster


def _not_installed(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed; .ci/run installs it")


@pytest.fixture(scope="session")
def asyncapi_specification():
    path = ROOT / "node_modules/@asyncapi/specs/schemas/3.0.0-without-$id.json"
    return json.loads(path.read_text()) if path.exists() else _not_installed("AsyncAPI's own schema")


@pytest.fixture(scope="session")
def program():
    """Find a program that .ci/run installs. Without it the test is skipped, except in CI."""

    def find(name):
        path = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
        if path is None:
            _not_installed(name)
        return path

    return find


@pytest.fixture(scope="session")
def certificate(program, tmp_path_factory):
    return make_certificate(tmp_path_factory.mktemp("tls"), openssl=program("openssl"))
