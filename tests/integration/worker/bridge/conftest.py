import pytest

from tests.support.brokers import Broker


@pytest.fixture
def broker(cluster, program):
    return Broker(cluster, program("mosquitto"))
