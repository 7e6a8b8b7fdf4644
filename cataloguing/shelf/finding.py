"""Search by call number: `/search/?call_number=QA76.73`."""

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.shelf.browsing import shelves_in_use
from cataloguing.shelf.numbers import key_on, readings
from records.key_rows import IN_RANGE, rows_where
from records.keys import above
from records.search.finding import NO_RECORD, Filter, selected_by


def _starting_with(text: str, probing: bool) -> Q:
    keys = [key_on(shelf, each) for shelf in shelves_in_use() for each in readings(shelf, text)]
    if not keys:
        return NO_RECORD
    sql = f"SELECT record_id FROM ({rows_where([IN_RANGE] * len(keys), probing=probing)}) k"
    return selected_by(sql, [end for key in keys for end in (key, above(key))], probing)


def _describe(text: str) -> str:
    return _("Call number starts with %(text)s") % {"text": text[:60]}


CALL_NUMBER_FILTER = Filter(_starting_with, _describe, gettext_lazy("Call number"))
