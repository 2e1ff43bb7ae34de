"""A master and a replica under a Sentinel, with or without TLS."""

from tests.support.servers import Server, eventually

NAME, PASSWORD = "plants", "s3cret"


class Replicated:
    """`cluster.server` is kept pointing at the master. With `tls`, all of them speak nothing else."""

    def __init__(self, cluster, config="", tls=None):
        self._cluster = cluster
        options = ["--save", "", "--requirepass", PASSWORD, "--masterauth", PASSWORD, "--repl-diskless-sync-delay", "0"]
        common = {"config": config, "password": PASSWORD, "tls": tls}
        cluster.server = master = Server(cluster, *options, **common)
        self.replica = Server(cluster, *options, **common)
        self._follow()
        lines = [f"monitor {NAME} 127.0.0.1 {master.port} 1", f"auth-pass {NAME} {PASSWORD}"]
        lines += [f"down-after-milliseconds {NAME} 500", f"failover-timeout {NAME} 2000"]
        watching = "".join(f"sentinel {line}\n" for line in lines) + f"requirepass {PASSWORD}!\n"
        self.sentinel = Server(cluster, "--sentinel", config=watching, password=f"{PASSWORD}!", tls=tls)
        scheme, query = ("sentinels", f"?{tls.query}") if tls else ("sentinel", "")
        cluster.url = f"{scheme}://:{PASSWORD}@127.0.0.1:{self.sentinel.port}/0{query}"
        cluster.access = {"sentinel_master": NAME, "sentinel_password": f"{PASSWORD}!"}

    def wait_for_the_replica(self):
        """Return once it has all that was written so far, and the Sentinel knows of it."""
        offset = eventually(lambda: self._cluster.server.redis.info("replication"))["master_repl_offset"]
        eventually(lambda: self.replica.redis.info("replication")["master_link_status"] == "up")
        eventually(lambda: self.replica.redis.info("replication")["slave_repl_offset"] >= offset)
        eventually(lambda: (self.replica.port, "slave") in self._replicas_known())

    def fail_over(self):
        self._cluster.server.kill()
        eventually(lambda: self.sentinel.redis.sentinel_get_master_addr_by_name(NAME)[1] == self.replica.port)
        self._cluster.server, self.replica = self.replica, self._cluster.server

    def _replicas_known(self):
        return [(replica["port"], replica["flags"]) for replica in self.sentinel.redis.sentinel_slaves(NAME)]

    def _follow(self):
        self.replica.redis.replicaof("127.0.0.1", self._cluster.server.port)
        eventually(lambda: self.replica.redis.info("replication")["master_link_status"] == "up")
