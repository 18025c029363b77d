"""Basic, Digest and bearer authentication, with secrets from the environment."""

import os
import threading
from base64 import b64encode
from collections.abc import Iterable
from urllib.request import (
    HTTPDigestAuthHandler,
    HTTPPasswordMgrWithDefaultRealm,
    Request,
    parse_http_list,
    parse_keqv_list,
)

from sudoclink.errors import InputError, StoreError
from sudoclink.store.options import Authentication
from sudoclink.store.remote.address import Address

USER, PASSWORD, TOKEN, HOST = (
    f"SUDOCLINK_{name}" for name in ("USER", "PASSWORD", "TOKEN", "HOST")
)

_SHORTEST_HIDDEN = 4


def check_one_recipient(addresses: Iterable[Address]) -> None:
    """A secret meant for the user's own server must not reach a public one read beside it."""
    hosts = sorted({address.host for address in addresses})
    if len(hosts) > 1 and not os.environ.get(HOST) and any(map(os.environ.get, (USER, TOKEN))):
        raise InputError(
            f"Credentials are set, and the endpoints are on several hosts ({', '.join(hosts)}). "
            f"Set {HOST} to the host that they are for, or to several with commas between."
        )


class Credentials:
    """A password goes out only once the server asks for it, unless Basic is chosen outright."""

    def __init__(self, address: Address, scheme: Authentication | None) -> None:
        hosts = os.environ.get(HOST, "").lower().replace(",", " ").split()
        applies = not hosts or address.host in hosts
        given = os.environ if applies else {}
        self._address, self._wanted = address, scheme
        self._user = address.user or given.get(USER, "")
        self._password = address.password or given.get(PASSWORD, "")
        self._token = given.get(TOKEN, "").strip()
        if not (self._token.isascii() and self._token.isprintable()):
            raise InputError(f"{TOKEN} holds a character that an HTTP header cannot carry.")
        if scheme and not (self._token if scheme == "bearer" else self._user):
            if applies:
                needed = TOKEN if scheme == "bearer" else f"{USER} and {PASSWORD}"
                raise InputError(f"--auth {scheme} needs {needed} in the environment.")
            scheme = None
        self._scheme = scheme or ("bearer" if self._token else None)
        self._challenge: dict[str, str] = {}
        self._lock = threading.Lock()
        # SPARQLWrapper's own Digest mode would install an opener for the whole process.
        self._passwords = HTTPPasswordMgrWithDefaultRealm()
        self._digest = HTTPDigestAuthHandler(self._passwords)

    def sign(self, request: Request) -> None:
        if self._scheme == "bearer":
            request.add_header("Authorization", f"Bearer {self._token}")
        elif self._scheme == "basic":
            request.add_header("Authorization", f"Basic {self._basic}")
        elif self._challenge:
            request.add_header("Authorization", f"Digest {self._digest_answer(request)}")

    def accept(self, challenges: Iterable[str]) -> bool:
        """Take note of what a 401 asks for. True if the request is worth sending again."""
        if not self._user:
            return False
        offered = {text.split(" ")[0].lower(): text.partition(" ")[2] for text in challenges}
        if "digest" in offered and self._wanted in (None, "digest"):
            pairs = [pair for pair in parse_http_list(offered["digest"]) if "=" in pair[:-1]]
            self._scheme, self._challenge = "digest", parse_keqv_list(pairs)
            return True
        if "basic" in offered and self._wanted is None and self._scheme != "basic":
            self._scheme = "basic"
            return True
        return False

    @property
    def advice(self) -> str:
        if self._user or self._token:
            return "It did not accept the credentials. Check them, their rights, and --auth."
        return f"Set {USER} and {PASSWORD}, or {TOKEN}, in the environment."

    def hidden_in(self, text: str) -> str:
        """An error page may quote the request that it answers."""
        for secret in (
            self._user and self._basic,
            self._token,
            self._password,
            *self._address.keys,
        ):
            if len(secret) >= _SHORTEST_HIDDEN:
                text = text.replace(secret, "***")
        return text

    @property
    def _basic(self) -> str:
        return b64encode(f"{self._user}:{self._password}".encode(errors="surrogateescape")).decode()

    def _digest_answer(self, request: Request) -> str:
        with self._lock:
            self._passwords.add_password(None, request.full_url, self._user, self._password)
            try:
                answer = self._digest.get_authorization(request, self._challenge)
            except (ValueError, OSError):
                answer = None
        if not answer:
            raise StoreError(f"{self._address.shown}: its kind of Digest is not supported.")
        return answer
