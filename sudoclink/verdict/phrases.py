"""Each piece of weighed evidence in a sentence, in English and in French."""

from collections.abc import Sequence
from typing import NamedTuple

from sudoclink.catalogue.model import Authority, ContextualEntity
from sudoclink.terms import Text


class Facts(NamedTuple):
    entity: ContextualEntity
    candidate: Authority
    linked: bool
    years: tuple[int, int] | None
    """When the candidate's other works came out."""


_TRAITS = {
    "co-contributor": Text("co-contributors", "cocontributeurs"),
    "title-word": Text("words", "mots"),
    "subject": Text("subjects", "sujets"),
    "dewey": Text("Dewey classes", "classes Dewey"),
    "series": Text("series or venues", "collections ou revues"),
    "publisher": Text("publishers", "éditeurs"),
    "institution": Text("institutions", "institutions"),
    "role": Text("roles", "fonctions"),
    "language": Text("languages", "langues"),
}

# For, then against.
_CIRCUMSTANCES = {
    "likeness": (
        Text(
            "Taken as a whole, it resembles this person’s other works.",
            "Dans l’ensemble, il ressemble aux autres travaux de cette personne.",
        ),
        Text(
            "Taken as a whole, it is unlike this person’s other works.",
            "Dans l’ensemble, il ressemble peu aux autres travaux de cette personne.",
        ),
    ),
    "cluster": (
        Text(
            "It goes with a group of documents that fits this person.",
            "Il va avec un groupe de documents qui correspond à cette personne.",
        ),
        Text(
            "It stands apart from this person’s main body of work.",
            "Il se tient à l’écart du gros des travaux de cette personne.",
        ),
    ),
    "track-record": (
        Text(
            "The state of the other links under this name speaks for it.",
            "L’état des autres liens de ce nom plaide en sa faveur.",
        ),
        Text(
            "Other links under this name seem to be mixed up too.",
            "D’autres liens de ce nom semblent eux aussi mêlés.",
        ),
    ),
    "rule": (
        Text(
            "A criterion ties it to another document of this person.",
            "Un critère le rapproche d’un autre document de cette personne.",
        ),
        Text(
            "A criterion sets it against another document of this person.",
            "Un critère l’oppose à un autre document de cette personne.",
        ),
    ),
    "source-note": (
        Text(
            "This person’s source note cites this work, or a librarian confirmed it.",
            "La note de source de cette personne cite l’œuvre, ou un bibliothécaire l’a confirmée.",
        ),
        Text(
            "This person already signs this document, or a librarian ruled them out.",
            "Cette personne signe déjà ce document, ou un bibliothécaire l’a écartée.",
        ),
    ),
}
_LINKED = Text(
    "The catalogue links it here, and most links are right.",
    "Le catalogue le lie ici, et la plupart des liens sont justes.",
)
_GAVE_WAY = Text(
    "A link that rules this one out has a better claim to this person.",
    "Un lien qui exclut celui-ci revient plus sûrement à cette personne.",
)
_NOT_LINKED = Text(
    "The name fits, but a name alone proves little.",
    "Le nom convient, mais un nom seul prouve peu.",
)


def _quoted(values: Sequence[str]) -> Text:
    return Text(", ".join(f"“{v}”" for v in values), ", ".join(f"« {v} »" for v in values))


def in_common(piece: str, values: Sequence[str]) -> Text:
    noun, listed = _TRAITS[piece], _quoted(values)
    return Text(
        f"Their works share {noun.en}: {listed.en}.",
        f"Leurs travaux ont des {noun.fr} en commun : {listed.fr}.",
    )


def _trait(noun: Text, weight: float, values: Sequence[str]) -> Text:
    listed, cited = _quoted(values)
    if weight > 0 and values:
        return Text(
            f"It shares {noun.en} with this person’s other works: {listed}.",
            f"Il a des {noun.fr} en commun avec les autres travaux de cette personne : {cited}.",
        )
    if weight > 0:
        return Text(
            f"Another edition shares {noun.en} with this person’s other works.",
            f"Une autre édition a des {noun.fr} en commun avec les travaux de cette personne.",
        )
    if values:
        return Text(
            f"Few of its {noun.en} recur in this person’s other works: only {listed}.",
            f"Ses {noun.fr} reviennent peu dans les autres travaux de cette personne : {cited}.",
        )
    return Text(
        f"It shares no {noun.en} with this person’s other works.",
        f"Il n’a pas de {noun.fr} en commun avec les autres travaux de cette personne.",
    )


def _date(weight: float, facts: Facts) -> Text:
    date = facts.entity.document.date
    if (
        not date
        or not facts.years
        or (weight < 0 and facts.years[0] <= date.first <= facts.years[1])
    ):
        if weight > 0:
            return Text("Its date suits this person.", "Sa date convient à cette personne.")
        return Text(
            "Its date is not typical of this person.", "Sa date est peu typique de cette personne."
        )
    first, last = facts.years
    year = str(date.first) if date.first == date.last else f"{date.first}-{date.last}"
    span = str(first) if first == last else f"{first}-{last}"
    joint = Text("and", "et") if weight > 0 else Text("while", "alors que")
    return Text(
        f"It dates from {year}, {joint.en} this person’s other works date from {span}.",
        f"Il date de {year}, {joint.fr} les autres travaux de cette personne datent de {span}.",
    )


def _life(facts: Facts) -> Text:
    birth, death, date = facts.candidate.birth, facts.candidate.death, facts.entity.document.date
    if death and (not birth or (date and date.last > death.last)):
        return Text(
            f"This person died in {death.last}, before this thesis was defended.",
            f"Cette personne est morte en {death.last}, avant la soutenance de cette thèse.",
        )
    born = birth.first if birth else "?"
    return Text(
        f"This person, born in {born}, was unborn or a child when it first came out.",
        f"Cette personne, née en {born}, n’était pas née ou était enfant à sa parution.",
    )


def describe(piece: str, weight: float, values: Sequence[str], facts: Facts) -> Text:
    if piece in _TRAITS:
        return _trait(_TRAITS[piece], weight, values)
    if piece in _CIRCUMSTANCES:
        return _CIRCUMSTANCES[piece][weight < 0]
    if piece == "consistency":
        return _GAVE_WAY
    if piece == "date":
        return _date(weight, facts)
    if piece == "life-dates":
        return _life(facts)
    return _LINKED if facts.linked else _NOT_LINKED
