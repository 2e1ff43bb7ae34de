"""A loopback proxy to a test's own Redis that can lose one reply."""

import socket
import socketserver
import threading
from contextlib import suppress


class LossyProxy(socketserver.ThreadingTCPServer):
    """The first successful request that holds `marker` reaches Redis, but its connection is cut before the reply."""

    daemon_threads = True

    def __init__(self, redis_port, marker):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.redis_port, self.marker, self.lost = redis_port, marker, 0
        self.url = f"redis://127.0.0.1:{self.server_address[1]}/0"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *details):
        self.shutdown()
        super().__exit__(*details)


class _Relay(socketserver.BaseRequestHandler):
    marked = False

    def handle(self):
        with socket.create_connection(("127.0.0.1", self.server.redis_port)) as upstream, suppress(OSError):
            threading.Thread(target=self._pass_replies, args=(upstream,), daemon=True).start()
            while data := self.request.recv(65536):
                self.marked = self.server.marker in data
                upstream.sendall(data)

    def _pass_replies(self, upstream):
        with suppress(OSError):
            while data := upstream.recv(65536):
                if self.marked and not data.startswith(b"-") and not self.server.lost:
                    self.server.lost += 1
                    return self.request.shutdown(socket.SHUT_RDWR)
                self.request.sendall(data)
        return None
