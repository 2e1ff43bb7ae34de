import json
import os
import shutil
import subprocess

import pytest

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
    path = ROOT / "build/node_modules/@asyncapi/specs/schemas/3.0.0-without-$id.json"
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
    """A self-signed certificate for 127.0.0.1, and its key."""
    folder = tmp_path_factory.mktemp("tls")
    request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", folder / "key.pem", "-out", folder / "cert.pem"]
    subprocess.run([program("openssl"), *request.split(), *files], check=True, capture_output=True)
    return str(folder / "cert.pem"), str(folder / "key.pem")
