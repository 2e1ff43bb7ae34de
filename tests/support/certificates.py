"""Certificates for the tests' own servers."""

import subprocess
from dataclasses import dataclass
from urllib.parse import urlencode


@dataclass(frozen=True)
class Certificate:
    """Self-signed, so it is its own authority. Servers and clients both show it."""

    file: str
    key: str

    @property
    def options(self):
        return {"ssl_ca_certs": self.file, "ssl_certfile": self.file, "ssl_keyfile": self.key}

    @property
    def query(self):
        return urlencode(self.options)


def make_certificate(folder, name="IP:127.0.0.1", openssl="openssl"):
    made = Certificate(str(folder / "cert.pem"), str(folder / "key.pem"))
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test -addext"
    command = [openssl, *request.split(), f"subjectAltName={name}", "-keyout", made.key, "-out", made.file]
    subprocess.run(command, check=True, capture_output=True)
    return made
