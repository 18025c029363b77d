"""What the page is sent, as JSON. A bilingual text is a pair: English, then French."""

from typing import Any

View = dict[str, Any]
