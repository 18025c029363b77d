"""The traits of each document, and how common each trait is in the catalogue."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, repeat
from operator import attrgetter
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np

from sudoclink.arrays import (
    NO_INTS,
    NOBODY,
    Flags,
    Floats,
    Ints,
    Pairs,
    bounds_of,
    distinct,
    factorise,
    in_order,
    ints,
    join_pairs,
    look_up,
    number_words,
    pack,
    places,
    ranks,
    scramble,
    spread,
    take_lists,
    unpack,
)
from sudoclink.catalogue.corpus import Corpus, Documents
from sudoclink.catalogue.model import Authority
from sudoclink.columns import Column
from sudoclink.signals.habits import ORDINARY, Habits
from sudoclink.signals.texts import Meanings
from sudoclink.signals.traits import (
    DESCRIPTION,
    EVERY_NAME,
    HASH_BITS,
    KINDS,
    MAX_WORDS,
    TITLE_PHRASE,
    Keys,
    cited_names,
    name_parts,
    name_traits,
    role_traits,
    word_trait,
    word_traits,
)
from sudoclink.text.names import parse_name
from sudoclink.text.titles import is_generic, title_key
from sudoclink.text.values import Citation

MAX_CO_CONTRIBUTORS = 50
_LONGEST_GENERIC_TITLE = 3
_ROWS_AT_ONCE = 4096


class TraitLists(NamedTuple):
    """The traits of some rows, as numbers, end to end."""

    bounds: Ints
    numbers: Ints

    def of(self, rows: Ints) -> Pairs:
        """The position in `rows`, and the number, of each trait."""
        position, place = spread(self.bounds[rows], self.bounds[rows + 1])
        return position, self.numbers.take(place)

    def take(self, rows: Ints) -> "TraitLists":
        bounds, place = take_lists(self.bounds, rows)
        return TraitLists(bounds, self.numbers.take(place))


class _Part(NamedTuple):
    """Pairs of a row and a trait. Each trait is a place among the keys, which are far fewer."""

    row: Ints
    place: Ints
    keys: Ints

    @classmethod
    def of(cls, row: Ints, key: Ints) -> "_Part":
        keys, place = factorise(key)
        return cls(row, place, keys)

    @classmethod
    def of_column(cls, column: Column[Any], traits_of: Callable[[Any], Iterable[int]]) -> "_Part":
        column = column.compact()
        values = Column.of_distinct(column.values)
        return cls.of(*values.numbers(traits_of)).of_rows(column)

    def of_rows(self, column: Column[Any]) -> "_Part":
        """From the traits of a column's values, in order, those of its rows."""
        bounds = bounds_of(np.bincount(self.row, minlength=len(column.values)))
        return _Part(*TraitLists(bounds, self.place).of(column.codes), self.keys)

    def narrowed(self) -> "_Part":
        """In half the memory."""
        row, place = (column.astype(np.int32) for column in (self.row, self.place))
        return _Part(row, place, self.keys)  # type: ignore[arg-type]


class Titles(NamedTuple):
    """The keys and the traits of some titles, which are half the work of counting."""

    keys: Column[str]
    traits: list[_Part]

    @classmethod
    def of(cls, titles: Column[str]) -> "Titles":
        keys = titles.map(title_key)
        return cls(keys, _title_traits(keys))


@dataclass(frozen=True, slots=True)
class Traits:
    keys: Ints
    """Sorted. A trait's number is its place here."""
    counts: Floats
    """By number: how many documents of the catalogue have the trait."""
    kinds: Floats
    """By kind: how many documents of the catalogue have a trait of it."""
    of_documents: TraitLists
    """Everything that any entity of each document could show."""
    of_authorities: TraitLists
    """Those of the documents that each authority's notes cite, and the parts of its name."""
    of_credits: TraitLists
    """Those of the name of each credit that counts as a co-contributor."""
    credit_bounds: Ints
    """Where the credits of each document start."""
    meanings: Meanings | None = None
    habits: Habits = ORDINARY

    @classmethod
    def of(cls, corpus: Corpus, titles: Callable[[], Titles] | None = None) -> "Traits":
        """`titles` gives `Titles.of` the corpus's, and is called as late as can be."""
        documents, authorities = corpus.documents, corpus.authorities
        citing = np.flatnonzero(authorities.column("citations").array(bool)).tolist()
        citations = [
            (row, one, cited)
            for row in citing
            for one in [authorities[row]]
            for cited in one.citations
        ]
        citation, cited_keys = citation_traits([pair[1:] for pair in citations])
        own_names = authorities.column("names").numbers(
            lambda names: (EVERY_NAME, *name_parts(names[0])) if names else ()
        )
        citer = ints([row for row, _, _ in citations])[citation]
        row, key = join_pairs([(citer, cited_keys), own_names])
        order, row = in_order(row)
        of_names = _name_traits(documents)
        parts = [_Part.of(row, key[order]), of_names, *_document_traits(documents)]
        names = _names(corpus)
        found = titles() if titles else Titles.of(documents.column("title"))
        vars(documents)["title_keys"] = found.keys
        parts += found.traits
        keys = distinct(np.concatenate([part.keys for part in parts]))
        of_authorities = _lists(parts[:1], keys, len(authorities))
        of_credits = _lists([of_names], keys, len(documents.credits))
        parts[:2] = [of_names._replace(row=documents.credit_document[of_names.row])]
        lists = _lists(parts, keys, len(documents))
        has_kind = np.zeros((len(KINDS), len(documents)), np.bool_)
        for part in parts:
            has_kind[(part.keys >> HASH_BITS).astype(np.int8)[part.place], part.row] = True
        counts = np.bincount(lists.numbers, minlength=len(keys)) * 1.0
        names = places(keys, names)
        counts += np.bincount(names[names != NOBODY], minlength=len(keys))
        kinds = has_kind.sum(axis=1) * 1.0
        return cls(keys, counts, kinds, lists, of_authorities, of_credits, documents.bounds)

    def excerpt(self, documents: Ints, authorities: Ints) -> "Traits":
        """What a corpus of only these rows needs to know."""
        credit_bounds, credits = take_lists(self.credit_bounds, documents)
        taken = (
            self.of_documents.take(documents),
            self.of_authorities.take(authorities),
            self.of_credits.take(credits),
        )
        used, numbers = factorise(np.concatenate([lists.numbers for lists in taken]))
        parts = np.split(numbers, np.cumsum([len(lists.numbers) for lists in taken[:-1]]))
        own, cited, people = map(TraitLists, (lists.bounds for lists in taken), parts)
        return replace(
            self,
            keys=self.keys.take(used),
            counts=self.counts.take(used),
            of_documents=own,
            of_authorities=cited,
            of_credits=people,
            credit_bounds=credit_bounds,
            meanings=None,
        )

    def counted_in(self, *catalogues: "Traits") -> "Traits":
        """The same traits, as common as they are in other documents, none of which comes twice."""
        counts = sum(
            (look_up(each.keys, each.counts, self.keys) for each in catalogues), 0.0 * self.counts
        )
        kinds = np.sum([each.kinds for each in catalogues], axis=0)
        return replace(self, counts=counts, kinds=kinds, habits=catalogues[0].habits)


def _names(corpus: Corpus) -> Ints:
    """The keys of each distinct name: those of its parts, and `EVERY_NAME`."""
    unlinked = (
        parse_name(one.name) for one in corpus.documents.credits.values if not one.authority
    )
    known = (names[0] for names in corpus.authorities.column("names").values if names)
    parts = ints(list(set(map(name_parts, filter(None, chain(known, unlinked)))))).reshape(-1, 2)
    return np.append(parts, np.full(len(parts), EVERY_NAME))


def _lists(parts: Sequence[_Part], keys: Ints, size: int) -> TraitLists:
    """A strip of rows at a time, which the processor's cache can hold. Each part is in order."""
    numbers = [places(keys, part.keys) for part in parts]
    sizes, found = [NO_INTS], [NO_INTS]
    for start in range(0, size, _ROWS_AT_ONCE):
        stop = min(start + _ROWS_AT_ONCE, size)
        strips = (
            slice(*part.row.searchsorted(np.array((start, stop), part.row.dtype))) for part in parts
        )
        pairs = [
            pack(part.row[strip] - start, own[part.place[strip]])
            for part, own, strip in zip(parts, numbers, strips, strict=True)
        ]
        row, number = unpack(distinct(np.concatenate(pairs)))
        sizes.append(np.bincount(row, minlength=stop - start))
        found.append(number)
    return TraitLists(bounds_of(np.concatenate(sizes)), np.concatenate(found))


def coarse(counts: Floats) -> Floats:
    """Rounds to a power of two, so that a small change elsewhere leaves a block's findings be."""
    return np.where(counts > 0, 2 ** np.round(np.log2(np.maximum(counts, 1))), 0.0)


def telling_credits(documents: Documents) -> Flags:
    """Sampling by hash keeps the same people from each paper of a large collaboration."""
    document = documents.credit_document
    kept: Flags = np.diff(documents.bounds)[document] <= MAX_CO_CONTRIBUTORS
    crowded = np.flatnonzero(~kept)
    hashes = documents.credits.take(crowded).array(lambda one: crc32(one.name.encode()), float)
    kept[crowded] = ranks(document[crowded], -hashes) <= MAX_CO_CONTRIBUTORS
    return kept


def _of_each(traits_of: Callable[[str], Keys], values: Iterable[str]) -> Iterable[int]:
    return chain.from_iterable(map(traits_of, values))


def _name_traits(documents: Documents) -> _Part:
    """By credit."""
    telling = np.flatnonzero(telling_credits(documents))
    part = _Part.of_column(documents.credits.take(telling).map(attrgetter("name")), name_traits)
    return part._replace(row=telling.take(part.row))


def _self_descriptions(documents: Documents) -> _Part:
    """The posts and places in statements of responsibility. The names there count as credits."""
    statements = documents.column("responsibility")
    row, key = statements.numbers(word_traits)
    credit = np.flatnonzero(statements.array(bool)[documents.credit_document])
    signer, word = documents.credits.take(credit).map(attrgetter("name")).numbers(word_traits)
    is_name = np.isin(key ^ row, word ^ documents.credit_document[credit[signer]])
    return _Part.of(row[~is_name], key[~is_name])


def _document_traits(documents: Documents) -> Iterable[_Part]:
    yield _self_descriptions(documents)
    for field, traits_of in DESCRIPTION.items():
        yield _Part.of_column(documents.column(field), partial(_of_each, traits_of))
    roles = _Part.of_column(documents.credits.map(attrgetter("role_code")), role_traits)
    yield roles._replace(row=documents.credit_document.take(roles.row))


def _title_traits(keys: Column[str]) -> list[_Part]:
    """Each telling word, and each two that follow one another."""
    words = _telling_words(keys.values)
    return [words.of_rows(keys).narrowed(), _phrases(words).of_rows(keys).narrowed()]


def _telling_words(titles: Sequence[str]) -> _Part:
    place, words = number_words(" ".join(titles)) if titles else (NO_INTS, [])
    spaces = np.fromiter(map(str.count, titles, repeat(" ")), np.int64, len(titles))
    title = np.repeat(np.arange(len(titles)), spaces + 1)
    stems, stem = factorise(ints([0, *map(word_trait, words)]))
    place = stem[1:].take(place)
    title, place = title.compress(place > 0), place.compress(place > 0)
    telling, most = np.bincount(title, minlength=len(titles)), np.full(len(titles), MAX_WORDS)
    short = np.flatnonzero((telling > 0) & (telling <= _LONGEST_GENERIC_TITLE)).tolist()
    most[[at for at in short if is_generic(titles[at])]] = 0
    kept = np.arange(len(title)) < (bounds_of(telling)[:-1] + most).take(title)
    title, (used, place) = title.compress(kept), factorise(place.compress(kept))
    return _Part(title, place, stems.take(used))


def _phrases(words: _Part) -> _Part:
    title, place, stems = words
    is_pair = title[1:] == title[:-1]
    pairs, pair = factorise((place[:-1] * len(stems) + place[1:]).compress(is_pair))
    mixed = scramble(stems).view(np.int64).take(pairs // max(len(stems), 1))
    mixed ^= stems.take(pairs % max(len(stems), 1))
    phrases = ints(scramble(mixed) >> (64 - HASH_BITS)) | KINDS.index(TITLE_PHRASE) << HASH_BITS
    return _Part(title[1:].compress(is_pair), pair, phrases)


def citation_traits(citations: Sequence[tuple[Authority, Citation]]) -> Pairs:
    """A cited document speaks for its authority even when the catalogue does not hold it."""
    names = Column.of(
        tuple(cited_names(cited, frozenset(word for name in one.names for word in name.family)))
        for one, cited in citations
    )
    people = names.numbers(partial(_of_each, name_traits))
    titles = Titles.of(Column.of(cited.title for _, cited in citations)).traits
    return join_pairs([*((part.row, part.keys[part.place]) for part in titles), people])
