"""Which of some records a search finds, told from their own rows and not from the whole index."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from django.db.models import BooleanField, Q
from django.db.models.expressions import RawSQL

from records.database import id_among
from records.models import StoredRecord
from records.search.document import Document
from records.search.finding import Search
from records.search.index import holds, search_index
from records.search.orders import Tier

SAMPLE = 400


@dataclass
class Sieve:
    search: Search
    last_id: int = field(default_factory=StoredRecord.last_id)
    _documents: dict[int, Document] = field(default_factory=dict)

    def kept(self, ids: list[int], tier: Tier | None = None) -> list[int]:
        """Those of these records that the search finds, or one tier of it, in the same order."""
        tier = tier or Tier(words=self.search.clauses())
        if tier.words is None:
            passed = self._passing(ids, tier)
            return [pk for pk in ids if pk in passed]
        # Whichever leaves fewer records goes first.
        if self.search.is_filtered:
            passed = set(search_index().likely(self._passing(ids, tier), tier.words))
        else:
            passed = self._passing(search_index().likely(ids, tier.words), tier)
        self._documents |= search_index().stored(passed - self._documents.keys())
        return [pk for pk in ids if pk in passed and self._holds(pk, tier)]

    def in_order(self, ids: Iterable[int]) -> list[int]:
        """Those of these records that the search finds, in its order."""
        found = self.kept(list(ids))
        return [pk for tier in self.search.tiers() for pk in self._part(found, tier)]

    def estimate(self, tier: Tier | None = None) -> float:
        """About how many records the search finds, or one tier of it."""
        found = self._part(self._sampled, tier) if tier else self._sampled
        return len(found) / min(SAMPLE, self.last_id) * self.last_id

    @cached_property
    def _sampled(self) -> list[int]:
        # A stride near the golden ratio keeps clear of any rhythm in the catalogue.
        ids = {int(n * 0.6180339887 % 1 * self.last_id) + 1 for n in range(SAMPLE)}
        return self.kept(list(ids))

    def _part(self, found: list[int], tier: Tier) -> list[int]:
        """Of records already kept, those of one tier, in its order."""
        own = [pk for pk in found if self._holds(pk, tier)]
        return list(tier.ids(StoredRecord.objects.filter(_among(own)), Q())) if own else []

    def _passing(self, ids: list[int], tier: Tier) -> set[int]:
        rows = self.search.filtered(probing=True).filter(tier.rows, _among(ids))
        return set(rows.values_list("id", flat=True))

    def _holds(self, pk: int, tier: Tier) -> bool:
        if tier.words is None:
            return True
        document = self._documents[pk]
        return holds(document, tier.words) and not holds(document, tier.without)


def _among(ids: list[int]) -> Q:
    return Q(RawSQL(id_among("record.id", ids), (), BooleanField()))
