"""From the answers of a profile's queries to authorities and documents. It asks no source.

All that it needs of one resource is filed under that resource, so it works as well on a shard.
"""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from sudoclink.catalogue.authorities import best_heading, build_authorities
from sudoclink.catalogue.columns import Column, Statement, identity
from sudoclink.catalogue.contributors import Contributors, is_corporate_role, usual_forms
from sudoclink.catalogue.documents import build_documents
from sudoclink.catalogue.model import Authority, Document


class Agents(NamedTuple):
    """By identity."""

    people: Mapping[str, Authority]
    organisations: Mapping[str, str]
    """The names of those that are linked to."""


def assemble_agents(
    links: Sequence[Statement],
    columns: Mapping[str, Column],
    others: Iterable[str],
    roles: Mapping[str, str],
) -> Agents:
    """The linked agents, and those of the others that are typed as people.

    One that was merged into another counts only while something links to it.
    """
    linked = usual_forms(map(itemgetter(2), links))
    typed, merged, iris = columns["person"], columns["successor"], dict(linked)
    for key in map(identity, others):
        if key in typed and key not in iris and key not in merged and key[0] != "_":
            iris[key] = typed.form(key)
    corporate = {role for role in set(map(itemgetter(1), links)) if is_corporate_role(role, roles)}
    for _, role, agent in links if corporate else ():
        if role in corporate and identity(agent) not in typed:
            iris.pop(identity(agent), None)
    for key in columns["organisation"]:
        iris.pop(key, None)
    organisations = {
        key: best_heading(
            form
            for name in ("heading", "name", "organisation")
            for form in columns[name].get(key, ())
        )
        for key in linked.keys() - iris.keys()
    }
    return Agents(build_authorities(iris, columns), organisations)


def assemble_documents(
    links: Sequence[Statement],
    names: Sequence[Statement],
    columns: Mapping[str, Column],
    agents: Agents,
    roles: Mapping[str, str],
    languages: Mapping[str, str],
) -> dict[str, Document]:
    """By IRI, in order. Of each person, only the IRI and the heading are read."""
    iris = usual_forms(map(itemgetter(0), names)) | usual_forms(map(itemgetter(0), links))
    contributors = Contributors(roles, iris)
    contributors.add_links(links, *agents)
    contributors.add_names(names)
    titles, institutions = columns["title"], columns["institution"]
    for key in (*institutions, *(titles.keys() & columns["date"].keys())):
        if key not in iris and key not in agents.people and not key.startswith("_:"):
            iris[key] = (titles if key in titles else institutions).form(key)
    ordered = dict(sorted(iris.items(), key=itemgetter(1)))
    return build_documents(ordered, columns, contributors, languages)


def named_subjects(statements: list[Statement]) -> list[Statement]:
    """No finding or repair could name a blank document."""
    return [statement for statement in statements if statement[0][0] != "_"]


def blank_documents_warning(count: int) -> str:
    return f"Documents without an IRI were left out, as no finding could name them: {count}."
