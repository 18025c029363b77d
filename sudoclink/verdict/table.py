"""A batch of blocks as flat arrays: works, their traits, and the authorities that claim them.

Editions of one work make one row, so they count once and are judged together. A source note that
cites a document outside the authority's links adds a row of its own.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations

import numpy as np
from scipy.sparse import csr_array

from sudoclink.catalogue.model import Authority, Citation, ContextualEntity, Years
from sudoclink.catalogue.sources import cites
from sudoclink.findings.decided import Decided
from sudoclink.namespaces import SAME_AS
from sudoclink.terms import Link
from sudoclink.verdict.arrays import Flags, Floats, Ints
from sudoclink.verdict.block import Block
from sudoclink.verdict.likeness import unit_vectors
from sudoclink.verdict.namesakes import Agreement, NameIndex
from sudoclink.verdict.rarity import Rarity
from sudoclink.verdict.structure import Structure
from sudoclink.verdict.traits import KINDS, Kind, citation_traits, entity_traits

NOBODY = -1
_VAGUEST_DATE = 10
_ROLES_FOR_HIRE = frozenset({"trl", "ill", "aui", "aft", "nrt", "pht", "edt", "ive", "ivr"})


@dataclass(frozen=True)
class Table:
    entities: Sequence[ContextualEntity]
    entity_work: Ints
    entity_authority: Ints
    """`NOBODY` for an unlinked name."""

    authorities: Sequence[Authority]
    authority_block: Ints
    authority_name: Ints
    birth: Floats
    birth_is_exact: Flags
    death: Floats
    same: Ints
    """Rows of two authorities that a librarian has merged."""
    distinct: Ints
    """Rows of two authorities that a librarian has told apart."""

    traits: csr_array
    """Works by traits. No trait is shared between two blocks."""
    trait_text: Sequence[str]
    trait_kind: Ints
    trait_elsewhere: Floats
    """How many documents outside the block have the trait."""
    kind_documents: Floats
    """How many documents of the catalogue have each kind of trait."""

    work_block: Ints
    work_name: Ints
    year: Floats
    """NaN when unknown."""
    in_person: Flags
    """The role cannot be held after death: writing or advising a thesis."""
    for_hire: Flags
    """The role follows other people's subjects: translating, illustrating and the like."""
    anchor: Ints
    """The authority whose source, cited document or confirmed link this is, or `NOBODY`."""

    agreement: Agreement
    cited: Ints
    """Sorted keys of the pairs where a source note of the authority cites the work."""
    barred: Ints
    """Sorted keys of the pairs that a decision or a co-signature rules out."""
    apart: Ints
    """Rows of two works that cannot be one person's: by a `never` edge, or as co-signatures."""
    structure: Structure

    @cached_property
    def work_entity(self) -> Ints:
        """The first entity of each work; `NOBODY` for a document that a note merely cites."""
        first = np.full(self.work_count, NOBODY)
        first[self.entity_work[::-1]] = np.arange(len(self.entity_work))[::-1]
        return first

    @cached_property
    def vectors(self) -> csr_array:
        return unit_vectors(self.traits, self.trait_kind, self.trait_elsewhere, self.kind_documents)

    @property
    def work_count(self) -> int:
        return len(self.year)

    def key(self, work: Ints, authority: Ints) -> Ints:
        return work * len(self.authorities) + authority


def coarse(counts: Floats) -> Floats:
    """Rounds to a power of two, so that a small change elsewhere leaves a block's findings be."""
    return np.where(counts > 0, 2 ** np.round(np.log2(np.maximum(counts, 1))), 0.0)


def _year(dates: Iterable[Years | None]) -> float:
    """The first edition says when the person wrote it; later ones may be posthumous."""
    known = [
        (date.first + date.last) / 2
        for date in dates
        if date and date.last - date.first < _VAGUEST_DATE
    ]
    return min(known, default=np.nan)


class _Builder:
    def __init__(self, rarity: Rarity, decided: Decided) -> None:
        self.rarity, self.decided = rarity, decided
        self.names = NameIndex()
        self.entities: list[ContextualEntity] = []
        self.authorities: list[Authority] = []
        self.columns: defaultdict[str, list[float]] = defaultdict(list)
        self.rows: list[list[int]] = []
        self.trait_text: list[str] = []
        self.cited: list[tuple[int, int]] = []
        self.barred: list[tuple[int, int]] = []
        self.apart: list[tuple[int, int]] = []

    def add(self, number: int, block: Block, labels: Sequence[int]) -> None:
        column = self.columns
        numbers = {a.iri: len(self.authorities) + rank for rank, a in enumerate(block.authorities)}
        names = self.names.add_block(
            [holder.names for holder in chain(block.authorities, block.entities)]
        )
        column["authority_name"] += names[: len(numbers)]
        column["authority_block"] += [number] * len(numbers)
        self.authorities += block.authorities
        self.entities += block.entities

        works: dict[int, list[int]] = {}
        for position, label in enumerate(labels):
            works.setdefault(label, []).append(position)
        row_of = {label: len(self.rows) + rank for rank, label in enumerate(works)}
        rows = [row_of[label] for label in labels]
        column["entity_work"] += rows
        column["entity_authority"] += [
            numbers.get(entity.contribution.authority, NOBODY) for entity in block.entities
        ]

        own_traits = [entity_traits(entity) for entity in block.entities]
        traits = []
        for positions in works.values():
            members = [block.entities[position] for position in positions]
            traits.append(set().union(*(own_traits[position] for position in positions)))
            column["work_name"].append(names[len(numbers) + positions[0]])
            self._add_work(members, numbers)
        for authority, name in zip(block.authorities, names, strict=False):
            surnames = frozenset(word for held in authority.names for word in held.family)
            for citation in self._unheld_citations(authority, numbers[authority.iri], block, rows):
                traits.append(citation_traits(citation, surnames))
                column["work_name"].append(name)
                self._add_row(_year([citation.date]), numbers[authority.iri])
        column["work_block"] += [number] * len(traits)
        self._add_traits(traits, Counter(chain.from_iterable(own_traits)))
        self._bar(block, rows, numbers)

    def _add_work(self, members: Sequence[ContextualEntity], numbers: dict[str, int]) -> None:
        confirmed, refuted = self.decided.confirmed, self.decided.refuted
        trusted = [
            iri
            for member in (members if confirmed else ())
            for iri in numbers
            if member.link._replace(object=iri) in confirmed
        ]
        trusted += [
            m.contribution.authority for m in members if m.is_source and m.link not in refuted
        ]
        self._add_row(
            _year(member.document.date for member in members),
            numbers[trusted[0]] if trusted else NOBODY,
            in_person=any(
                m.document.is_thesis and m.contribution.role_code in {"aut", "ths"} for m in members
            ),
            for_hire=all(m.contribution.role_code in _ROLES_FOR_HIRE for m in members),
        )

    def _add_row(
        self, year: float, anchor: int, *, in_person: bool = False, for_hire: bool = False
    ) -> None:
        self.columns["year"].append(year)
        self.columns["anchor"].append(anchor)
        self.columns["in_person"].append(in_person)
        self.columns["for_hire"].append(for_hire)

    def _unheld_citations(
        self, authority: Authority, number: int, block: Block, rows: Sequence[int]
    ) -> list[Citation]:
        unheld = []
        for citation in authority.citations:
            found = [
                position
                for position, entity in enumerate(block.entities)
                if cites(citation, entity.document)
            ]
            self.cited += [(rows[position], number) for position in found]
            if all(block.entities[p].contribution.authority != authority.iri for p in found):
                unheld.append(citation)
        return unheld

    def _add_traits(self, works: Sequence[set[str]], in_block: Counter[str]) -> None:
        ordered = sorted(set().union(*works))
        numbers = dict(zip(ordered, range(len(self.trait_text), 1 << 62), strict=False))
        self.trait_text += ordered
        everywhere = self.rarity.traits.get
        self.columns["elsewhere"] += [everywhere(t, 0) - in_block.get(t, 0) for t in ordered]
        self.rows += [[numbers[trait] for trait in traits] for traits in works]

    def _bar(self, block: Block, rows: Sequence[int], numbers: dict[str, int]) -> None:
        signers: defaultdict[str, list[int]] = defaultdict(list)
        for position, entity in enumerate(block.entities):
            signers[entity.document.iri].append(position)
        for positions in (shared for shared in signers.values() if len(shared) > 1):
            self.apart += combinations(sorted({rows[position] for position in positions}), 2)
            for one in positions:
                self.barred += [
                    (rows[one], numbers[block.entities[other].contribution.authority])
                    for other in positions
                    if rows[other] != rows[one] and block.entities[other].contribution.authority
                ]
        for entity, row in zip(block.entities, rows, strict=True) if self.decided.refuted else ():
            self.barred += [
                (row, number)
                for iri, number in numbers.items()
                if entity.link._replace(object=iri) in self.decided.refuted
            ]

    def _decided_pairs(self, links: Iterable[Link]) -> Ints:
        numbers = {authority.iri: number for number, authority in enumerate(self.authorities)}
        block = self.columns["authority_block"]
        pairs = [
            (numbers[link.subject], numbers[link.object])
            for link in links
            if link.predicate == SAME_AS and link.subject in numbers and link.object in numbers
        ]
        together = sorted((one, two) for one, two in pairs if block[one] == block[two])
        return np.array(together, dtype=np.int64).reshape(-1, 2)

    def table(self, structure: Structure) -> Table:
        def ints(name: str) -> Ints:
            return np.array(self.columns[name], dtype=np.int64)

        def keys(pairs: list[tuple[int, int]]) -> Ints:
            size = len(self.authorities)
            return np.unique(np.array([w * size + a for w, a in pairs], dtype=np.int64))

        indices = np.fromiter(chain.from_iterable(self.rows), dtype=np.int64)
        pointers = np.cumsum([0, *map(len, self.rows)])
        traits = csr_array(
            (np.ones(len(indices)), indices, pointers), shape=(len(self.rows), len(self.trait_text))
        )
        traits.sort_indices()
        codes = "".join([trait[0] for trait in self.trait_text]).encode()
        signatures = np.array(self.apart, dtype=np.int64).reshape(-1, 2)
        apart = np.concatenate([signatures, ints("entity_work")[structure.never]])
        return Table(
            entities=self.entities,
            entity_work=ints("entity_work"),
            entity_authority=ints("entity_authority"),
            authorities=self.authorities,
            authority_block=ints("authority_block"),
            authority_name=ints("authority_name"),
            birth=np.array([a.birth.first if a.birth else np.nan for a in self.authorities]),
            birth_is_exact=np.array(
                [bool(a.birth and a.birth.first == a.birth.last) for a in self.authorities], bool
            ),
            same=self._decided_pairs(self.decided.confirmed),
            distinct=self._decided_pairs(self.decided.refuted),
            death=np.array([a.death.last if a.death else np.nan for a in self.authorities]),
            traits=traits,
            trait_text=self.trait_text,
            trait_kind=np.frombuffer(codes, np.uint8).astype(np.int64) - ord(Kind.CO_CONTRIBUTOR),
            trait_elsewhere=coarse(np.array(self.columns["elsewhere"], dtype=np.float64)),
            kind_documents=coarse(np.array([self.rarity.kinds[kind] for kind in KINDS], float)),
            work_block=ints("work_block"),
            work_name=ints("work_name"),
            year=np.array(self.columns["year"], dtype=np.float64),
            in_person=ints("in_person") > 0,
            for_hire=ints("for_hire") > 0,
            anchor=ints("anchor"),
            agreement=self.names.agreement(),
            cited=keys(self.cited),
            barred=keys(self.barred),
            apart=np.unique(np.sort(apart[apart[:, 0] != apart[:, 1]]), axis=0),
            structure=structure,
        )


def tabulate(
    blocks: Sequence[Block], structure: Structure, rarity: Rarity, decided: Decided
) -> Table:
    builder, labels, start = _Builder(rarity, decided), structure.works.tolist(), 0
    for number, block in enumerate(blocks):
        builder.add(number, block, labels[start : start + len(block.entities)])
        start += len(block.entities)
    return builder.table(structure)
