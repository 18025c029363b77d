"""All that is known of some blocks, each part worked out once, when it is first needed."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import (
    NOBODY,
    Flags,
    Floats,
    Ints,
    Pairs,
    among,
    distinct,
    factorise,
    ints,
    join_pairs,
    pack,
    spread,
    totals,
    unpack,
)
from sudoclink.blocking.blocks import BlockList
from sudoclink.catalogue.authorities import may_take_links
from sudoclink.catalogue.model import Alert, Authority
from sudoclink.checks.declarations import ERROR, INFO
from sudoclink.columns import Column
from sudoclink.criteria import Comparison, Criteria
from sudoclink.findings.decided import Decided
from sudoclink.partition import ALWAYS, CriteriaGraph
from sudoclink.scoring.overlap import Keeping
from sudoclink.scoring.works import KindWeights, Works, WorkTraits
from sudoclink.signals import traits
from sudoclink.signals.anchors import Rulings, identified, successors, unheld_citations
from sudoclink.signals.contrast import Contrast, exact_year
from sudoclink.signals.facts import Identities, alerts_by_entity
from sudoclink.signals.namesakes import Namesakes, find_namesakes
from sudoclink.signals.rarity import Traits, citation_traits, coarse
from sudoclink.signals.structure import Structure, find_structure
from sudoclink.text.roles import date_of_role
from sudoclink.text.values import Citation, Years

_VAGUEST_DATE = 10
_ROLES_FOR_HIRE = frozenset({"trl", "ill", "aui", "aft", "nrt", "pht", "edt", "ive", "ivr"})
_OF_CREDITS = (traits.CO_CONTRIBUTOR, traits.CO_CONTRIBUTOR_INITIAL, traits.ROLE)


def year_of(date: Years | None) -> float:
    if date is None or date.last - date.first >= _VAGUEST_DATE:
        return np.nan
    return (date.first + date.last) / 2


class BlockTraits(NamedTuple):
    """Traits are numbered anew in each block. An item is an entity, or else an unheld citation."""

    item: Ints
    trait: Ints
    block: Ints
    key: Ints
    elsewhere: Floats
    """With the counts of kinds, all that a block ever learns of the rest of the catalogue."""


class Dossier(Keeping):
    """The `published` method takes titles as they are, and does not look for duplicate records."""

    def __init__(
        self,
        blocks: BlockList,
        known: Traits,
        criteria: Criteria,
        decided: Decided,
        published: bool = False,
    ) -> None:
        self.blocks, self.entities, self.authorities = blocks, blocks.entities, blocks.authorities
        self.traits, self.criteria, self.decided = known, criteria, decided
        self.comparison = Comparison(self.entities, criteria, ignore_generic_titles=not published)
        self._published = published

    def reads(self, attribute: str) -> bool:
        return attribute not in self.criteria.unread

    @cached_property
    def structure(self) -> Structure:
        return find_structure(
            self.blocks, self.comparison, not self._published and self.reads("titleKey")
        )

    @cached_property
    def namesakes(self) -> Namesakes:
        return find_namesakes(self.blocks)

    @cached_property
    def rulings(self) -> Rulings:
        return Rulings.of(self.blocks, self.decided)

    @cached_property
    def successor(self) -> Ints:
        return successors(self.blocks)

    @cached_property
    def is_target(self) -> Flags:
        return may_take_links(self.authorities)

    @cached_property
    def birth(self) -> Floats:
        return self.authorities.column("birth").array(exact_year, float)

    @cached_property
    def stated_merges(self) -> Ints:
        """Rows of an authority and the one that a librarian, or the catalogue, puts it into."""
        replaced = np.flatnonzero((self.successor != NOBODY) & self.is_target[self.successor])
        return np.concatenate(
            [self.rulings.same, np.column_stack([replaced, self.successor[replaced]])]
        )

    @cached_property
    def identities(self) -> Identities:
        twice = self.blocks.entity_authority[self.structure.doubled]
        return Identities.of(self.blocks, self.namesakes, self.birth, self.stated_merges, twice)

    @cached_property
    def alerts(self) -> dict[int, tuple[Alert, ...]]:
        """By entity, the gravest first."""
        return dict(alerts_by_entity(self.blocks))

    @cached_property
    def condemned(self) -> Flags:
        """By entity: a check rules out the link, and those of its other editions.

        So does a warning, when the record is no person.
        """
        linked, flagged = self.blocks.entity_authority, np.zeros(len(self.entities), np.bool_)
        if not self.alerts:
            return flagged
        status = self.authorities.column("status")
        for entity, (alert, *_) in self.alerts.items():
            flagged[entity] = linked[entity] != NOBODY and (
                alert.severity == ERROR or (alert.severity != INFO and bool(status[linked[entity]]))
            )
        flagged[self.rulings.confirmed[:, 0]] = False
        link = pack(self.structure.work, linked + 1)
        return flagged & ~np.isin(link, link[~flagged])

    @cached_property
    def citations(self) -> list[tuple[int, Authority, Citation]]:
        """Each is one more work, after those of the entities."""
        return unheld_citations(self.blocks) if self.reads("sourceOf") else []

    @cached_property
    def sparse_edges(self) -> CriteriaGraph:
        """Every edge of the criteria whose query constructs them."""
        names = [name for name, criterion in self.criteria.items() if not criterion.comparator]
        return self.comparison.edges_by_label(self.blocks.entity_block, names)

    @cached_property
    def block_traits(self) -> BlockTraits:
        known, entities, blocks = self.traits, self.entities, self.blocks
        kind = known.keys >> traits.HASH_BITS
        entity, number = known.of_documents.of(entities.document)
        described = np.flatnonzero(
            ~np.isin(kind, list(map(traits.KINDS.index, _OF_CREDITS)))[number]
        )
        citation, keys = citation_traits([pair[1:] for pair in self.citations])
        cited = len(entities) + citation, np.searchsorted(known.keys, keys)
        item, number = join_pairs(
            [(entity[described], number[described]), *self._of_credits(), cited]
        )
        if unread := [at for at, each in enumerate(traits.KINDS) if not self.reads(each.attribute)]:
            item, number = (column[~np.isin(kind[number], unread)] for column in (item, number))
        citing = blocks.authority_block[ints([row for row, _, _ in self.citations])]
        columns, trait = factorise(pack(np.append(blocks.entity_block, citing)[item], number))
        block, number = unpack(columns)
        is_word = ~self._is_name(block, known.keys[number])[trait]
        item, trait = item[is_word], trait[is_word]
        inside = totals(trait, item < len(entities), len(columns))
        return BlockTraits(
            item, trait, block, known.keys[number], coarse(known.counts[number] - inside)
        )

    def _is_name(self, block: Ints, key: Ints) -> Flags:
        """Whether each trait is a word of the names of its block."""
        row, word = self.authorities.column("names").numbers(traits.name_words)
        return among(key ^ block, distinct(word ^ self.blocks.authority_block[row]))

    def _of_credits(self) -> list[Pairs]:
        entities, keys, lists = self.entities, self.traits.keys, self.traits.of_credits
        starts = lists.bounds.take(entities.documents.bounds)
        entity, place = spread(starts.take(entities.document), starts.take(entities.document + 1))
        signer = np.repeat(entities.signatory, np.diff(lists.bounds)).take(place)
        others = signer != entities.signatory.take(entities.credit).take(entity)
        row, role = entities.roles.numbers(traits.role_traits)
        return [
            unpack(distinct(pack(entity, lists.numbers.take(place)).compress(others))),
            (row, np.searchsorted(keys, role)),
        ]

    @cached_property
    def item_work(self) -> Ints:
        work = self.structure.work
        return np.append(work, work.max(initial=-1) + 1 + np.arange(len(self.citations)))

    @cached_property
    def _count(self) -> int:
        return int(self.item_work.max(initial=-1)) + 1

    def by_work(self, of_entities: Flags) -> Flags:
        """Whether any entity of each work has the flag."""
        return np.bincount(self.structure.work[of_entities], minlength=self._count) > 0

    @cached_property
    def work_traits(self) -> WorkTraits:
        found = self.block_traits
        work, trait = unpack(distinct(pack(self.item_work[found.item], found.trait)))
        weights = KindWeights(
            np.array([kind.likeness for kind in traits.KINDS]),
            np.array([kind.clustering for kind in traits.KINDS]),
            coarse(self.traits.kinds),
        )
        return WorkTraits(
            work, trait, self._count, found.key >> traits.HASH_BITS, found.elsewhere, weights
        )

    def _years(self) -> Floats:
        """The first edition says when the person wrote it; later ones may be posthumous."""
        year = np.full(self._count, np.nan)
        if self.reads("years"):
            cited = [year_of(citation.date) for _, _, citation in self.citations]
            dates = Column.combine(
                date_of_role, self.entities.roles, *map(self.entities.column, ("date", "reissued"))
            )
            np.fmin.at(year, self.item_work, np.append(dates.array(year_of, float), cited))
        return year

    def _anchors(self) -> Ints:
        """A confirmed link comes before a source."""
        work, linked, (confirmed, refuted, _, _) = (
            self.structure.work,
            self.blocks.entity_authority,
            self.rulings,
        )
        is_source = self.entities.is_source & self.reads("sourceOf")
        is_source[identified(self.blocks)] = True
        is_source &= ~self.condemned
        is_source[refuted[linked[refuted[:, 0]] == refuted[:, 1], 0]] = False
        sources, anchor = np.flatnonzero(is_source)[::-1], np.full(self._count, NOBODY)
        anchor[self.item_work[len(work) :]] = [row for row, _, _ in self.citations]
        anchor[work[sources]] = linked[sources]
        anchor[work[confirmed[::-1, 0]]] = confirmed[::-1, 1]
        return anchor

    @cached_property
    def works(self) -> Works:
        blocks, structure, names, rulings = (
            self.blocks,
            self.structure,
            self.namesakes,
            self.rulings,
        )
        work, linked, anchor = structure.work, blocks.entity_authority, self._anchors()

        def keys(pairs: Ints) -> Ints:
            entity, authority = pairs[pairs[:, 1] != NOBODY].T
            return distinct(work[entity] * len(self.authorities) + authority)

        def between_works(pairs: Ints) -> Ints:
            ends = np.sort(work[pairs])
            return np.column_stack(unpack(distinct(pack(*ends[ends[:, 0] != ends[:, 1]].T))))

        name, block = (
            np.append(column, 0)[anchor]
            for column in (names.of_authorities, blocks.authority_block)
        )
        name[work[::-1]], block[work] = names.of_entities[::-1], blocks.entity_block
        one, other = np.concatenate([structure.co_signers, structure.co_signers[:, ::-1]]).T
        beside = np.column_stack([one, linked[other]])
        cited = ints([(entity, row) for row, _, entity in blocks.cited if self.reads("sourceOf")])
        first, second, level, _ = self.sparse_edges.table
        edges, is_soft = np.column_stack([first, second]), np.abs(level) != ALWAYS
        condemned = np.column_stack([np.flatnonzero(self.condemned), linked[self.condemned]])
        same = ints(list(self.identities.same)).reshape(-1, 2)
        in_own_right = ~self.entities.roles.array(_ROLES_FOR_HIRE.__contains__) | (
            not self.reads("role")
        )
        return Works(
            entity_work=work,
            entity_authority=linked,
            authority_name=names.of_authorities,
            is_target=self.is_target,
            same=np.concatenate([self.stated_merges, same]),
            distinct=np.concatenate(
                [rulings.distinct, linked[structure.co_signers], self.identities.distinct]
            ),
            contrast=Contrast(self.authorities),
            agreement=names.agreement,
            traits=self.work_traits,
            block=block,
            name=name,
            year=self._years(),
            for_hire=self.by_work(np.ones(len(work), np.bool_)) & ~self.by_work(in_own_right),
            anchor=anchor,
            cited=keys(cited.reshape(-1, 2)),
            barred=keys(np.concatenate([beside, rulings.refuted, condemned])),
            apart=between_works(np.concatenate([structure.co_signers, structure.never])),
            close=between_works(edges[is_soft & (level > 0)]),
            far=between_works(edges[is_soft & (level < 0)]),
        )
