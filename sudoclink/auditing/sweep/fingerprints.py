"""A digest of everything that the findings of a block depend on, and of little else."""

from collections import defaultdict
from collections.abc import Sequence
from hashlib import blake2b
from itertools import chain, pairwise

import numpy as np
from msgspec import msgpack

from sudoclink.arrays import ints
from sudoclink.auditing.sweep.parcels import Parcel
from sudoclink.catalogue.columns import identity
from sudoclink.findings.decided import Decided
from sudoclink.verdict.block import Block
from sudoclink.verdict.rarity import BlockTraits, Rarity
from sudoclink.verdict.settings import Settings
from sudoclink.version import __version__


def _method(settings: Settings) -> bytes:
    customised = [name for name, criterion in settings.criteria.items() if criterion.is_customised]
    facts = (
        (__version__, settings.method, settings.semantics, settings.algorithm, settings.everything),
        (settings.criteria.fingerprint, customised, settings.model.to_json()),
    )
    return blake2b(msgpack.encode(facts)).digest()


def _decisions(decided: Decided) -> dict[str, list[tuple[str, ...]]]:
    """By the document or the authority that each is about."""
    stated = chain(
        ((*link, "confirmed") for link in decided.confirmed),
        ((*link, "refuted", decided.moved.get(link, "")) for link in decided.refuted),
    )
    found = defaultdict(list)
    for decision in sorted(stated):
        found[identity(decision[0])].append(decision)
    return found


def _surroundings(blocks: Sequence[Block], rarity: Rarity) -> list[bytes]:
    """How common each trait of each block is outside it."""
    entities = [entity for block in blocks for entity in block.entities]
    cited = [
        (number, (authority, citation))
        for number, block in enumerate(blocks)
        for authority in block.authorities
        for citation in authority.citations
    ]
    homes = np.repeat(np.arange(len(blocks)), [len(block.entities) for block in blocks])
    homes = np.append(homes, ints([number for number, _ in cited]))
    traits = BlockTraits(entities, [pair for _, pair in cited], homes, rarity)
    kinds, counts = (a.astype("<f4") for a in (traits.kind_documents, traits.elsewhere))
    bounds = np.searchsorted(traits.block, np.arange(len(blocks) + 1)).tolist()
    return [kinds.tobytes() + counts[start:end].tobytes() for start, end in pairwise(bounds)]


def fingerprints(
    parcel: Parcel, blocks: Sequence[Block], rarity: Rarity, settings: Settings
) -> list[bytes]:
    method, decisions = _method(settings), _decisions(settings.decided)
    is_weighed = settings.method == "statistical"
    outside = _surroundings(blocks, rarity) if is_weighed else [b""] * len(blocks)
    digests = []
    for block, outline, counts in zip(blocks, parcel.outlines, outside, strict=True):
        people = [authority.iri for authority in block.authorities]
        resources = chain(people, (entity.document.iri for entity in block.entities))
        decided = [decisions.get(identity(iri), ()) for iri in resources] if decisions else []
        separated = [iri for iri in people if iri in parcel.separated]
        facts = (method, block, counts, list(filter(None, decided)), separated, outline.is_examined)
        digests.append(blake2b(msgpack.encode(facts), digest_size=16).digest())
    return digests
