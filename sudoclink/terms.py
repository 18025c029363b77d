"""Small values that every layer shares: links, bilingual text and lasting identifiers."""

from hashlib import blake2b
from typing import NamedTuple


class Link(NamedTuple):
    """A triple of three IRIs: a document, a role and an authority, or an identity link."""

    subject: str
    predicate: str
    object: str


class Text(NamedTuple):
    """A sentence for people, in English and in French."""

    en: str
    fr: str

    def __str__(self) -> str:
        return self.en


def mint(kind: str, *parts: str) -> str:
    """An IRI that depends only on `parts`, so that it is the same in every run."""
    digest = blake2b("\x1f".join(parts).encode(errors="surrogatepass"), digest_size=12)
    return f"urn:sudoclink:{kind}:{digest.hexdigest()}"
