"""What one stage concluded about each work, and what that says of each authority."""

from dataclasses import dataclass

import numpy as np

from sudoclink.arrays import Floats, Ints, greatest, totals
from sudoclink.verdict.options import Claims, Options
from sudoclink.verdict.overlap import Measures, Profiles

_USUALLY_CLAIMED = 0.015


@dataclass(frozen=True, slots=True)
class Standing:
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
    ) -> "Standing":
        table, named = claims.table, ~options.other
        people = claims.person_of[options.person[named]]
        keys, option = np.unique(table.key(options.item[named], people), return_inverse=True)
        chance = totals(option, probability[named], len(keys))
        work, person = np.divmod(keys, max(len(table.authorities), 1))
        holder = claims.holder[0]
        held = totals(work, chance * (person == holder[work]), table.work_count)
        best = np.flatnonzero(chance > 0.5)
        owner, belief = holder.copy(), held.copy()
        owner[work[best]], belief[work[best]] = person[best], chance[best]
        claimed = greatest(work, chance * (person != holder[work]), table.work_count)
        own = people == holder[options.item[named]]
        fit = greatest(options.item[named][own], evidence[named][own], table.work_count, -3.0)
        linked = holder >= 0
        return cls(Profiles(table, owner, belief), claimed * linked, (1 - held) * linked, fit)


def track_record(options: Options, standing: Standing, evidence: Floats) -> Measures:
    """Errors breed errors: how the authority's other links fare, and those of its namesakes."""
    claims, table = options.claims, options.claims.table
    holder, size = claims.holder[0], len(table.authorities) + 1
    slot = np.where(holder >= 0, holder, size - 1)
    judged = (holder >= 0) & (claims.anchor < 0)
    group = options.groups.group + 1

    def others(values: Floats, scope: Ints, inner: Ints) -> Floats:
        """By option: the sum over the scope, less the sum over the inner part."""
        rest = totals(scope, values, size)[scope] - totals(inner, values, size)[inner]
        return options.mean_of_works(np.maximum(rest, 0))

    sure = standing.claimed**2 * judged
    claimed, works = (others(values, slot, group) for values in (sure, judged * 1.0))
    nearby, around = (others(v, table.work_block, slot) for v in (sure, judged * 1.0))
    rules = table.structure.rules
    one, two = table.entity_work[rules.first], table.entity_work[rules.second]
    inside = (rules.log_odds < 0) & (holder[one] == holder[two]) & (one != two)
    torn = np.isin(np.arange(table.work_count), np.concatenate([one[inside], two[inside]]))
    anchored = options.mean_of_works(np.append(claims.anchored, False)[holder])
    kept = (1 - standing.claimed) * (holder >= 0)
    company = others(kept, slot, group)
    usual = others(kept * np.clip(standing.fit, 0, 10), slot, group) / (company + 1)
    loose = others(kept / (1 + np.exp(np.clip(standing.fit - 1, -9, 9))), slot, group)
    linked, mixed = options.linked.astype(np.float64), claimed / (works + 2)
    return {
        "authority.claimed-share": linked * (1 - anchored) * mixed,
        "anchored.claimed-share": linked * anchored * mixed,
        "anchored.claimed-works": linked * anchored * np.log1p(claimed),
        "anchored.doubted-share": linked
        * anchored
        * others(standing.doubted * judged, slot, group)
        / (works + 2),
        "authority.torn-share": linked * others(torn * 1.0, slot, group) / (works + 2),
        "namesakes.claimed-share": linked * (nearby - _USUALLY_CLAIMED * around) / (around + 20),
        "rival.in-mixed-authority": options.rival * options.of_item(linked * anchored * mixed),
        "linked.evidence-below-usual": linked * np.maximum(usual - np.maximum(evidence, 0), 0),
        "linked.evidence-seldom-lacking": linked
        * (evidence < 2)
        * np.log((company + 2) / (loose + 1)),
    }
