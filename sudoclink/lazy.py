"""Names that a package imports on first use, so that `--help` and the rdflib plugin stay light."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any


def load_export(package: str, homes: Mapping[str, str], name: str) -> Any:
    """The body of a package's `__getattr__`. `homes` gives each name's module in the package."""
    if name not in homes:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return getattr(import_module(f"{package}.{homes[name]}"), name)
