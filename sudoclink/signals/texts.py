"""The texts that a sentence model is given, and the vectors that it made of them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import Floats, Ints, best_in_group, distinct
from sudoclink.blocking.blocks import BlockList
from sudoclink.catalogue.corpus import Corpus, lot
from sudoclink.catalogue.model import Authority
from sudoclink.columns import Column

Encode = Callable[[Sequence[str]], Floats]
_PEOPLE_FOR_BIAS = 200
_MOST_WORDS = 24
_MOST_SUBJECTS = 4
UNRELATED = (
    "Medieval monasteries and their libraries",
    "Lattice methods for quantum field theory",
    "Recettes de poissons et de fruits de mer",
    "Contract law : cases and materials",
    "Die Vögel der Nordseeküste",
    "A murder at the vicarage garden party",
    "Sonatas for violin and piano",
    "Inflation and monetary policy in Latin America",
    "Surgery of the knee",
    "Programmazione di reti e sistemi operativi",
    "Gramática del náhuatl clásico",
    "Bridges of reinforced concrete",
)
"""What these have in common is the model's own bias, and says nothing of two works."""


def work_text(title: str, subjects: Sequence[str] = ()) -> str:
    headings = [
        subject for subject in subjects if not subject.startswith(("http:", "https:", "urn:"))
    ]
    parts = " ".join(title.split()[:_MOST_WORDS]), *headings[:_MOST_SUBJECTS]
    text = ". ".join(filter(None, parts))
    # Models that tell cases apart make little of a title in capitals.
    return text.capitalize() if sum(map(str.isupper, text)) > len(text) / 2 else text


def note_text(authority: Authority) -> str:
    """What a record says of the person's field."""
    return ". ".join(filter(None, (*authority.qualifiers, *authority.biography)))[:1000]


def document_texts(blocks: BlockList) -> Column[str]:
    """By entity."""
    documents = blocks.corpus.documents
    rows = documents.credit_document[blocks.credits]
    return Column.combine(
        work_text, *(documents.column(f).take(rows) for f in ("title", "subjects"))
    )


def contested_texts(blocks: BlockList) -> set[str]:
    """Of the blocks that have something to compare: two texts, or more."""
    own = document_texts(blocks)
    said = [
        (block, text)
        for block, authority in zip(
            blocks.authority_block.tolist(), blocks.authorities, strict=True
        )
        for text in (
            note_text(authority),
            *(work_text(cited.title) for cited in authority.citations),
        )
        if text
    ]
    block: Ints = np.append(blocks.entity_block, [number for number, _ in said]).astype(np.int64)
    texts = Column.of([*own, *(text for _, text in said)])
    counts = np.bincount(
        distinct(block * len(texts) + texts.codes) // max(len(texts), 1), minlength=len(blocks)
    )
    return set(texts.take(np.flatnonzero((counts > 1)[block] & blocks.is_examined[block]))) - {""}


def bias_of(corpus: Corpus, encode: Encode) -> Floats:
    """What the works of a catalogue have in common, such as their century or their discipline.

    It takes one work from each of some people, drawn by hash, so that no prolific one sways it.
    """
    documents, linked = corpus.documents, np.flatnonzero(corpus.credit_authority >= 0)
    person, document = corpus.credit_authority[linked], documents.credit_document[linked]
    iris = corpus.authorities.column("iri").array(lot, float)
    people = distinct(person)
    drawn = np.isin(person, people[np.argsort(iris[people])[:_PEOPLE_FOR_BIAS]])
    person, document = person[drawn], document[drawn]
    rows = document[best_in_group(person, documents.column("iri").take(document).array(lot, float))]
    texts = Column.combine(
        work_text, *(documents.column(f).take(rows) for f in ("title", "subjects"))
    )
    bias: Floats = encode([*UNRELATED * 2, *sorted(filter(None, texts))]).mean(
        axis=0, dtype=np.float32
    )
    return bias


class Meanings(NamedTuple):
    """Vectors by text."""

    rows: dict[str, int]
    vectors: Floats
    """Row 0 is for a text that was not encoded, and is empty."""
    bias: Floats
    """The mean of works by different people."""

    @classmethod
    def of(cls, blocks: BlockList, encode: Encode, bias: Floats) -> "Meanings":
        texts = sorted(contested_texts(blocks))
        vectors = encode([UNRELATED[0], *texts]).copy()
        vectors[0] = 0
        return cls({text: row for row, text in enumerate(texts, 1)}, vectors, bias)

    def of_texts(self, texts: Sequence[str]) -> Floats:
        """Unit vectors without the bias, so that unrelated texts have a cosine near 0."""
        rows = np.array([self.rows.get(text, 0) for text in texts], np.int64)
        return unit((self.vectors[rows].astype(np.float32) - self.bias) * (rows > 0)[:, None])


def unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    return scaled
