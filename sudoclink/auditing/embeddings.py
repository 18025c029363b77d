"""Texts as vectors of their meaning, from a model that the user names, through a cache on disk."""

import os
import sqlite3
from collections.abc import Iterable, Sequence
from functools import cached_property
from hashlib import blake2b
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from weakref import finalize

import numpy as np

from sudoclink.arrays import Floats
from sudoclink.auditing.cache import cache_folder
from sudoclink.catalogue.corpus import Corpus
from sudoclink.errors import InputError
from sudoclink.progress import Progress
from sudoclink.signals.texts import bias_of

FITTED_FOR = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
FORMAT_VERSION = 1
_TEXTS_AT_ONCE = 256
_MOST_TOKENS = 64
_LIBRARY = "sentence_transformers"


def require_library() -> None:
    if find_spec(_LIBRARY) is None:
        raise InputError(
            "--embeddings needs the extra named embeddings. "
            'In a checkout, install it with: pip install ".[embeddings]"'
        )


def _key(text: str) -> bytes:
    return blake2b(text.encode(errors="replace"), digest_size=16).digest()


class Encoder:
    """The model is loaded only when a text is not in the cache, which holds no text."""

    def __init__(
        self, model: str | os.PathLike[str], progress: Progress, is_calibrated: bool = False
    ) -> None:
        require_library()
        self._name, self._progress = os.fspath(model), progress
        self._cache = self._opened()
        self._bias: tuple[Corpus, Floats] | None = None
        finalize(self, self._cache.close)
        # A copy in a folder is known by the folder's name.
        if not is_calibrated and Path(self._name).name != Path(FITTED_FOR).name:
            progress.warn(
                f"The weights were fitted for {FITTED_FOR}. With {self._name} the order of the "
                "findings is still useful, but their confidence may be off: `sudoclink calibrate` "
                "with the same --embeddings fits weights for it."
            )

    def _identity(self) -> str:
        folder = Path(self._name)
        if not folder.is_dir():
            return self._name
        files = sorted(path for path in folder.rglob("*") if path.is_file())
        return repr(
            [(path.resolve(), path.stat().st_size, path.stat().st_mtime_ns) for path in files]
        )

    def _opened(self) -> sqlite3.Connection:
        path = cache_folder() / f"embeddings-{FORMAT_VERSION}-{_key(self._identity()).hex()}.sqlite"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            return _with_table(sqlite3.connect(path, timeout=60, check_same_thread=False))
        except (OSError, sqlite3.Error) as error:
            self._progress.warn(f"{path}: this cache cannot be used ({error}), so none is kept.")
            return _with_table(sqlite3.connect("", check_same_thread=False))

    @cached_property
    def _model(self) -> Any:
        self._progress.stage(f"Loading the model {self._name}")
        os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
        library = import_module(_LIBRARY)
        import_module("transformers").logging.disable_progress_bar()
        try:
            model = library.SentenceTransformer(self._name, trust_remote_code=False)
        except Exception as error:  # The hub, the files and the library each fail in their own way.
            cause = (str(error).strip().splitlines() or [type(error).__name__])[0]
            raise InputError(
                f"{self._name}: no sentence model could be loaded from this name or folder: {cause}"
            ) from None
        model.max_seq_length = min(model.max_seq_length or _MOST_TOKENS, _MOST_TOKENS)
        return model

    def _cached(self, text: str) -> bytes | None:
        row = self._cache.execute(
            "SELECT vector FROM vectors WHERE text = ?", [_key(text)]
        ).fetchone()
        return row[0] if row else None

    def learn(self, texts: Iterable[str]) -> None:
        """Encodes what the cache lacks. Texts of like length go together, which wastes least."""
        missing = sorted(
            (text for text in set(texts) if self._cached(text) is None), key=lambda t: (len(t), t)
        )
        if not missing:
            return
        model = self._model
        self._progress.stage("Encoding titles and notes", len(missing))
        for start in range(0, len(missing), _TEXTS_AT_ONCE):
            part = missing[start : start + _TEXTS_AT_ONCE]
            vectors = model.encode(
                part, batch_size=64, normalize_embeddings=True, show_progress_bar=False
            )
            rows = zip(
                map(_key, part), (row.tobytes() for row in vectors.astype("<f2")), strict=True
            )
            with self._cache:
                self._cache.executemany("INSERT OR IGNORE INTO vectors VALUES (?, ?)", rows)
            self._progress.advance(len(part))

    def bias(self, corpus: Corpus) -> Floats:
        if self._bias is None or self._bias[0] is not corpus:
            self._bias = corpus, bias_of(corpus, self.vectors)
        return self._bias[1]

    def vectors(self, texts: Sequence[str]) -> Floats:
        """Unit vectors, a row for each of these texts."""
        self.learn(texts)
        data = b"".join(self._cached(text) or b"" for text in texts)
        return np.frombuffer(data, "<f2").reshape(len(texts), -1)


def _with_table(cache: sqlite3.Connection) -> sqlite3.Connection:
    try:
        cache.execute("CREATE TABLE IF NOT EXISTS vectors (text BLOB PRIMARY KEY, vector BLOB)")
    except sqlite3.Error:
        cache.close()
        raise
    return cache
