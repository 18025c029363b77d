"""The list of signals, and those that some criteria leave in force."""

from collections.abc import Sequence
from dataclasses import dataclass

from sudoclink.criteria import Criteria
from sudoclink.scoring.model import Curve, Measures, Model, Stage
from sudoclink.scoring.options import Measured
from sudoclink.scoring.overlap import Overlap
from sudoclink.signals.career import Career, CareerGap
from sudoclink.signals.common_name import CommonName
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.field import Field
from sudoclink.signals.levels import CriterionLevels
from sudoclink.signals.lifespan import Lifespan
from sudoclink.signals.likeness import Likeness
from sudoclink.signals.meaning import Meaning, PosthumousMeaning, RecordMeaning
from sudoclink.signals.posthumous import LaterSubject, Posthumous
from sudoclink.signals.shared_traits import SHARED_TRAITS
from sudoclink.signals.signal import Signal
from sudoclink.signals.source import Source
from sudoclink.signals.stated_field import StatedField

SIGNALS: tuple[Signal, ...] = (
    *SHARED_TRAITS,
    *(Likeness(), Field(), StatedField(), Source(), CommonName()),
    *(Career(), CareerGap(), Lifespan(), Posthumous(), LaterSubject()),
)
BY_MEANING: tuple[Signal, ...] = (Meaning(), RecordMeaning(), PosthumousMeaning())
"""These need a sentence model."""


@dataclass(frozen=True, slots=True)
class Signals:
    listed: Sequence[Signal]

    @classmethod
    def of(cls, criteria: Criteria, by_meaning: bool = False) -> "Signals":
        """Every criterion is a signal, and one that is taken away takes its finer signals along."""
        kept = [
            signal
            for signal in SIGNALS + BY_MEANING * by_meaning
            if criteria.unread.isdisjoint(signal.reads)
        ]
        refined = {attribute for signal in kept for attribute in signal.reads}
        levels = (CriterionLevels(one, one.projected in refined) for one in criteria.values())
        return cls((*kept, *levels))

    @property
    def by_meaning(self) -> bool:
        return any(isinstance(signal, Meaning) for signal in self.listed)

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measured:
        summed: Measures = {}
        direct: Measures = {}
        for signal in self.listed:
            (direct if signal.is_direct else summed).update(signal.measure(dossier, pairs))
        return Measured(summed, direct)

    def unfitted(self) -> Model:
        """The curves that the signals come with."""
        return self._as_model({name: c for one in self.listed for name, c in one.curves.items()})

    def declared(self) -> Model:
        """The weights that the declarations of criteria state."""
        levels = (signal for signal in self.listed if isinstance(signal, CriterionLevels))
        return self._as_model({name: one.curves[name] for one in levels for name in one.declared})

    def _as_model(self, curves: dict[str, Curve]) -> Model:
        names = {name for signal in self.listed if signal.is_direct for name in signal.curves}
        direct = {name: curve for name, curve in curves.items() if name in names}
        return Model(dict.fromkeys(Stage, direct) | {Stage.EVIDENCE: curves, Stage.MERGE: {}})
