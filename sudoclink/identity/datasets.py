"""Which dataset a resource belongs to, and what its IRI is called for short."""

import re
from collections.abc import Iterable

_NAMESPACE = re.compile(r"(?:[A-Za-z][\w+.-]*://)([^/#?]*)(/[^\d/#?]+(?=[/#].))?|(\w+:(?:\w+:)?)")


class Datasets:
    """A dataset is a declared URI space, or else a host and the first folder under it."""

    def __init__(self, uri_spaces: Iterable[str] = ()) -> None:
        self._spaces = tuple(sorted(set(uri_spaces), key=lambda space: (-len(space), space)))

    def of(self, iri: str) -> str:
        if iri.startswith(self._spaces):
            return next(space for space in self._spaces if iri.startswith(space))
        match = _NAMESPACE.match(iri)
        return (match[3] or match[1] + (match[2] or "")) if match else ""


def local_name(iri: str) -> str:
    return re.split(r"[/#:]", iri.rstrip("/#"))[-1]
