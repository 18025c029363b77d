"""What is settled before any weighing: which links are one person's, and which cannot be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from sudoclink.arrays import (
    Flags,
    Ints,
    Levels,
    Pairs,
    components,
    distinct,
    equal_pairs,
    factorise,
    group_sizes,
    ints,
    join_pairs,
    members,
    pack,
    renumber,
)
from sudoclink.blocking.blocks import BlockList
from sudoclink.catalogue.entities import Entities, Names, unlinked_names
from sudoclink.checks.identities import are_two_people
from sudoclink.columns import Column
from sudoclink.criteria import Comparison
from sudoclink.partition import ALWAYS, NEVER, CriteriaGraph
from sudoclink.record_matching.screening import duplicate_groups, title_starts
from sudoclink.text.folding import words
from sudoclink.text.names import any_compatible
from sudoclink.text.responsibility import credits_in, leaves_some_out
from sudoclink.text.titles import is_generic

SOURCE = "source"


@dataclass(frozen=True, slots=True)
class Structure:
    """Arrays by entity, and rows of two entities."""

    signature: Ints
    """The label of one person's roles on one document."""
    work: Ints
    """The label of those that must be one person, such as editions of one work."""
    co_signers: Ints
    """Rows of two namesakes on one document, who are two people."""
    binding: CriteriaGraph
    """The `never` edges but those of names, and enough `always` edges to connect as all do."""
    is_shared: Flags
    """Its work is signed by several namesakes, so a title in common shows nothing."""
    torn: tuple[Ints, ...]
    """Sets of entities in which `always` edges join the ends of a `never` edge."""
    doubled: Ints
    """Rows of two namesakes on a document that names only one, so that they may be one person."""

    @property
    def never(self) -> Ints:
        first, second, level, _ = self.binding.table
        return ints(np.column_stack([first, second])[level == NEVER])

    def holds(self, first: Ints, second: Ints, level: Levels) -> Flags:
        """Which edges stand. Namesakes who share a work are two people for that very reason."""
        parted = (
            self.is_shared[first] & self.is_shared[second] & (self.work[first] != self.work[second])
        )
        one_person = self.signature[first] == self.signature[second]
        stands: Flags = ~(parted & (level == ALWAYS)) & ~(one_person & (level < 0))
        return stands


def find_structure(blocks: BlockList, comparison: Comparison, with_duplicates: bool) -> Structure:
    entities = blocks.entities
    holder = entities.signatory[entities.credit]
    _, document = factorise(pack(blocks.entity_block, entities.column("iri").codes))
    _, signature = factorise(pack(document, holder))
    one, other = equal_pairs(document)
    is_role = signature[one] == signature[other]
    binding = comparison.hard_edges_by_label(blocks.entity_block)
    joins = [(one[is_role], other[is_role])]
    joins += (
        (ints(edges.first[edges.level == ALWAYS]), ints(edges.second[edges.level == ALWAYS]))
        for edges in binding.criteria
        # Two sources of one authority are two works; each is anchored to it on its own.
        if edges.name != SOURCE
    )
    if with_duplicates:
        joins.append(_duplicates(blocks))
    first, second, level, _ = binding.table
    work = components(len(entities), *join_pairs(joins))
    broken = (
        (level == NEVER) & (work[first] == work[second]) & (signature[first] != signature[second])
    )
    impossible = np.isin(work, work[first[broken]])
    holders = np.bincount(distinct(pack(work, holder)) >> 32)
    doubtful = np.flatnonzero(impossible | (holders[work] > 1))
    part, is_shared, torn = np.zeros(len(work), np.int64), np.zeros(len(work), np.bool_), []
    for positions in members(renumber(work[doubtful])):
        rows = doubtful[positions]
        is_torn = impossible[rows[0]] or _has_strangers(entities.names.take(rows).compact().values)
        torn += [rows] if is_torn else []
        is_shared[rows] = _is_signed_twice(entities, rows, holder[rows])
        if is_torn or is_shared[rows[0]]:
            part[rows] = 1 + (signature if impossible[rows[0]] else holder)[rows]
    co_signers = np.column_stack([one[~is_role], other[~is_role]])
    once = _are_named_once(blocks, co_signers)
    works = renumber(pack(work, part))
    return Structure(
        signature, works, co_signers[~once], binding, is_shared, tuple(torn), co_signers[once]
    )


def _are_named_once(blocks: BlockList, pairs: Ints) -> Flags:
    """Two records of one birth or identifier, in one role, whose name the statement has once."""
    entities, linked = blocks.entities, blocks.entity_authority
    stated = entities.column("responsibility").take(pairs[:, 0])
    once: Flags = stated.array(bool) & (linked[pairs] >= 0).all(axis=1)
    for at in np.flatnonzero(once).tolist():
        one, other = map(blocks.authorities.row, linked[pairs[at]].tolist())
        named = credits_in(stated[at])
        is_born_alike = one.birth is not None and one.birth == other.birth
        once[at] = (
            bool(one.names)
            and (is_born_alike or not set(one.identifiers).isdisjoint(other.identifiers))
            and len(set(entities.roles.take(pairs[at]))) == 1
            and sum(any_compatible([credit.name], one.names + other.names) for credit in named) == 1
            and words(stated[at]).count(one.names[0].family[-1]) == 1
            and not leaves_some_out(stated[at])
            and not are_two_people(one, other)
        )
    return once


def _has_strangers(names: Sequence[Names]) -> bool:
    return not all(any_compatible(*pair) for pair in combinations(names, 2))


def _is_signed_twice(entities: Entities, rows: Ints, holders: Ints) -> bool:
    """Whether one holder's documents also credit another holder, or a namesake of theirs."""
    position, credit = entities.co_credits(rows)
    if np.isin(entities.signatory[credit], holders).any():
        return True
    names = dict(zip(holders.tolist(), entities.names.take(rows), strict=True))
    company: dict[int, set[str]] = {holder: set() for holder in names}
    for holder, person in zip(
        holders[position].tolist(), entities.documents.credits.take(credit), strict=True
    ):
        company[holder].add(person.name)
    return any(
        any_compatible(unlinked_names(written), names[other])
        for one, other in permutations(names, 2)
        for written in company[one]
    )


def _duplicates(blocks: BlockList) -> Pairs:
    """Namesakes on two records of one document. Only records that begin alike are looked at."""
    entities, block = blocks.entities, blocks.entity_block
    documents = entities.documents
    starts = Column.of(title_starts(list(documents.column("title")), documents.title_keys))
    is_suspect = group_sizes(pack(block, starts.codes[entities.document])) > 1
    identifiers: dict[str, int] = {}
    row, identifier = entities.column("identifiers").numbers(
        lambda cell: [identifiers.setdefault(value, len(identifiers)) for value in cell]
    )
    is_suspect[row[group_sizes(pack(block[row], identifier)) > 1]] = True
    suspects = np.flatnonzero(is_suspect)
    pairs = [
        pair
        for positions in members(renumber(block[suspects]))
        for pair in _duplicates_among(entities, suspects[positions].tolist())
    ]
    first, second = ints(pairs).reshape(-1, 2).T
    return first, second


def _duplicates_among(entities: Entities, rows: list[int]) -> Iterator[tuple[int, int]]:
    for positions in duplicate_groups(list(map(entities.document_of, rows))):
        group = [rows[position] for position in positions]
        if not is_generic(entities.document_of(group[0]).title):
            named = {entities.names[row]: row for row in group}
            yield from ((row, named[entities.names[row]]) for row in group)
            for (one, first), (other, second) in combinations(named.items(), 2):
                if any_compatible(one, other):
                    yield first, second
