"""A first edition after a person's death, told from a reprint or a collection."""

from functools import cached_property

import numpy as np

from sudoclink.arrays import Flags, Floats, Ints, greatest
from sudoclink.findings.wording import Message
from sudoclink.scoring.model import Curve, Measures
from sudoclink.scoring.overlap import Overlap
from sudoclink.signals.chronology import Chronology, Lives
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.phrasing import end_of_life
from sudoclink.signals.signal import Case, Reason, Signal
from sudoclink.text.editions import suggests_later_edition, written_after
from sudoclink.text.folding import words

_PLAINLY_ALIKE = 0.1
_EDITING_ROLES = frozenset({"edt", "trl", "ann", "cmm", "com", "aui", "wac", "pbd"})
_YEARS = (0, 2, 10, 30, 80, 200)
_LATE = Message("{dated}, and this person {end}.", "{dated}, et cette personne {end}.")
_COLLECTED = Message(
    "{dated} and this person {end}, but it looks like a later edition or a collection.",
    "{dated} et cette personne {end}, mais il a l’air d’une réédition ou d’un recueil.",
)
_LATER_SUBJECT = Message(
    "It is about “{subject}”, and this person {end}.",
    "Il traite de « {subject} », et cette personne {end}.",
)


class _Editions:
    """Arrays by work. Only the blocks of people whose life has an end are read."""

    def __init__(self, dossier: Dossier) -> None:
        self._dossier, blocks = dossier, dossier.blocks
        self._end = greatest(
            blocks.authority_block,
            -np.nan_to_num(Lives.of(dossier).end, nan=np.inf),
            len(blocks),
            -np.inf,
        )

    @cached_property
    def is_edited(self) -> Flags:
        """It names an editor, a collection or the person, as later editions do."""
        dossier, entities = self._dossier, self._dossier.entities
        year = dossier.works.year[dossier.works.entity_work]
        late: Ints = np.flatnonzero(year > -self._end[dossier.blocks.entity_block])
        flags = np.zeros(len(entities), np.bool_)
        for row in late.tolist():
            entity = entities[row]
            document, surnames = entity.document, {name.family[-1] for name in entity.names}
            flags[row] = (
                suggests_later_edition(document.title, document.responsibility)
                or any(other.role_code in _EDITING_ROLES for other in entity.co_contributions())
                or any(not surnames.isdisjoint(words(subject)[:2]) for subject in document.subjects)
            )
        return dossier.by_work(flags)

    @cached_property
    def not_before(self) -> Floats:
        """The year that its subjects imply, or 0."""
        dossier = self._dossier
        rows = np.flatnonzero(
            np.isfinite(self._end)[dossier.blocks.entity_block] & dossier.reads("subject")
        )
        implied = (
            dossier.entities.column("subjects")
            .take(rows)
            .array(lambda s: written_after(s) or 0, float)
        )
        return greatest(dossier.works.entity_work[rows], implied, dossier.works.count)


def after_death(dossier: Dossier, pairs: Overlap) -> tuple[Floats, Flags]:
    """By pair, how many years late it is. By work, whether it came out in its person's life."""
    dates, end = Chronology.of(dossier, pairs), Lives.of(dossier).end
    late = np.nan_to_num(np.maximum(dates.when - dates.end - 1, 0)) * dates.is_dated
    return late, dossier.works.year <= np.append(end, np.nan)[pairs.profiles.person] + 1


class Posthumous(Signal):
    """A reprint resembles what the person published, and mostly says what it is."""

    name = "posthumous"
    quotes_record = True
    reads: tuple[str, ...] = ("years",)
    is_direct = True
    curves = {
        "posthumous.years": Curve(_YEARS, (0, 0, -0.3, -0.5, -0.5, -0.5), "down"),
        "posthumous.unedited": Curve(_YEARS, (0, -0.1, -0.5, -0.8, -1, -1), "down"),
        "posthumous.stranger": Curve(_YEARS, (0, -0.2, -1, -2, -3.5, -5), "down"),
        "posthumous.much-reprinted": Curve.line((0, 0.7, 1.5, 3), 0.3),
        # No labelled catalogue spans enough centuries to fit these two.
        "posthumous.collected": Curve((0, 30, 100), (0, 0, 1.5), "fixed"),
        "posthumous.another-age": Curve((0, 50, 100, 200), (0, 0, -1.5, -3), "fixed"),
    }

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        late, in_life = after_death(dossier, pairs)
        if not late.any():
            return {}
        editions = dossier.kept(_Editions, lambda: _Editions(dossier))
        unedited = 1 - pairs.sums(editions.is_edited).own / np.maximum(pairs.size, 1)
        known = np.minimum(pairs.sums(in_life).rest, 1)
        unlike = np.maximum(1 - pairs.cosine_among(in_life, late > 0) / _PLAINLY_ALIKE, 0)
        # A person of whom the catalogue holds only later editions is judged by those.
        stranger = (
            known * unlike
            + (1 - known)
            * np.maximum(1 - pairs.cosine / _PLAINLY_ALIKE, 0)
            * np.minimum(pairs.rest_size, 1)
            / 2
        )
        reprints = pairs.sums(editions.is_edited).rest
        return {
            "posthumous.another-age": late * known * unlike**2 * unedited * (reprints <= 0.5),
            # A late collection is not expected to resemble anything.
            "posthumous.collected": late * known * unlike * (1 - unedited),
            "posthumous.much-reprinted": np.minimum(late / 30, 1) * np.log1p(reprints),
            "posthumous.years": late,
            "posthumous.unedited": late * unedited,
            "posthumous.stranger": late * stranger**2 * (0.1 + 0.9 * unedited),
        }

    def describe(self, case: Case, weight: float) -> Reason | None:
        if case.date is None:
            return None
        message = _COLLECTED if weight > 0 else _LATE
        return Reason(message(dated=case.dates_from, end=end_of_life(case.candidate)))


class LaterSubject(Signal):
    """Nobody writes of what came after them. This dates a record that has no date."""

    name = "subject-date"
    quotes_record = True
    reads = ("subject",)
    is_direct = True
    curves = {"subject-date.after-death": Curve((0, 5, 30, 100), (0, -1, -2.5, -3), "down")}

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        end = Lives.of(dossier).end
        if np.isnan(end).all():
            return {}
        implied = dossier.kept(_Editions, lambda: _Editions(dossier)).not_before
        mean = pairs.sums(implied).own / np.maximum(pairs.sums(implied > 0).own, 1)
        return {
            "subject-date.after-death": np.nan_to_num(np.maximum(mean - end[pairs.person], 0))
            * (mean > 0)
        }

    def describe(self, case: Case, weight: float) -> Reason | None:
        end = Lives.of(case.dossier).end[case.person]
        late = [s for s in case.seen.document.subjects if (written_after([s]) or end) > end]
        if not late or weight > 0:
            return None
        return Reason(
            _LATER_SUBJECT(subject=late[0], end=end_of_life(case.candidate)),
            (late[0],),
        )
