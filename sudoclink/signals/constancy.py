"""How closely the people of a catalogue keep to their classes, publishers and other traits.

Where nearly all of them do, a work that does not is far more suspect than the model expects. This
is the disagreement weight of Fellegi and Sunter (1969), measured on the catalogue's own links.
"""

import numpy as np

from sudoclink.arrays import rounded_to
from sudoclink.scoring.claims import Claims
from sudoclink.scoring.overlap import Overlap
from sudoclink.scoring.profiles import Groups, Profiles
from sudoclink.scoring.works import Works

_ORDINARY_SHARE = 0.12
"""Of works that have no trait of a kind in common with their person's other works."""
_WORKS_LIKE_THE_ORDINARY = 100
_STEP = 0.5


def constancy(works: Works) -> tuple[float, ...]:
    """By kind of trait. It is 0 unless departures are rarer than in ordinary catalogues."""
    holder = Claims(works, np.arange(works.authorities)).holder[0]
    profiles, work = Profiles(works, holder, np.ones(works.count)), np.flatnonzero(holder >= 0)
    pairs = Overlap(Groups(profiles, np.arange(works.count), works.count), work, holder[work])
    own, rest = pairs.sums_by_row(works.traits.sizes > 0)
    compared = (own * np.minimum(rest, 1)).sum(axis=1) + _WORKS_LIKE_THE_ORDINARY
    departing = np.array([kind.novel.sum() for kind in pairs.kinds])
    expected = (departing + _ORDINARY_SHARE * _WORKS_LIKE_THE_ORDINARY) / compared
    return tuple(rounded_to(np.maximum(np.log(_ORDINARY_SHARE / expected), 0), _STEP).tolist())
