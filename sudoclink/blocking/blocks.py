"""Blocks of namesakes, as row numbers into a corpus. They need no store, and travel as they are."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import (
    NOBODY,
    Flags,
    Ints,
    bounds_of,
    factorise,
    in_order,
    ints,
    owners,
    take_lists,
)
from sudoclink.blocking.holders import block_holders
from sudoclink.blocking.options import BlockingOptions
from sudoclink.catalogue.corpus import Corpus, row_of
from sudoclink.catalogue.entities import Entities, Names, unlinked_names
from sudoclink.catalogue.model import Authority, ContextualEntity
from sudoclink.catalogue.sources import cites
from sudoclink.columns import Column, Records, Rows
from sudoclink.text.values import Years


class Block(NamedTuple):
    """Namesakes: their authorities, their links, and the unlinked names that could be theirs."""

    corpus: Corpus
    credits: Ints
    """Holder by holder: the authorities' in order, and then the unlinked names'."""
    authorities: Ints
    """Every authority that a credit links to, and those with no link."""


class Cited(NamedTuple):
    """A source note of an authority cites the document of an entity of its block."""

    authority: int
    citation: int
    entity: int


@dataclass(frozen=True, eq=False)
class BlockList(Rows[Block]):
    """Blocks end to end. Most are tiny, and are far cheaper to judge together.

    Entities and authorities are numbered by their position here.
    """

    corpus: Corpus
    credits: Ints
    credit_bounds: Ints
    authority_rows: Ints
    authority_bounds: Ints
    entity_authority: Ints
    """`NOBODY` for an unlinked name."""
    is_separated: Flags
    """By authority: the cap or the budget kept it from some of its namesakes."""
    is_examined: Flags
    """By block: it is within the size cap and the budget."""

    @classmethod
    def of(
        cls, blocks: Iterable[tuple[Sequence[ContextualEntity], Sequence[Authority]]]
    ) -> "BlockList":
        """Blocks that are given as objects, such as those with planted errors."""
        entities: list[ContextualEntity] = []
        authorities: list[Authority] = []
        linked, ends = [], [(0, 0)]
        for members, held in blocks:
            numbers = {one.iri: len(authorities) + rank for rank, one in enumerate(held)}
            linked += [numbers.get(entity.contribution.authority, NOBODY) for entity in members]
            entities += members
            authorities += held
            ends.append((len(entities), len(authorities)))
        columns, (credit_bounds, authority_bounds) = Entities.of(entities), ints(ends).T
        return cls(
            replace(Corpus.of((), authorities), documents=columns.documents),
            columns.credit,
            credit_bounds,
            np.arange(len(authorities)),
            authority_bounds,
            ints(linked),
            np.zeros(len(authorities), np.bool_),
            np.ones(len(ends) - 1, np.bool_),
        )

    def __len__(self) -> int:
        return len(self.is_examined)

    def row(self, row: int) -> Block:
        credits = self.credits[self.entities_of(row)]
        return Block(self.corpus, credits, self.authority_rows[self.authorities_of(row)])

    def entities_of(self, block: int) -> range:
        return range(self.credit_bounds[block], self.credit_bounds[block + 1])

    def authorities_of(self, block: int) -> range:
        return range(self.authority_bounds[block], self.authority_bounds[block + 1])

    def take(self, blocks: Ints) -> "BlockList":
        credit_bounds, entities = take_lists(self.credit_bounds, blocks)
        authority_bounds, authorities = take_lists(self.authority_bounds, blocks)
        shift = (authority_bounds[:-1] - self.authority_bounds[blocks])[owners(credit_bounds)]
        linked = self.entity_authority[entities]
        return BlockList(
            self.corpus,
            self.credits[entities],
            credit_bounds,
            self.authority_rows[authorities],
            authority_bounds,
            np.where(linked == NOBODY, NOBODY, linked + shift),
            self.is_separated[authorities],
            self.is_examined[blocks],
        )

    def excerpt(self) -> tuple["BlockList", Ints]:
        """The same blocks on a corpus that holds only what they need, and its documents' rows."""
        whole = self.corpus.documents
        held = whole.credit_document[self.credits]
        rows, place = factorise(held)
        documents = whole.take(rows)
        return replace(
            self,
            corpus=Corpus(
                self.corpus.profile, documents, self.corpus.authorities.take(self.authority_rows)
            ),
            credits=self.credits - whole.bounds[held] + documents.bounds[place],
            authority_rows=np.arange(len(self.authority_rows)),
        ), rows

    @cached_property
    def entity_block(self) -> Ints:
        return owners(self.credit_bounds)

    @cached_property
    def authority_block(self) -> Ints:
        return owners(self.authority_bounds)

    @cached_property
    def authorities(self) -> Records[Authority]:
        return self.corpus.authorities.take(self.authority_rows)

    @cached_property
    def entities(self) -> Entities:
        is_source = np.zeros(len(self.credits), np.bool_)
        for authority, _, entity in self.cited:
            is_source[entity] |= self.entity_authority[entity] == authority
        sources = np.flatnonzero(is_source)
        births = self.authorities.column("birth").take(self.entity_authority[sources])
        plain = self._before_sources
        return replace(plain, is_source=is_source, birth=plain.birth.replacing(sources, births))

    @cached_property
    def cited(self) -> list[Cited]:
        citations, entities = self.authorities.column("citations"), self._before_sources
        return [
            Cited(authority, number, entity)
            for authority in np.flatnonzero(citations.array(bool)).tolist()
            for number, citation in enumerate(citations[authority])
            for entity in self.entities_of(self.authority_block[authority])
            if cites(citation, entities.document_of(entity))
        ]

    @cached_property
    def _before_sources(self) -> Entities:
        documents, size = self.corpus.documents, len(self.credits)
        unlinked = np.flatnonzero(self.entity_authority == NOBODY)
        written = documents.credits.take(self.credits[unlinked]).map(attrgetter("name"))
        names = self.authorities.column("names").take(self.entity_authority)
        names = names.replacing(unlinked, written.map(unlinked_names))
        unknown = Column[Years | None](np.zeros(size, np.int64), [None])
        return Entities(documents, self.credits, names, np.zeros(size, np.bool_), unknown)


def make_blocks(corpus: Corpus, options: BlockingOptions) -> BlockList:
    """Every block that holds an authority and a credit."""
    known, holder = len(corpus.authorities), corpus.credit_authority.copy()
    unlinked = np.flatnonzero(holder == NOBODY)
    names = corpus.documents.credits.take(unlinked).map(lambda one: unlinked_names(one.name))
    order = ints(sorted(range(len(names.values)), key=names.values.__getitem__))
    holder[unlinked] = known + np.argsort(order)[names.codes]
    holders = [*_with_successors(corpus.authorities), *Column(order, names.values)]
    found = block_holders(holders, np.bincount(holder, minlength=len(holders)), options)
    count, block = int(found.labels.max(initial=-1)) + 1, found.labels[holder]
    credits = in_order(block * len(holders) + holder)[0]
    authorities = np.argsort(found.labels[:known], kind="stable")
    position = np.append(np.argsort(authorities), np.full(len(order), NOBODY))
    credit_counts = np.bincount(block, minlength=count)
    authority_counts = np.bincount(found.labels[:known], minlength=count)
    return BlockList(
        corpus,
        credits,
        bounds_of(credit_counts),
        authorities,
        bounds_of(authority_counts),
        position[holder[credits]],
        found.separated[authorities],
        np.bincount(found.labels[found.unexamined], minlength=count) == 0,
    ).take(np.flatnonzero((credit_counts > 0) & (authority_counts > 0)))


def _with_successors(authorities: Records[Authority]) -> list[Names]:
    """A replaced record must meet the one that replaces it, whatever their names."""
    names, successors = list(authorities.column("names")), authorities.column("successor")
    for row in np.flatnonzero(successors.array(bool)).tolist():
        if (successor := row_of(authorities, successors[row])) is not None:
            names[row] = tuple(dict.fromkeys(names[successor][:1] + names[row]))
    return names
