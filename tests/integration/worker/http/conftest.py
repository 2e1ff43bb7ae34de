import pytest

from tests.support.api import connect, path
from tests.support.builders import small_plant
from tests.support.servers import Cluster


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("http"), forks=True) as cluster:
        cluster.start_server()
        worker = cluster.start_worker(keep_updates=40)
        client = connect(cluster, max_event_bytes=5000)
        worker.ready()
        yield cluster, client


@pytest.fixture
def api(service):
    return service[1]


@pytest.fixture
def name(api, request):
    """A schedule of this test's own, with an awkward id."""
    name = f"hall 1/{request.node.name}/versions"
    assert api.put(path(name), json=small_plant(name)).status_code == 201
    return name
