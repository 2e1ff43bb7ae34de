import pytest
from celery import Celery

from tests.support.builders import overrun, small_plant
from tests.support.certificates import make_certificate
from tests.support.sentinels import Replicated
from tests.support.servers import Server, eventually, free_port


@pytest.mark.parametrize("secure", [False, True], ids=["plain", "tls"])
def test_a_failover_is_followed_by_the_store_and_by_celery(bare_cluster, program, certificate, secure):
    program("redis-server")
    cluster = bare_cluster
    servers = Replicated(cluster, tls=certificate if secure else None)
    if secure:  # the first Sentinel is away, and the options stand at the end
        stopped = Server(cluster)
        stopped.kill()
        login, _, rest = cluster.url.partition("@")
        cluster.url = f"{login}@127.0.0.1:{stopped.port}/0;sentinels://{rest}"
    cluster.put(small_plant())
    worker, events = cluster.start_worker(), [cluster.send(overrun()), overrun(), overrun()]
    cluster.update_for(events[0])
    servers.wait_for_the_replica()
    servers.fail_over()
    cluster.update_for(cluster.send(events[1]))
    with Celery(set_as_current=False) as app:
        app.conf.update(cluster.store().settings.address.celery_settings())
        eventually(lambda: app.send_task("reknit.submit", [events[2]], queue="reknit:submit"))
    cluster.update_for(events[2])
    assert cluster.causes() == [event["id"] for event in events]
    assert worker.ready().process.poll() is None
    assert "s3cret" not in worker.log.read_text()


def test_sentinels_are_not_trusted_without_their_authority_or_under_another_name(bare_cluster, program, tmp_path):
    program("redis-server")
    stranger, cluster = make_certificate(tmp_path, "DNS:elsewhere.test", program("openssl")), bare_cluster
    config = f"sentinel monitor mymaster 127.0.0.1 {free_port()} 1\n"
    url = f"sentinels://:hunter2@127.0.0.1:{Server(cluster, '--sentinel', config=config, tls=stranger).port}/0"
    for query, cause in (("", "self-signed certificate"), (f"?{stranger.query}", "IP address mismatch")):
        refused = cluster.cli("status", redis_url=url + query)
        assert (refused.returncode, cause in refused.stderr, "hunter2" in refused.stderr) == (3, True, False)
        assert len(refused.stderr) < 400
    mixed = cluster.cli("status", redis_url=f"{url};{url.replace('sentinels', 'sentinel')}")
    assert (mixed.returncode, "for all of its Sentinels, or for none" in mixed.stderr) == (2, True)
