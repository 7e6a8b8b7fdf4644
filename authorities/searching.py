"""Search filters: the records that use an authority, or that have the heading of some field."""

from django.db.models import Q
from django.utils.translation import gettext as _

from authorities.links.authority import load_authorities
from authorities.links.fields import Use
from authorities.links.uses import uses_statement, wording_statement
from records.search.finding import NO_RECORD, Filter, as_id, register_filter, selected_by


def register() -> None:
    register_filter("authority", Filter(_using, _describe_authority))
    register_filter("heading", Filter(_with_heading, _describe_heading))


def _using(value: str, probing: bool) -> Q:
    authority = load_authorities([as_id(value)]).get(as_id(value))
    if authority is None:
        return NO_RECORD
    return selected_by(*uses_statement(authority, probing=probing), probing)


def _with_heading(value: str, probing: bool) -> Q:
    use = Use.named(value)
    if use is None:
        return NO_RECORD
    return selected_by(*wording_statement(use.wording, probing=probing), probing)


def _describe_authority(value: str) -> str:
    return _described(str(load_authorities([as_id(value)]).get(as_id(value), "")))


def _describe_heading(value: str) -> str:
    use = Use.named(value)
    return _described(use.text if use else "")


def _described(heading: str) -> str:
    return _("With “%(heading)s”") % {"heading": heading} if heading else _("Unknown heading")
