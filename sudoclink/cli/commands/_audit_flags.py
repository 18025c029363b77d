"""The options that audit, explain and calibrate share."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Group, Parameter

from sudoclink.auditing.options import AuditOptions
from sudoclink.blocking.options import BlockingOptions, Merging, Scheme
from sudoclink.cli.options import Location, SourceFlags

if TYPE_CHECKING:
    from sudoclink.findings.decided import Decided

_BLOCKS = Parameter(group=Group("Blocks of namesakes", sort_key=1.5))
_DEFAULT_BLOCKS = BlockingOptions()


@Parameter(name="*", group=Group("Method", sort_key=1.2))
@dataclass(frozen=True, kw_only=True)
class MethodFlags:
    profile: str | None = None
    """The name of a shipped profile, or the folder of your own. The default is to detect it."""
    decisions: tuple[Location, ...] = ()
    """Obey the decisions in this file or named graph; may be repeated."""
    calibration: Path | None = None
    """Use the model that `sudoclink calibrate` wrote, instead of the shipped one."""
    embeddings: str | None = None
    """Also compare works by meaning, with this sentence model: a Hugging Face name or a folder."""
    method: Literal["statistical", "partition"] = "statistical"
    """`partition` is the published method alone, with no statistics."""
    criteria: str = "C7"
    """Sets (C6, C7, C9) and criteria; a minus sign takes one away, as in C7,domain,-role."""
    criteria_folder: tuple[Path, ...] = ()
    """A folder of your own criteria or thresholds; may be repeated."""
    checks: Annotated[str, Parameter(allow_leading_hyphen=True)] = ""
    """Turn checks off or change their severity, as in placeholder=off,catch-all=error."""
    check_folder: tuple[Path, ...] = ()
    """A folder of your own checks; may be repeated."""
    tiers: str | None = None
    """Priorities among criteria, as in "title,otherContributors > date"."""
    semantics: Literal["local", "global"] = "local"
    """Whether best values are sought in each incoherent part, or in the whole block."""
    repair: Literal["naive", "intuitive", "source", "advanced"] = "advanced"
    """The repair algorithm of the partition method."""

    blocking: Annotated[Scheme, _BLOCKS] = _DEFAULT_BLOCKS.scheme
    """What names must have in common to be compared."""
    block_cap: Annotated[int | None, _BLOCKS] = _DEFAULT_BLOCKS.cap
    """The most links in one block. A larger one is built up by progressive merging."""
    budget: Annotated[int | None, _BLOCKS] = None
    """The most comparisons in all; a block of n links counts n × n. The rest is undecided."""
    merging: Annotated[Merging, _BLOCKS] = _DEFAULT_BLOCKS.merging
    """The order in which progressive merging joins names."""

    def options(self, **others: Any) -> AuditOptions:
        """The options, checked as far as they can be before a source is opened."""
        options = AuditOptions(
            profile=self.profile,
            calibration=self.calibration,
            embeddings=self.embeddings,
            method=self.method,
            criteria=self.criteria,
            criteria_folders=self.criteria_folder,
            checks=self.checks,
            check_folders=self.check_folder,
            tiers=self.tiers,
            semantics=self.semantics,
            repair=self.repair,
            blocking=BlockingOptions(self.blocking, self.block_cap, self.budget, self.merging),
            **others,
        )
        # The defaults need no check, and the libraries that make it can then load beside the files.
        if replace(self, profile=None, decisions=()) != DEFAULT_METHOD:
            from sudoclink.auditing.auditor import make_settings
            from sudoclink.checks.declarations import load_checks

            make_settings(options)
            load_checks(self.checks, self.check_folder)
        if self.profile is not None:
            from sudoclink.catalogue import load_profile

            load_profile(self.profile)
        return options

    def decided(self, sources: list[str], source: SourceFlags) -> "Decided":
        from sudoclink.decisions import read_decided

        return read_decided(self.decisions, sources, source.options())


@Parameter(name="*", group=Group("One name", sort_key=1.6))
@dataclass(frozen=True, kw_only=True)
class NameFlags:
    scan_names: bool = False
    """On an endpoint, read every name instead of asking its indexes. Slow, but thorough."""
    cache: Annotated[bool, Parameter(negative="--no-cache")] = True
    """Keep what is read of a large local source, so that the next name is quick."""


DEFAULT_METHOD = MethodFlags()
DEFAULT_NAME = NameFlags()
