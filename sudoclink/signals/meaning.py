"""What a work is about, by a sentence model, against a person's other works and notes."""

import numpy as np

from sudoclink.arrays import Flags, Floats, batches, locate
from sudoclink.findings.wording import Message
from sudoclink.scoring.model import Curve, Measures
from sudoclink.scoring.overlap import Overlap
from sudoclink.scoring.pooling import summed_rows
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.phrasing import name_document
from sudoclink.signals.posthumous import Posthumous, after_death
from sudoclink.signals.signal import Case, Reason, Signal
from sudoclink.signals.texts import document_texts, note_text, unit, work_text

_UNRELATED = 0.3
_AKIN = 0.45
_LONG_AFTER = 30
_SCALE = (0, 0.05, 0.1, 0.2, 0.4)
_PAIRS_AT_ONCE = 20_000
_MOST_COMPARED = 200
_MOST_NEIGHBOURS = 1000
_CLOSE = Message(
    "In meaning it is close to the works of {whom}, such as {work}.",
    "Par son sens, il est proche des travaux de {whom}, tels que {work}.",
)
_FAR = Message(
    "In meaning it is far from this person’s works, of which the nearest is {work}.",
    "Par son sens, il est loin des travaux de cette personne, dont le plus proche est {work}.",
)


def _of_works(dossier: Dossier) -> Floats:
    """A unit vector for each work, or an empty one."""
    assert dossier.traits.meanings is not None
    texts = [
        *document_texts(dossier.blocks),
        *(work_text(cited.title) for _, _, cited in dossier.citations),
    ]
    vectors = dossier.traits.meanings.of_texts(texts)
    return unit(summed_rows(dossier.item_work, vectors, dossier.works.count)).astype(np.float32)


def _of_notes(dossier: Dossier) -> Floats:
    assert dossier.traits.meanings is not None
    return dossier.traits.meanings.of_texts(list(map(note_text, dossier.authorities)))


def _products(pairs: Overlap, vectors: Floats, counted: Flags) -> tuple[Floats, Floats]:
    """The group's sum times that of the person's other counted works, and the latter squared."""
    profiles, groups = pairs.profiles, pairs.groups
    weight, own = profiles.weight * counted, summed_rows(groups.group, vectors, groups.size)
    whole = summed_rows(profiles.person, vectors, pairs.works.authorities, weight)
    inside = summed_rows(groups.group, vectors, groups.size, weight)
    product, square = np.zeros((2, len(pairs)))
    for part in batches(np.ones(len(pairs), np.int64), _PAIRS_AT_ONCE):
        group = pairs.group[part]
        rest = whole[pairs.person[part]] - inside[group] * pairs.at_home[part, None]
        product[part], square[part] = (
            np.einsum("ij,ij->i", own[group], rest),
            np.einsum("ij,ij->i", rest, rest),
        )
    return product, square


def _nearest(pairs: Overlap, vectors: Floats, counted: Flags) -> Floats:
    """The group's cosine with the nearest of the person's other counted works; NaN for none."""
    profiles, groups = pairs.profiles, pairs.groups
    own = unit(summed_rows(groups.group, vectors, groups.size))
    held = np.flatnonzero(counted & (profiles.person >= 0) & (profiles.belief > 0.5))
    held = held[np.argsort(profiles.person[held], kind="stable")]
    asked = np.flatnonzero(np.asarray(own.any(axis=1))[pairs.group])
    asked = asked[np.argsort(pairs.person[asked], kind="stable")]
    people = np.intersect1d(profiles.person[held], pairs.person[asked])
    ranges = *locate(people, profiles.person[held]), *locate(people, pairs.person[asked])
    nearest = np.full(len(pairs), -np.inf)
    for first, last, start, end in zip(*(bounds.tolist() for bounds in ranges), strict=True):
        works, some = held[first:last][:_MOST_NEIGHBOURS], asked[start:end]
        cosines = own[pairs.group[some]] @ vectors[works].T
        cosines[pairs.group[some, None] == groups.group[works]] = -np.inf
        nearest[some] = cosines.max(axis=1)
    return np.where(np.isfinite(nearest), nearest, np.nan)


class Meaning(Signal):
    name = "meaning"
    reads = ("titleKey",)
    curves = {
        "meaning.close": Curve.line(_SCALE, 3),
        "meaning.far": Curve.line(_SCALE, -3),
        "meaning.below-usual": Curve.line(_SCALE, -3),
    }

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        vectors = dossier.kept(_of_works, lambda: _of_works(dossier))
        has_text: Flags = np.asarray(vectors.any(axis=1))
        own, others = pairs.sums(has_text)
        product, square = _products(pairs, vectors, has_text)
        trust: Floats = np.minimum(others, 1) * (own > 0)
        mean = product / np.maximum(own * others, 1e-9)
        # How alike the person's other works are to each other; one alone is taken to be usual.
        alone = pairs.sums(has_text * pairs.profiles.weight).rest
        usual = (square - alone + 2 * _UNRELATED) / (others**2 - alone + 2)
        centred = product / np.maximum(own * np.sqrt(square), 1e-9)
        return {
            "meaning.close": trust * np.maximum(centred - _UNRELATED, 0),
            "meaning.far": trust * np.maximum(_UNRELATED - centred, 0),
            "meaning.below-usual": trust * np.maximum(usual - mean, 0),
        }

    def describe(self, case: Case, weight: float) -> Reason | None:
        dossier, works = case.dossier, case.dossier.works
        vectors = dossier.kept(_of_works, lambda: _of_works(dossier))
        theirs = np.flatnonzero(
            (works.entity_authority == case.record) & (works.entity_work != case.work)
        )
        if not len(theirs := theirs[:_MOST_COMPARED]):
            return None
        nearest = theirs[np.argmax(vectors[works.entity_work[theirs]] @ vectors[case.work])]
        return Reason(
            (_CLOSE if weight > 0 else _FAR)(
                work=name_document(dossier.entities.document_of(nearest)), whom=case.whom
            )
        )


_NOTE_CLOSE = Message(
    "In meaning it is close to what the record says of {whom}: “{note}”.",
    "Par son sens, il est proche de ce que la notice dit de {whom} : « {note} ».",
)
_NOTE_FAR = Message(
    "In meaning it is far from what the record says of this person: “{note}”.",
    "Par son sens, il est loin de ce que la notice dit de cette personne : « {note} ».",
)


class RecordMeaning(Signal):
    """Against the record itself: its sources, its qualifiers and its notes."""

    name = "record-meaning"
    quotes_record = True
    reads = ("titleKey",)
    is_direct = True
    curves = {
        "meaning.like-source": Curve.line(_SCALE, 2),
        "meaning.unlike-source": Curve.line(_SCALE, -2),
        "meaning.like-note": Curve((0, 0.1, 0.3), (0, 0.7, 2.5), "fixed"),
    }

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        vectors = dossier.kept(_of_works, lambda: _of_works(dossier))
        notes = dossier.kept(_of_notes, lambda: _of_notes(dossier))
        has_text: Flags = np.asarray(vectors.any(axis=1))
        is_source = (dossier.works.anchor >= 0) & has_text
        own, measures = pairs.sums(has_text).own, {}
        if is_source.any():
            is_asked = (
                (own > 0) & (pairs.sums(is_source).own == 0) & (pairs.sums(is_source).rest > 0.5)
            )
            product, square = _products(pairs, vectors, is_source)
            cosine = product / np.maximum(own * np.sqrt(square), 1e-9)
            measures["meaning.like-source"] = is_asked * np.maximum(cosine - _UNRELATED / 2, 0)
            measures["meaning.unlike-source"] = is_asked * np.maximum(_UNRELATED - cosine, 0)
        if len(noted := np.flatnonzero(np.asarray(notes.any(axis=1))[pairs.person])):
            sums = summed_rows(pairs.groups.group, vectors, pairs.groups.size)[pairs.group[noted]]
            cosine = np.einsum("ij,ij->i", sums, notes[pairs.person[noted]]) / np.maximum(
                own[noted], 1
            )
            measures["meaning.like-note"] = np.bincount(
                noted, np.maximum(cosine - _UNRELATED, 0), len(pairs)
            )
        return measures

    def describe(self, case: Case, weight: float) -> Reason | None:
        person = case.candidate
        said = (*person.qualifiers, *person.biography) if weight > 0 else ()
        note = next(iter((*said, *(cited.title for cited in person.citations))), None)
        return (
            None
            if note is None
            else Reason(
                (_NOTE_CLOSE if weight > 0 else _NOTE_FAR)(note=note, whom=case.whom), (note,)
            )
        )


class PosthumousMeaning(Posthumous):
    """A reprint or a translation is about what the person wrote about in life."""

    reads = ("years", "titleKey")
    curves = {"posthumous.foreign": Curve.line((0, 0.1, 0.3, 0.6, 1), -1.5)}

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        late, in_life = after_death(dossier, pairs)
        if not late.any():
            return {}
        vectors = dossier.kept(_of_works, lambda: _of_works(dossier))
        nearest = _nearest(pairs, vectors, in_life & vectors.any(axis=1))
        foreign = np.nan_to_num(np.clip(1 - nearest / _AKIN, 0, 1))
        return {"posthumous.foreign": foreign * np.minimum(np.log1p(late) / np.log(_LONG_AFTER), 1)}
