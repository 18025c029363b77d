"""A batch of blocks as flat arrays: works, their traits, and the authorities that claim them.

Editions of one work make one row, so they count once and are judged together. A source note that
cites a document outside the authority's links adds a row of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from sudoclink.arrays import Flags, Floats, Ints
from sudoclink.catalogue.model import Authority, ContextualEntity
from sudoclink.verdict.lone import LoneTraits
from sudoclink.verdict.namesakes import Agreement
from sudoclink.verdict.structure import Structure

NOBODY = -1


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
    """Works by the traits that several have. No trait is shared between two blocks."""
    vectors: csr_array
    """The same entries of the works' unit vectors."""
    kinds: Floats
    """Works by kinds: how many traits it has, shared or not."""
    lone: LoneTraits
    trait_key: Ints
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
    def squares(self) -> Floats:
        """Aligned with `traits`."""
        return np.asarray(self.vectors.data**2)

    @cached_property
    def tallies(self) -> Floats:
        """Works by the columns that `overlap.Sides` names."""
        dated = ~np.isnan(self.year)
        year = np.where(dated, self.year - 2000, 0)
        moments = [dated, year, year**2, dated & self.in_person, np.ones(len(year))]
        return np.column_stack([self.kinds > 0, self.kinds, self.lone.kinds, *moments])

    @property
    def work_count(self) -> int:
        return len(self.year)

    def key(self, work: Ints, authority: Ints) -> Ints:
        return work * len(self.authorities) + authority
