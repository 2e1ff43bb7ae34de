import pytest
from celery import Celery

from tests.support.builders import overrun, small_plant
from tests.support.certificates import make_certificate
from tests.support.sentinels import NAME, PASSWORD, Replicated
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
    assert [text for text in ("s3cret", "In Celery 5.1") if text in worker.log.read_text()] == []


def test_a_planned_failover_is_followed_while_the_old_master_still_takes_writes(bare_cluster):
    servers, old = Replicated(bare_cluster), bare_cluster.server
    store = bare_cluster.store(redis_url=f"sentinel://127.0.0.1:{servers.sentinel.port}/0?password={PASSWORD}")
    assert store.redis.info("server")["tcp_port"] == old.port
    servers.wait_for_the_replica()
    old.redis.execute_command("ACL SETUSER default -replicaof -slaveof")  # so that it is never demoted
    servers.sentinel.redis.sentinel_failover(NAME)
    eventually(lambda: store.redis.info("server")["tcp_port"] == servers.replica.port)
    assert old.redis.info("replication")["role"] == "master"


@pytest.mark.parametrize("scheme", ["rediss", "sentinels"])
def test_a_wrong_option_in_the_url_is_named(bare_cluster, scheme):
    for query, cause in (("ssl_ca_cert=ca.pem", "unknown 'ssl_ca_cert'"), ("ssl_ca_certs=no.pem", "read 'no.pem'")):
        refused = bare_cluster.cli("status", redis_url=f"{scheme}://127.0.0.1:{free_port()}/0?{query}")
        assert (refused.returncode, cause in refused.stderr) == (2, True)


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
