"""Numbered pages of a long list."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet


@dataclass(frozen=True)
class FromNearerEnd(Sequence[Any]):
    """Ordered rows of a known number, for a Paginator, whose last page then costs little."""

    rows: QuerySet[Any, Any]
    total: int

    def __len__(self) -> int:
        return self.total

    def __getitem__(self, span: Any) -> Any:
        start, stop, _ = span.indices(self.total)
        if start <= self.total - stop:
            return list(self.rows[start:stop])
        return list(self.rows.reverse()[self.total - stop : self.total - start])[::-1]
