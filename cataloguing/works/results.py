"""A page of search results, folded into works."""

from collections.abc import Iterable
from typing import NamedTuple

from cataloguing.works.reading import Reader
from cataloguing.works.work import MOST_ELSEWHERE, Work
from rdamarc.record import Kind
from records.models import StoredRecord
from records.search.finding import Search
from records.search.sieve import Sieve

ROWS_A_WORK = 5


class Group(NamedTuple):
    work: Work | None  # None for a record that is alone in its work, or is of none.
    rows: list[StoredRecord]
    more: int = 0  # Further records of the work that the search found.


def grouped(search: Search, page: Iterable[StoredRecord]) -> list[Group]:
    """Each work stands where its first record would, with its records from any later page."""
    rows = list(page)
    reader = Reader(MOST_ELSEWHERE)
    works = reader.works_of(r.pk for r in rows if r.kind in (Kind.BIBLIOGRAPHIC, Kind.AUTHORITY))
    first_of = {member.id: work[0].id for work in works.values() if work[1:] for member in work}
    found = rows
    if not first_of.keys() <= {row.pk for row in rows}:
        ids = Sieve.probing(search).in_order(first_of)
        held = StoredRecord.objects.in_bulk(ids)
        found = [held[pk] for pk in ids]
    hits: dict[int, list[StoredRecord]] = {}
    for row in found:
        if row.pk in first_of:
            hits.setdefault(first_of[row.pk], []).append(row)
    groups = []
    for row in rows:
        own = hits.get(first_of.get(row.pk, 0))
        if not own:
            groups.append(Group(None, [row]))
        elif own[0] == row:
            work = Work(reader, works[row.pk])
            groups.append(Group(work, own[:ROWS_A_WORK], len(own[ROWS_A_WORK:])))
    return groups
