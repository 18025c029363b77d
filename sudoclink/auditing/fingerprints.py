"""A digest of everything that the findings of a block depend on, and of little else."""

from collections import defaultdict
from collections.abc import Iterable
from hashlib import blake2b
from itertools import chain, pairwise
from typing import Any

import numpy as np
from msgspec import msgpack

from sudoclink.arrays import Hashes, Ints, owners, scramble
from sudoclink.blocking.blocks import BlockList
from sudoclink.catalogue.columns import identity
from sudoclink.columns import Column
from sudoclink.findings.decided import Decided
from sudoclink.signals.common_name import name_shares
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.rarity import Traits, coarse
from sudoclink.verdict.settings import Settings
from sudoclink.version import __version__


def _digest(value: object, size: int = 16) -> bytes:
    return blake2b(msgpack.encode(value), digest_size=size).digest()


def _hashes(column: Column[Any]) -> Hashes:
    used = column.compact()
    return np.frombuffer(b"".join([_digest(value, 8) for value in used.values]), "<u8")[used.codes]


def _mixed(columns: Iterable[Hashes]) -> Hashes:
    mixed, *others = columns
    for column in others:
        mixed = scramble(mixed.view(np.int64)) ^ column
    return scramble(mixed.view(np.int64))


def _summed(group: Ints, hashes: Hashes, size: int) -> Hashes:
    sums = np.zeros(size, np.uint64)
    np.add.at(sums, group, hashes)
    return sums


def _decisions(decided: Decided) -> dict[str, tuple[tuple[str, ...], ...]]:
    """By the document or the authority that each is about."""
    stated = chain(
        ((*link, "confirmed") for link in decided.confirmed),
        ((*link, "refuted", decided.moved.get(link, "")) for link in decided.refuted),
    )
    found = defaultdict(list)
    for decision in sorted(stated):
        found[identity(decision[0])].append(decision)
    return {iri: tuple(decisions) for iri, decisions in found.items()}


def fingerprints(blocks: BlockList, traits: Traits, settings: Settings) -> list[bytes]:
    documents, authorities, decisions = (
        blocks.corpus.documents,
        blocks.authorities,
        _decisions(settings.decided),
    )

    def of_records(columns: Iterable[Column[Any]], iris: Column[str]) -> Hashes:
        decided = [iris.map(lambda iri: decisions.get(identity(iri)))] if decisions else []
        # A record that nobody decided about keeps its hash when the first decision is made.
        about = [_hashes(column) * column.array(bool) for column in decided]
        return _mixed(map(_hashes, columns)) + sum(about, np.zeros(len(iris), np.uint64))

    credits = _hashes(documents.credits)
    described = of_records(documents.descriptions.columns.values(), documents.column("iri"))
    described += _summed(owners(documents.bounds), credits, len(documents))
    entities = _mixed(
        [described[documents.credit_document[blocks.credits]], credits[blocks.credits]]
    )
    people = (
        of_records(authorities.columns.values(), authorities.column("iri")) + blocks.is_separated
    )
    outside, kinds = np.zeros(len(blocks), np.uint64), []
    if settings.method == "statistical":
        dossier = Dossier(blocks, traits, settings.criteria, settings.decided)
        people += _mixed(name_shares(dossier).view(np.uint64))
        found = dossier.block_traits
        counted = _mixed([found.key.view(np.uint64), found.elsewhere.astype(np.uint64)])
        outside, kinds = _summed(found.block, counted, len(blocks)), coarse(traits.kinds).tolist()
    method = _digest(
        (
            (
                __version__,
                settings.method,
                settings.semantics,
                settings.algorithm,
                settings.everything,
            ),
            (
                settings.criteria.fingerprint,
                settings.model.to_json(),
                kinds,
                bool(kinds) and traits.habits,
                traits.meanings and traits.meanings.bias.tobytes(),
                bool(blocks.is_examined.all()),
            ),
        )
    )
    ranges = zip(
        pairwise(blocks.credit_bounds.tolist()),
        pairwise(blocks.authority_bounds.tolist()),
        strict=True,
    )
    return [
        _digest((method, entities[slice(*own)].tobytes(), people[slice(*held)].tobytes(), rest))
        for (own, held), rest in zip(ranges, outside.tolist(), strict=True)
    ]
