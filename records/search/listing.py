"""The quickest way to a page of results: sort them all, sieve a few records, or walk."""

from collections.abc import Sequence

from django.db.models import QuerySet

from records.database import is_postgresql, query
from records.models import StoredRecord
from records.search.finding import Records, Search
from records.search.sieve import Sieve
from records.search.walking import Stretch, stretch_of

FEW = 5_000  # The database counts and sorts this many while someone waits.
SMALL_CATALOGUE = 60_000

Ids = Sequence[int] | QuerySet[StoredRecord, int]


def results_of(
    search: Search, size: int, *, after: str = "", before: str = "", numbered: bool = False
) -> Stretch | Ids:
    """One stretch of a broad search; otherwise the ids of every match, for numbered pages."""
    sieve, every = Sieve(search), _ids(search.sorted_records())
    if sieve.last_id <= SMALL_CATALOGUE or search.clauses() == []:
        return every
    # Few matches are fetched whole: a count would find them all again.
    if sieve.estimate() < 2 * FEW and (few := _few_matches(sieve)) is not None:
        return few
    return (not numbered and stretch_of(sieve, size, after=after, before=before)) or every


def _few_matches(sieve: Sieve) -> list[int] | None:
    """Starts from the words or from the filters, whichever leaves few records."""
    search = sieve.search
    if subquery := search.subquery(search.clauses()):
        sql, params = subquery
        # Without the fence, a limit tempts PostgreSQL to read the table instead of the index.
        fence = "MATERIALIZED" * is_postgresql()
        counting = f"WITH found AS {fence} ({sql}) SELECT 1 FROM found LIMIT 1 OFFSET {FEW}"
        if not query(counting, params):
            return list(_ids(search.sorted_records(probing=True)))
    if search.has_filters_outside_index:
        filtered = list(_ids(search.filtered())[: FEW + 1])
        if len(filtered) <= FEW:
            return sieve.in_order(filtered)
    return None


def _ids(found: Records) -> QuerySet[StoredRecord, int]:
    return found.values_list("id", flat=True)  # For a late page, whole rows are slow to sort.
