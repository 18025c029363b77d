"""What one stage concluded about each work, and what that says of each authority."""

from dataclasses import dataclass

import numpy as np

from sudoclink.arrays import Floats, Ints, factorise, greatest, totals
from sudoclink.scoring.claims import Claims
from sudoclink.scoring.model import Measures
from sudoclink.scoring.options import Options
from sudoclink.scoring.profiles import Profiles

_USUALLY_CLAIMED = 0.015


@dataclass(frozen=True, slots=True)
class Attribution:
    """Arrays by work, in terms of merged people."""

    profiles: Profiles
    claimed: Floats
    """The probability that it belongs to a rival in the file."""
    doubted: Floats
    fit: Floats
    """The evidence that it has with the person whom it is linked to."""

    @classmethod
    def after(
        cls, claims: Claims, options: Options, probability: Floats, evidence: Floats
    ) -> "Attribution":
        works, named = claims.works, ~options.other
        people = claims.person_of[options.person[named]]
        keys, option = factorise(works.key(options.item[named], people))
        chance = totals(option, probability[named], len(keys))
        work, person = works.pairs(keys)
        holder = claims.holder[0]
        held = totals(work, chance * (person == holder[work]), works.count)
        best = np.flatnonzero(chance > 0.5)
        owner, belief = holder.copy(), held.copy()
        owner[work[best]], belief[work[best]] = person[best], chance[best]
        claimed = greatest(work, chance * (person != holder[work]), works.count)
        own = people == holder[options.item[named]]
        fit = greatest(options.item[named][own], evidence[named][own], works.count, -3.0)
        linked = holder >= 0
        return cls(Profiles(works, owner, belief), claimed * linked, (1 - held) * linked, fit)


def _usual_with_rival(options: Options, evidence: Floats) -> Floats:
    """By option: how the authority's other works fare with the same person, on average.

    Between a father and a son who wrote alike, one more likeness is no news.
    """
    holder = options.holder
    _, pair = factorise(options.works.key(holder + 1, np.maximum(options.person, 0)))
    counted = options.rival * (holder >= 0) * 1.0
    fit = counted * evidence.clip(-2, 6)
    usual: Floats = (np.bincount(pair, fit)[pair] - fit) / np.maximum(
        np.bincount(pair, counted)[pair], 1
    )
    return usual


def track_record(options: Options, earlier: Attribution, evidence: Floats) -> Measures:
    """Errors breed errors: how the authority's other links fare, and those of its namesakes."""
    claims, works = options.claims, options.claims.works
    holder, size = claims.holder[0], works.authorities + 1
    slot = np.where(holder >= 0, holder, size - 1)
    judged = (holder >= 0) & (claims.anchor < 0)
    group = options.groups.group + 1

    def others(values: Floats, scope: Ints, inner: Ints) -> Floats:
        """By option: the sum over the scope, less the sum over the inner part."""
        rest = totals(scope, values, size)[scope] - totals(inner, values, size)[inner]
        return options.mean_of_works(np.maximum(rest, 0))

    sure = earlier.claimed**2 * judged
    claimed, judged_works = (others(values, slot, group) for values in (sure, judged * 1.0))
    nearby, around = (others(v, works.block, slot) for v in (sure, judged * 1.0))
    torn = np.zeros(works.count)
    torn[works.far[holder[works.far[:, 0]] == holder[works.far[:, 1]]]] = 1
    anchored = options.mean_of_works(np.append(claims.anchored, False)[holder])
    kept = (1 - earlier.claimed) * (holder >= 0)
    company = others(kept, slot, group)
    usual = others(kept * np.clip(earlier.fit, 0, 10), slot, group) / (company + 1)
    loose = others(kept / (1 + np.exp(np.clip(earlier.fit - 1, -9, 9))), slot, group)
    linked, mixed = options.linked.astype(np.float64), claimed / (judged_works + 2)
    doubted = others(earlier.doubted * judged, slot, group) / (judged_works + 2)
    return {
        "authority.claimed-share": linked * (1 - anchored) * mixed,
        "anchored.claimed-share": linked * anchored * mixed,
        "anchored.claimed-works": linked * anchored * np.log1p(claimed),
        "authority.doubted-share": linked * (1 - anchored) * doubted,
        "anchored.doubted-share": linked * anchored * doubted,
        "authority.torn-share": linked * others(torn, slot, group) / (judged_works + 2),
        "namesakes.claimed-share": linked * (nearby - _USUALLY_CLAIMED * around) / (around + 20),
        "rival.in-mixed-authority": options.rival * options.of_item(linked * anchored * mixed),
        "rival.evidence-usual": options.rival * _usual_with_rival(options, evidence),
        "linked.evidence-below-usual": linked * np.maximum(usual - np.maximum(evidence, 0), 0),
        "linked.evidence-seldom-lacking": linked
        * (evidence < 2)
        * np.log((company + 2) / (loose + 1)),
    }
