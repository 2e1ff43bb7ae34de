"""A master and a replica under a Sentinel, with or without TLS."""

from tests.support.servers import Server, eventually

NAME, PASSWORD = "plants", "s3cret"
# Only `fail_over` makes the Sentinel impatient, so a restart or a busy machine changes no roles.
_PATIENT_MS, _IMPATIENT_MS = 600_000, 500


class Replicated:
    """`cluster.server` is kept pointing at the master. With `tls`, all of them speak nothing else."""

    def __init__(self, cluster, config="", tls=None):
        self._cluster = cluster
        options = ["--save", "", "--requirepass", PASSWORD, "--masterauth", PASSWORD, "--repl-diskless-sync-delay", "0"]
        common = {"config": config, "password": PASSWORD, "tls": tls}
        cluster.server = master = Server(cluster, *options, **common)
        self.replica = Server(cluster, *options, **common)
        self._follow()
        eventually(self._is_linked)
        lines = [f"monitor {NAME} 127.0.0.1 {master.port} 1", f"auth-pass {NAME} {PASSWORD}"]
        lines += [f"down-after-milliseconds {NAME} {_PATIENT_MS}", f"failover-timeout {NAME} 2000"]
        watching = "".join(f"sentinel {line}\n" for line in lines) + f"requirepass {PASSWORD}!\n"
        self.sentinel = Server(cluster, "--sentinel", config=watching, password=f"{PASSWORD}!", tls=tls)
        scheme, query = ("sentinels", f"?{tls.query}") if tls else ("sentinel", "")
        cluster.url = f"{scheme}://:{PASSWORD}@127.0.0.1:{self.sentinel.port}/0{query}"
        cluster.access = {"sentinel_master": NAME, "sentinel_password": f"{PASSWORD}!"}

    def wait_for_the_replica(self):
        """Return once it has all that was written so far, and the Sentinel knows of it."""
        offset = eventually(lambda: self._cluster.server.redis.info("replication"))["master_repl_offset"]
        eventually(self._is_linked)
        eventually(lambda: self.replica.redis.info("replication")["slave_repl_offset"] >= offset)
        eventually(lambda: (self.replica.port, "slave") in self._replicas_known())

    def cut_off_the_replica(self):
        self.replica.redis.config_set("masterauth", "wrong")
        self._cluster.server.redis.client_kill_filter(_type="replica")

    def fail_over(self):
        self._cluster.server.kill()
        self.sentinel.redis.sentinel_set(NAME, "down-after-milliseconds", _IMPATIENT_MS)
        eventually(
            lambda: self.sentinel.redis.execute_command("SENTINEL MASTER", NAME)["port"] == self.replica.port, 60
        )
        self.sentinel.redis.sentinel_set(NAME, "down-after-milliseconds", _PATIENT_MS)
        self._cluster.server, self.replica = self.replica, self._cluster.server
        self._cluster.server.redis.config_set("masterauth", PASSWORD)

    def bring_back_the_old_master(self):
        self.replica.start()
        self._follow()

    def _replicas_known(self):
        return [(replica["port"], replica["flags"]) for replica in self.sentinel.redis.sentinel_slaves(NAME)]

    def _follow(self):
        self.replica.redis.replicaof("127.0.0.1", self._cluster.server.port)

    def _is_linked(self):
        return self.replica.redis.info("replication").get("master_link_status") == "up"
