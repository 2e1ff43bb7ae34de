"""Loopback proxies to a test's own servers."""

import socket
import socketserver
import threading
from contextlib import suppress


class Proxy(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, port, url):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.port, self.url = port, url.format(self.server_address[1])
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *details):
        self.shutdown()
        super().__exit__(*details)

    def last_words(self, request):
        """Return what to answer before hanging up, or None to pass the request on."""

    def loses(self, request, reply):
        return False


class LossyProxy(Proxy):
    """The first successful request that holds `marker` reaches Redis, but its connection is cut before the reply."""

    def __init__(self, redis_port, marker):
        self.lose_one(marker)
        super().__init__(redis_port, "redis://127.0.0.1:{}/0")

    def lose_one(self, marker):
        self.marker, self.lost = marker, 0

    def loses(self, request, reply):
        is_lost = self.marker in request and not reply.startswith(b"-") and not self.lost
        self.lost += is_lost
        return is_lost


class _Relay(socketserver.BaseRequestHandler):
    latest = b""

    def handle(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.server.port)) as upstream:
            threading.Thread(target=self._pass_replies, args=(upstream,), daemon=True).start()
            while data := self.request.recv(65536):
                if (answer := self.server.last_words(data)) is not None:
                    self.request.sendall(answer)
                    return
                self.latest = data
                upstream.sendall(data)

    def _pass_replies(self, upstream):
        with suppress(OSError):
            while (data := upstream.recv(65536)) and not self.server.loses(self.latest, data):
                self.request.sendall(data)
            self.request.shutdown(socket.SHUT_RDWR)
