"""The ways in which a request fails, told apart by what can be done about each."""

import re
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from html import unescape

from sudoclink.errors import StoreError

_LONGEST_EXCERPT = 300


class BusyError(StoreError):
    """The request was not carried out, and may be sent again, whatever it is."""

    def __init__(self, message: str, wait: float | None = None) -> None:
        super().__init__(message)
        self.wait = wait


class CutError(StoreError):
    """No whole answer came. The request may or may not have been carried out."""


class RefusedError(StoreError):
    """The server would not or could not run this request. A smaller one may pass."""


def retry_after(header: str | None) -> float | None:
    """Seconds to wait, from a Retry-After that gives seconds or a date."""
    text = (header or "").strip()
    if re.fullmatch(r"[0-9]{1,18}(\.[0-9]+)?", text):
        return float(text)
    try:
        moment = parsedate_to_datetime(text)
    except ValueError:
        return None
    moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return max(0.0, (moment - datetime.now(UTC)).total_seconds())


def excerpt(text: str) -> str:
    """The gist of an error page, on one line and without control characters."""
    if text.lstrip()[:1] == "<":
        text = re.sub(r"(?is)<(script|style)\b.*?</\1>", " ", text[:20_000])
        text = unescape(re.sub(r"<[^<>]*>", " ", text))
    # Virtuoso repeats the whole request after its message.
    words = text.partition("SPARQL query:")[0][:5000].split()
    line = "".join(filter(str.isprintable, " ".join(words)))
    return line if len(line) <= _LONGEST_EXCERPT else line[:_LONGEST_EXCERPT] + "…"
