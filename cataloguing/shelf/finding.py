"""Search by call number: `/search/?call_number=QA76.73`."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.shelf.browsing import shelves_in_use
from cataloguing.shelf.numbers import key_on, readings
from records.key_rows import IN_RANGE, rows_where
from records.keys import above
from records.search.filters import NO_RECORD, Filter, Passing, selected_by


def _starting_with(text: str) -> Passing:
    keys = [key_on(shelf, each) for shelf in shelves_in_use() for each in readings(shelf, text)]
    if not keys:
        return NO_RECORD
    ends = [end for key in keys for end in (key, above(key))]
    listing, probe = (
        f"SELECT record_id FROM ({rows_where([IN_RANGE] * len(keys), probing=probing)}) k"
        for probing in (False, True)
    )
    return selected_by((listing, ends), (probe, ends))


def _describe(text: str) -> str:
    return _("Call number starts with %(text)s") % {"text": text[:60]}


CALL_NUMBER_FILTER = Filter(_starting_with, _describe, gettext_lazy("Call number"))
