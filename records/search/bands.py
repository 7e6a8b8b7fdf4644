"""Stretches of an order, as tokens, so that the index can give just the matches near a page.

The bounds are part of what is stored: after a change, `signatura verify --rebuild` is due.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from string import ascii_lowercase
from typing import Any, NamedTuple


class Bands(NamedTuple):
    name: str
    bounds: Sequence[Any]  # Where each band but the first begins.

    def token(self, value: Any) -> str:
        return self._token(bisect_right(self.bounds, value))

    def tokens_between(self, low: Any, high: Any) -> list[str]:
        first, last = bisect_right(self.bounds, low), bisect_right(self.bounds, high)
        return list(map(self._token, range(first, last + 1)))

    def tokens_from(self, value: Any, *, descending: bool) -> Iterator[str]:
        first = bisect_right(self.bounds, value)
        numbers = range(first, -1, -1) if descending else range(first, len(self.bounds) + 1)
        return map(self._token, numbers)

    def _token(self, number: int) -> str:
        return f"_{self.name}_{number}"


# Three to a Latin letter; then Greek, Cyrillic, Hebrew, Arabic, the Indic scripts, and CJK.
_ALPHABET = (
    "1",
    "2",
    *(first + second for first in ascii_lowercase for second in ("", "f", "o")),
    *"\u0370\u0400\u0590\u0600\u0900\u2e80",
)
TITLES = Bands("title", _ALPHABET)
CREATORS = Bands("creator", _ALPHABET)
YEARS = Bands("years", (*range(1460, 1980, 10), *range(1980, 2050, 5)))
