"""The default method on some blocks: weigh, resolve, and word the findings."""

from collections.abc import Iterator
from functools import partial

from sudoclink.arrays import Flags
from sudoclink.findings.model import Conflict
from sudoclink.partition import solve
from sudoclink.scoring.inference import score
from sudoclink.signals.dossier import Dossier
from sudoclink.verdict.conflicts import describe_conflicts
from sudoclink.verdict.draft import Draft
from sudoclink.verdict.settings import Settings
from sudoclink.verdict.statistical.links import LinkFindings
from sudoclink.verdict.statistical.merges import merge_proposals
from sudoclink.verdict.statistical.resolution import resolve


def by_weighing(dossier: Dossier, settings: Settings, shown: Flags) -> Draft:
    """The flagged links are assessed, and those that are to be `shown`."""
    measure = partial(settings.signals.measure, dossier)
    resolution = resolve(
        score(dossier.works, measure, settings.model, dossier.traits.habits.offsets)
    )
    links = LinkFindings(dossier, resolution, settings, shown)
    draft = links.draft()
    draft.merges = dict(merge_proposals(links.holdings, resolution.scores, settings.signals))
    draft.conflicts = list(_conflicts(dossier))
    return draft


def _conflicts(dossier: Dossier) -> Iterator[tuple[int, Conflict]]:
    for torn in dossier.structure.torn:
        linked = torn[dossier.blocks.entity_authority[torn] >= 0].tolist()
        chains = solve(dossier.comparison.graph(linked)).conflicts if linked else ()
        described = describe_conflicts(
            chains, [dossier.entities[e] for e in linked], dossier.criteria
        )
        yield from zip((linked[chain.nodes[0]] for chain in chains), described, strict=True)
