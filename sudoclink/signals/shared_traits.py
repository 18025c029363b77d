"""What a work shares with a person's other works, one kind of trait at a time."""

from sudoclink.findings.wording import Message
from sudoclink.scoring.model import Curve, Measures
from sudoclink.scoring.overlap import Overlap
from sudoclink.signals import traits
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.quoting import in_words, sources_of
from sudoclink.signals.signal import Case, Reason, Signal
from sudoclink.signals.traits import KINDS, Kind
from sudoclink.terms import Text

_MOST_VALUES = 4
_MOST_UNSHARED = 3
_SHARES = Message(
    "It shares {noun} with {works}: {values}.", "Il a des {noun} en commun avec {works} : {values}."
)
_SHARES_INDIRECTLY = Message(
    "It, or another edition, shares {noun} with works that seem to be by {whom}.",
    "Il a, lui ou une autre édition, des {noun} en commun avec des travaux attribuables à {whom}.",
)
_SHARES_FEW = Message(
    "Few of its {noun} recur in {works}. Those that do include {values}.",
    "Ses {noun} reviennent peu dans {works}. On y retrouve {values}.",
)
_SHARES_NONE = Message(
    "Its {noun} are not found in {works}: {values}.",
    "Ses {noun} ne se retrouvent pas dans {works} : {values}.",
)
_LACKS = Message(
    "It has none of the {noun} that are usual in {works}.",
    "On n’y retrouve pas les {noun} qui reviennent dans {works}.",
)


class SharedTraits(Signal):
    """A trait is worth more when it is frequent with the person and rare elsewhere."""

    def __init__(self, noun: Text, *kinds: Kind, is_telling: bool = True) -> None:
        """A trait that is not `is_telling` is shared by half a catalogue, and supports no link."""
        self.name, self.reads, self.noun = kinds[0].label, (kinds[0].attribute,), noun
        self.kinds, self.is_telling = [KINDS.index(kind) for kind in kinds], is_telling
        self.kind = kinds[0]
        strength = 1.0 if is_telling else 0.3
        self.curves = {
            f"{kind.label}.{measure}": Curve.line(knots, slope * strength)
            for kind in kinds
            for measure, knots, slope in (
                ("shared", (0, 1, 3, 8, 20, 60), 0.05),
                ("rarest", (0, 2, 4, 8), 0.15),
                ("exclusive", (0, 0.05, 0.25, 1), 0.5),
                ("unlike", (0, 0.3, 1, 3), -0.3),
                ("novel", (0, 0.5, 1), -0.2),
            )
        }
        if is_telling:
            self.curves[f"{self.name}.unusual"] = Curve.line((0, 5), -1, "fixed")

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        measures = {
            f"{KINDS[kind].label}.{name}": values
            for kind in self.kinds
            if dossier.traits.kinds[kind]
            for name, values in pairs.kinds[kind]._asdict().items()
        }
        if self.is_telling and (constancy := dossier.traits.habits.constancy[self.kinds[0]]):
            measures[f"{self.name}.unusual"] = constancy * pairs.kinds[self.kinds[0]].novel
        return measures

    def values(self, shared: dict[int, float], sources: dict[int, str]) -> tuple[str, ...]:
        """The catalogue's own words for the rarest of the traits that are shared."""
        ranked = sorted((round(-shared[key], 9), sources[key]) for key in sources if key in shared)
        return self._finest([text for _, text in ranked])[:_MOST_VALUES]

    def _finest(self, values: list[str]) -> tuple[str, ...]:
        """A class says nothing beside one of its own parts, nor a small word beside others."""
        if self.kind == traits.TITLE_WORD:
            values = [word for word in values if len(word) > 3 or not word.islower()] or values
        if self.kind == traits.DEWEY:
            values = [v for v in values if not any(w != v and w.startswith(v) for w in values)]
        return tuple(dict.fromkeys(values))

    def describe(self, case: Case, weight: float) -> Reason:
        sources = case.dossier.kept((self, case.entity), lambda: sources_of(case.seen, self.kind))
        shared = case.pairs.kept(
            ("shared", case.pair, case.record),
            lambda: case.holdings.shared_keys(case.pairs, case.pair, case.record, case.work),
        )
        quoted = values = self.values(shared, sources)
        if weight > 0:
            message = _SHARES if values else _SHARES_INDIRECTLY
        elif values:
            message = _SHARES_FEW
        else:
            quoted = self._finest(list(sources.values()))[:_MOST_UNSHARED]
            message = _SHARES_NONE if quoted else _LACKS
        words = in_words(self.kind, quoted)
        return Reason(
            message(noun=self.noun, works=case.whose_works, whom=case.whom, values=words), values
        )


SHARED_TRAITS = (
    SharedTraits(
        Text("co-contributors", "cocontributeurs"),
        traits.CO_CONTRIBUTOR,
        traits.CO_CONTRIBUTOR_INITIAL,
    ),
    SharedTraits(Text("words", "mots"), traits.TITLE_WORD, traits.TITLE_PHRASE),
    SharedTraits(Text("subjects", "sujets"), traits.SUBJECT),
    SharedTraits(Text("Dewey classes", "classes Dewey"), traits.DEWEY),
    SharedTraits(Text("series or venues", "collections ou revues"), traits.SERIES),
    SharedTraits(Text("publishers", "éditeurs"), traits.PUBLISHER),
    SharedTraits(Text("institutions", "institutions"), traits.INSTITUTION),
    SharedTraits(Text("roles", "fonctions"), traits.ROLE, is_telling=False),
    SharedTraits(Text("languages", "langues"), traits.LANGUAGE, is_telling=False),
)
