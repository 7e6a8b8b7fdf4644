"""Search filters: the records that use an authority, or that have the heading of some field."""

from django.db.models import Q
from django.utils.translation import gettext as _

from authorities.links.authority import load_authorities
from authorities.links.fields import Use
from authorities.links.uses import keyed_for, keyed_with
from rdamarc.record import Kind
from records.search.filters import NO_RECORD, Filter, Passing, as_id, register_filter, selected_by


def register() -> None:
    register_filter("authority", Filter(_using, _describe_authority))
    register_filter("heading", Filter(_with_heading, _describe_heading))


def _using(value: str) -> Passing:
    authority = load_authorities([as_id(value)]).get(as_id(value))
    if authority is None:
        return NO_RECORD
    return selected_by(keyed_for(authority), keyed_for(authority, probing=True))


def _with_heading(value: str) -> Passing:
    use = Use.named(value)
    if use is None:
        return NO_RECORD
    passing = selected_by(keyed_with(use.wording), keyed_with(use.wording, probing=True))
    return passing._replace(rows=Q(kind=Kind.BIBLIOGRAPHIC))


def _describe_authority(value: str) -> str:
    return _described(str(load_authorities([as_id(value)]).get(as_id(value), "")))


def _describe_heading(value: str) -> str:
    use = Use.named(value)
    return _described(use.text if use else "")


def _described(heading: str) -> str:
    return _("With “%(heading)s”") % {"heading": heading} if heading else _("Unknown heading")
