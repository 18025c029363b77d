"""`sudoclink new-profile`: start a profile for your own vocabulary."""

import shlex
from pathlib import Path

from sudoclink.cli.terminal import console, plain


def command(folder: Path, /, *, like: str = "dublin-core") -> None:
    """Start a profile for your own vocabulary, as a copy of the nearest one.

    Parameters
    ----------
    folder
        A new or empty folder.
    like
        The shipped profile, or the folder of one, to copy.
    """
    from sudoclink.catalogue.scaffold import scaffold_profile

    files = scaffold_profile(folder, like)
    # A bare name could be taken for that of a shipped profile.
    typed = shlex.quote(str(folder) if len(folder.parts) != 1 else f"./{folder}")
    for line in (
        f"Wrote {len(files)} files to {folder}. Edit links.rq and heading.rq first, then run:",
        f"  sudoclink inspect SOURCE --profile {typed}",
    ):
        console().print(plain(line), soft_wrap=True)
