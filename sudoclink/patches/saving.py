"""Writes the two files of a patch. An earlier undo is never lost."""

import shutil
from itertools import count
from pathlib import Path

from sudoclink.patches.planning import Patch
from sudoclink.store import atomic_output


def save(patch: Patch, output: Path, undo: Path) -> list[str]:
    """Write the update and its undo, and say in sentences what was written."""
    notes = []
    with atomic_output(output) as update_file, atomic_output(undo) as undo_file:
        update_file.write(patch.update.text.encode())
        undo_file.write(patch.undo.text.encode())
        if undo.is_file() and undo.stat().st_size and undo.read_bytes() != patch.undo.text.encode():
            names = (undo.with_name(f"{undo.stem}.{number}{undo.suffix}") for number in count(1))
            earlier = next(name for name in names if not name.exists() and name != output)
            shutil.copy2(undo, earlier)
            notes.append(f"The earlier {undo} is kept as {earlier}.")
    return [f"Wrote {output} and {undo}.", *notes]
