"""SPARQL kept in files, with `$name` standing for a term."""

from functools import cache
from pathlib import Path

import pyoxigraph as ox

from sudoclink.catalogue import Profile
from sudoclink.errors import InputError
from sudoclink.patches.syntax import written
from sudoclink.resources import QUERIES
from sudoclink.store import Query

FOLDER = QUERIES / "patches"

Constant = ox.NamedNode | ox.Literal

_PARAMETERS = {
    "relink": ("document", "role", "old", "new", "name", "stays"),
    "unlink": ("document", "role", "old", "stays"),
    "link": ("document", "role", "new", "name"),
    "authority": ("new", "name", "role"),
    "merge": ("old", "new"),
    "successor": ("old", "new"),
}
# A template sees one graph of one record, and never the network.
_FORBIDDEN = frozenset(
    "SERVICE LOAD GRAPH WITH USING CLEAR DROP CREATE COPY MOVE ADD".split(),
)


class Template:
    def __init__(self, path: Path) -> None:
        self._query = query = Query.from_file(path)
        self._slots = [token for token in query.tokens if query.text[token.start] == "$"]
        for token in query.tokens:
            if token.kind == "word" and token.text in _FORBIDDEN:
                raise self._error(token.start, f"a template cannot use {token.text}")
        known = _PARAMETERS[path.stem]
        for token in self._slots:
            if token.text[1:] not in known:
                listed = ", ".join(f"${name}" for name in known)
                raise self._error(token.start, f"${token.text[1:]} is not one of {listed}")

    def run(self, store: ox.Store, **constants: Constant) -> None:
        text = self._query.text
        for token in reversed(self._slots):
            text = text[: token.start] + written(constants[token.text[1:]]) + text[token.end :]
        try:
            store.update(text)
        except (SyntaxError, RuntimeError) as error:
            raise InputError(f"{self._query.name}: {error}") from None

    def _error(self, position: int, cause: str) -> InputError:
        line = self._query.text.count("\n", 0, position) + 1
        return InputError(f"{self._query.name}, line {line}: {cause}.")


@cache
def shipped_template(name: str) -> Template:
    return Template(FOLDER / f"{name}.ru")


def profile_templates(profile: Profile) -> dict[str, Template]:
    """The templates that a profile has or inherits, by name."""
    names = [name for name in _PARAMETERS if name != "successor"]
    for path in profile.folder.glob("*.ru"):
        if path.stem not in names and not path.name.startswith("."):
            listed = ", ".join(f"{name}.ru" for name in names)
            raise InputError(f"{path}: no template has this name. Use one of {listed}.")
    found = {name: Template(file) for name in names if (file := profile.file(f"{name}.ru"))}
    return {"authority": shipped_template("authority")} | found
