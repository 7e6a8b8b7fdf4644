"""Stretches of an order, as tokens, so that the index can give just the matches near a page.

The bounds are part of what is stored: after a change, `signatura verify --rebuild` is due.
"""

from bisect import bisect_right
from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any, NamedTuple

from django.db.models import Q


class Bands(NamedTuple):
    name: str
    column: str
    bounds: Sequence[Any]  # Where each band but the first begins.

    def token(self, value: Any) -> str:
        return self._token(bisect_right(self.bounds, value))

    def tokens_between(self, low: Any, high: Any) -> list[str]:
        first, last = bisect_right(self.bounds, low), bisect_right(self.bounds, high)
        return list(map(self._token, range(first, last + 1)))

    def ahead(self, value: Any, count: int, *, descending: bool) -> tuple[list[str], Q | None]:
        """The tokens of this value's band and the next ones, and the rows beyond them, if any."""
        own, last = bisect_right(self.bounds, value), len(self.bounds)
        if descending:
            low, high = max(own - count + 1, 0), own
            beyond = Q((f"{self.column}__lt", self.bounds[low - 1])) if low else None
        else:
            low, high = own, min(own + count - 1, last)
            beyond = Q((f"{self.column}__gte", self.bounds[high])) if high < last else None
        return list(map(self._token, range(low, high + 1))), beyond

    def _token(self, number: int) -> str:
        return f"_{self.name}_{number}"


# Three to a Latin letter; then Greek, Cyrillic, Hebrew, Arabic, the Indic scripts, and CJK.
_ALPHABET = (
    "1",
    "2",
    *(first + second for first in ascii_lowercase for second in ("", "f", "o")),
    *"\u0370\u0400\u0590\u0600\u0900\u2e80",
)
TITLES = Bands("title", "title_key", _ALPHABET)
CREATORS = Bands("creator", "creator_key", _ALPHABET)
YEARS = Bands("years", "year", (*range(1460, 1980, 10), *range(1980, 2050, 5)))
