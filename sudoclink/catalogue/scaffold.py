"""Starts a user's own profile as a copy of an existing one."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from sudoclink.catalogue.profiles import DECLARATION, FORMAT, Profile, ProfileLike, load_profile
from sudoclink.errors import OutputError

_HEADER = """\
# links.rq finds the links, and each other query one attribute. Edit the queries to fit your
# vocabulary, and delete those that you have no data for: only links.rq is needed.
"""
_TABLES = {
    "roles": "The MARC relator code of each role that is not itself a relator.",
    "languages": "The ISO 639-2 code of each language whose IRI does not end in one.",
}


def scaffold_profile(folder: Path, model: ProfileLike = "dublin-core") -> list[str]:
    """Writes a profile that stands alone into a new or empty folder, and lists its files."""
    profile = load_profile(model)
    files = {
        path.name: path
        for source in reversed(profile.folders)
        for path in source.iterdir()
        if path.suffix in (".rq", ".ru") and path.name != "detect.rq"
    }
    try:
        target = folder.resolve()
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise OutputError(f"{folder}: it exists already. Give a new or empty folder.")
        target.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=target.parent, prefix=".sudoclink-") as scratch:
            staged = Path(scratch, "profile")
            staged.mkdir()
            for name, path in files.items():
                shutil.copyfile(path, staged / name)
            (staged / DECLARATION).write_text(
                _declaration(target.name, profile), "utf-8", "replace"
            )
            _move(staged, target)
    except OSError as error:
        raise OutputError(f"{folder}: the profile cannot be written: {error.strerror}.") from None
    return sorted([DECLARATION, *files])


def _move(staged: Path, target: Path) -> None:
    if not target.exists():
        staged.rename(target)
        return
    # An existing folder may be where the user's shell is, so it is filled and not replaced.
    for path in sorted(staged.iterdir(), key=lambda path: path.name == DECLARATION):
        path.rename(target / path.name)


def _declaration(title: str, profile: Profile) -> str:
    lines = [f"{_HEADER}format = {FORMAT}", f"title = {_quoted(title)}"]
    for table, entries in zip(_TABLES, (profile.roles, profile.languages), strict=True):
        lines += ["", f"# {_TABLES[table]}", f"[{table}]"]
        lines += [f"{_quoted(iri)} = {_quoted(code)}" for iri, code in entries.items()]
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
