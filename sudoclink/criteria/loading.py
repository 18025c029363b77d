"""Reading declarations, and choosing and ranking the criteria of an audit."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path

import pyoxigraph as ox

from sudoclink.criteria.declarations import build_criterion, latest
from sudoclink.criteria.model import CR, Criteria
from sudoclink.criteria.statements import Description, choices, read_descriptions
from sudoclink.errors import InputError
from sudoclink.namespaces import RDF, local_name
from sudoclink.resources import ONTOLOGY

Folder = str | PathLike[str]
Tiers = Sequence[Sequence[str]]

DEFAULT_SET = "C7"
_NAME = re.compile(r"[^\W\d][\w.-]*")
_KINDS = ("Criterion", "CriteriaSet")


def load_criteria(
    selection: str | Iterable[str] = DEFAULT_SET,
    folders: Folder | Iterable[Folder] = (),
    tiers: str | Tiers | None = None,
) -> Criteria:
    """The selected criteria, from the shipped declarations and then those in `folders`.

    `selection` names sets and criteria, and a minus sign takes one away: `"C7,domain,-role"`.
    `tiers` ranks criteria, as in `"title,otherContributors > date"`; the others come last.
    """
    own = [folders] if isinstance(folders, str | PathLike) else list(folders)
    declared = _Declarations(own) if own else _shipped()
    items = _names(selection) if isinstance(selection, str) else list(selection)
    names = declared.select(items)
    ranks = declared.tiers(items) if tiers is None else _given_ranks(tiers, names)
    used = sorted({ranks.get(name, len(ranks)) for name in names})
    chosen = [
        replace(declared.criteria[name], tier=used.index(ranks.get(name, len(ranks))))
        for name in names
    ]
    refused = [item.lstrip("+-") for item in items if item.startswith("-")]
    taken_away = (
        declared.criteria[name] for name in declared.select([DEFAULT_SET, *refused]) - names
    )
    unread = {one.projected for one in taken_away} - {one.projected for one in chosen}
    return Criteria(chosen, filter(None, unread))


@cache
def _shipped() -> "_Declarations":
    return _Declarations(())


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _given_ranks(tiers: str | Tiers, selected: set[str]) -> dict[str, int]:
    listed = tiers.split(">") if isinstance(tiers, str) else tiers
    ranks: dict[str, int] = {}
    for tier in listed:
        rank = len(ranks)
        for name in _names(tier) if isinstance(tier, str) else tier:
            if name not in selected:
                hint = choices(name, selected)
                raise InputError(f"The tiers rank {name!r}, which is not selected. {hint}")
            if name in ranks:
                raise InputError(f"The tiers rank {name!r} twice.")
            ranks[name] = rank
    return ranks


def _files(folder: Path) -> list[Path]:
    if folder.is_file():
        return [folder]
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder of criteria.")
    files = [p for p in folder.glob("[!.]*") if p.suffix.lower() == ".ttl" and p.is_file()]
    if not files:
        raise InputError(f"{folder}: holds no declaration of criteria (a .ttl file).")
    return sorted(files)


class _Declarations:
    """Every criterion and set, checked whether or not it is selected."""

    def __init__(self, folders: Iterable[Folder]) -> None:
        self._said: dict[str, list[Description]] = {}
        for folder in (ONTOLOGY / "criteria", *folders):
            for name, description in read_descriptions(_files(Path(folder))):
                self._said.setdefault(name, []).append(description)
        kinds = {name: self._kind(name) for name in self._said}
        self.criteria = {
            name: build_criterion(name, said)
            for name, said in self._said.items()
            if kinds[name] == "Criterion"
        }
        self._members = {name: self._members_of(name, ()) for name in self._said}
        self._ranks = {name: self._ranks_of(name) for name in self._said}

    def select(self, items: list[str]) -> set[str]:
        if not items:
            raise InputError("No criteria are selected. Name a set, such as C7.")
        names = set(filter(self._is_in_every_set, self.criteria))
        for item in items:
            name = item.lstrip("+-")
            if name not in self._members:
                hint = choices(name, self._members)
                raise InputError(f"There is no criterion or set named {name!r}. {hint}")
            members = self._members[name]
            names = names - members if item.startswith("-") else names | members
        if not names or all(item.startswith("-") for item in items):
            raise InputError(
                f"The selection {','.join(items)!r} leaves no criterion. Start from a set, "
                "as in C7,-role."
            )
        return names

    def tiers(self, items: list[str]) -> dict[str, int]:
        """The ranks of the last selected set that has any."""
        return next(filter(None, (self._ranks.get(i.lstrip("+")) for i in reversed(items))), {})

    def _kind(self, name: str) -> str:
        said = self._said[name]
        if not _NAME.fullmatch(name):
            raise said[0].error("the end of its IRI is its name, and must begin with a letter.")
        kinds = [
            kind
            for kind in _KINDS
            if any(ox.NamedNode(CR + kind) in d.properties.get(RDF + "type", ()) for d in said)
        ]
        if len(kinds) > 1:
            raise said[-1].error("this name is given to both a criterion and a set.")
        if not kinds:
            hint = choices(name, self._said.keys() - {name})
            raise said[0].error(
                "a new name needs `a cr:Criterion` or `a cr:CriteriaSet`; "
                f"without it, the name must be a declared one. {hint}"
            )
        return kinds[0]

    def _is_in_every_set(self, name: str) -> bool:
        said = latest(self._said[name], "inEverySet")
        if said and said.text("inEverySet") not in ("true", "false", "1", "0"):
            raise said.error("cr:inEverySet is true or false.")
        return said is not None and said.text("inEverySet") in ("true", "1")

    def _members_of(self, name: str, within: tuple[str, ...]) -> frozenset[str]:
        if name in self.criteria:
            return frozenset([name])
        for description in self._said[name]:
            description.allow(("member", "tiers"))
        if (said := latest(self._said[name], "member")) is None:
            raise self._said[name][-1].error("a set needs at least one cr:member.")
        if name in within:
            raise said.error("the set contains itself.")
        members = [self._known(said, text) for text in said.texts(CR + "member")]
        return frozenset().union(*(self._members_of(m, (*within, name)) for m in members))

    def _ranks_of(self, name: str) -> dict[str, int]:
        ranks: dict[str, int] = {}
        if said := latest(self._said[name], "tiers"):
            for tier in said.items(said.one("tiers"), "tiers"):
                rank = len(ranks)
                for term in said.items(tier, "tiers") if isinstance(tier, ox.BlankNode) else [tier]:
                    for member in self._members[
                        self._known(said, said.as_text(term, CR + "tiers"))
                    ]:
                        if member in ranks:
                            raise said.error(f"cr:tiers ranks {member} twice.")
                        ranks[member] = rank
        return ranks

    def _known(self, said: Description, iri: str) -> str:
        if (name := local_name(iri)) not in self._said:
            raise said.error(f"there is no criterion or set {name}. {choices(name, self._said)}")
        return name
