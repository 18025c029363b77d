"""The URL of an endpoint, kept apart from the secrets that may be written in it."""

import re
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit, urlunsplit

from sudoclink.errors import InputError

_DATASET_PARAMETERS = ("default-graph-uri", "named-graph-uri", "union-default-graph")
_UNTOUCHED = "%/:=&?~+!$,;'@()*[]"


def is_url(source: object) -> bool:
    return isinstance(source, str) and re.match("https?://", source, re.IGNORECASE) is not None


@dataclass(frozen=True)
class Address:
    shown: str
    """For messages and findings: no password, and no parameter that could be a key."""
    host: str
    names_graphs: bool
    url: str = field(repr=False)
    user: str | None = field(repr=False)
    password: str | None = field(repr=False)
    keys: tuple[str, ...] = field(repr=False)

    @classmethod
    def parse(cls, text: str) -> "Address":
        try:
            parts = urlsplit(text.strip())
            valid = is_url(text) and parts.hostname and parts.port != 0
        except ValueError:
            valid = False
        if not valid:
            shown = re.sub(r"(?s)(?<=//).*@|^[^/]*@|\?.*", "", text)
            raise InputError(f"{shown}: this is not the http or https URL of an endpoint.")
        location = parts.netloc.rpartition("@")[2]
        path, query = quote(parts.path, _UNTOUCHED), quote(parts.query, _UNTOUCHED)
        parameters = parse_qsl(query, keep_blank_values=True)
        public = [pair for pair in parameters if pair[0] in _DATASET_PARAMETERS]
        return cls(
            shown=urlunsplit((parts.scheme, location, path, urlencode(public, safe=":/"), "")),
            host=parts.hostname or "",
            names_graphs=bool(public),
            url=urlunsplit((parts.scheme, location, path, query, "")),
            user=None if parts.username is None else unquote(parts.username),
            password=None if parts.username is None else unquote(parts.password or ""),
            keys=tuple(value for name, value in parameters if name not in _DATASET_PARAMETERS),
        )
