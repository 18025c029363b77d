"""How common each trait is in a catalogue."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from sudoclink.catalogue.model import Document
from sudoclink.verdict.traits import document_traits


@dataclass(slots=True)
class Rarity:
    """Counts of documents, by trait and by kind of trait."""

    traits: Counter[str] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, documents: Iterable[Document]) -> "Rarity":
        rarity = cls()
        rarity.count(documents)
        return rarity

    def count(self, documents: Iterable[Document]) -> None:
        for document in documents:
            found = document_traits(document)
            self.traits.update(found)
            self.kinds.update({trait[0] for trait in found})
