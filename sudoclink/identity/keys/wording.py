"""Keys in plain words, in English and in French."""

import re
from collections import Counter

from sudoclink.identity.keys.model import Classes, Condition, LinkKey, PropertyPath
from sudoclink.terms import Text

_LAST_PART = re.compile(r"([^/#:]+)[/#]?$")


def local_name(iri: str) -> str:
    found = _LAST_PART.search(iri)
    return found[1] if found else iri


def path_text(path: PropertyPath) -> str:
    """As in SPARQL: `/` is "then", and `^` follows a property backwards."""
    return "/".join("^" * step.inverse + local_name(step.predicate) for step in path)


def comparison_text(condition: Condition) -> str:
    left, right = path_text(condition.left), path_text(condition.right)
    return left if left == right else f"{left} ↔ {right}"


def conditions_text(key: LinkKey) -> Text:
    """What two resources do when the key links them."""
    shared = [_item(each) for each in key.conditions if not each.equal]
    equal = [_item(each) for each in key.conditions if each.equal]
    english, french = [], []
    if equal:
        english.append(f"have the same {_listed(equal, 'and')}")
        french.append(f"ont les mêmes valeurs pour {_listed(equal, 'et')}")
    if shared:
        english.append(f"share a value for {_listed(shared, 'and')}")
        french.append(f"partagent une valeur pour {_listed(shared, 'et')}")
    return Text(", and ".join(english), ", et ".join(french))


def classes_text(key: LinkKey) -> Text:
    return Text(
        *(
            f"{_expression(key.left, *words)} ↔ {_expression(key.right, *words)}"
            for words in (("or", "and", "anything"), ("ou", "et", "toute ressource"))
        )
    )


def rule_text(key: LinkKey) -> Text:
    classes, conditions = classes_text(key), conditions_text(key)
    return Text(
        f"{classes.en}: two resources are the same when they {conditions.en}.",
        f"{classes.fr} : deux ressources sont identiques lorsqu’elles {conditions.fr}.",
    )


def _expression(classes: Classes, either: str, both: str, anything: str) -> str:
    several = len(classes.alternatives) > 1
    names = _class_names({iri for members in classes.alternatives for iri in members})
    parts = []
    for members in classes.alternatives:
        text = f" {both} ".join(names[iri] for iri in members) or anything
        parts.append(f"({text})" if several and len(members) > 1 else text)
    return f" {either} ".join(parts)


def _class_names(iris: set[str]) -> dict[str, str]:
    """Classes that have the same last part keep their whole IRIs."""
    uses = Counter(map(local_name, iris))
    return {iri: local_name(iri) if uses[local_name(iri)] == 1 else f"<{iri}>" for iri in iris}


def _item(condition: Condition) -> str:
    text = comparison_text(condition)
    return f"({text})" if " " in text else text


def _listed(items: list[str], last: str) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {last} {items[-1]}"
