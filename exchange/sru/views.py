"""Searching another library, and opening one of its records in the editor."""

from typing import Any, NamedTuple

from django.core.signing import BadSignature
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from exchange.matching import find_held
from exchange.sru import client, copying, cql
from exchange.sru.forms import SearchForm
from exchange.sru.models import Target
from rdamarc.findings import Finding
from rdamarc.messages import Message, Refusal
from rdamarc.record import Kind, Record
from records.access import Right, requires, signed_in
from records.editor.drafts import start_draft
from records.models import Library, StoredRecord
from records.summary import edition_text, summarize
from records.tags import by_tag

_LAST_TARGET = "sru.target"


class Hit(NamedTuple):
    record: Record
    row: StoredRecord  # Never saved: it has what our own results show.
    edition: str
    findings: list[Finding]
    held: list[StoredRecord]
    left_out: list[str]
    sealed: str


@require_safe
@requires(Right.EDIT)
def search(request: HttpRequest) -> HttpResponse:
    asked = request.GET.keys() - {"target"}
    last = request.GET.get("target") or request.session.get(_LAST_TARGET)
    form = SearchForm(request.GET if asked else None, initial={"target": last})
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        target = form.cleaned_data["target"]
        request.session[_LAST_TARGET] = target.pk
        try:
            context |= _results(target, cql.build(target.indexes, form.terms), _start(request))
        except Refusal as refusal:
            context["problems"] = [refusal.message]
    return render(request, "exchange/sru/search.html", context)


def _start(request: HttpRequest) -> int:
    text = request.GET.get("start", "")
    return max(1, int(text)) if text.isdecimal() and len(text) < 10 else 1


def _results(target: Target, query: str, start: int) -> dict[str, Any]:
    reply = client.search(target, query, start)
    profile = Library.current().profile
    hits, problems = [], reply.problems
    for reading in reply.readings:
        record = reading.record
        if record is None:
            problems += [finding.message for finding in reading.findings]
        elif record.kind in (Kind.BIBLIOGRAPHIC, Kind.AUTHORITY):
            copy = copying.prepare(record, profile, target.keeps_local_fields)
            hits.append(_hit(record, reading.findings, copy))
    end = start + reply.sent - 1
    return {
        "target": target,
        "hits": hits,
        "problems": problems,
        "total": reply.total,
        "start": start,
        "end": end,
        "previous": max(1, start - client.PAGE_SIZE) if start > 1 else None,
        # Some servers send fewer than were asked for.
        "next": end + 1 if reply.sent and reply.goes_on_after(end) else None,
    }


def _hit(record: Record, findings: list[Finding], copy: copying.Copy) -> Hit:
    row = StoredRecord(kind=record.kind, **summarize(record, by_tag(record))._asdict())
    edition, held = edition_text(record), find_held(record)
    return Hit(record, row, edition, findings, held, copy.left_out, copying.seal(copy.record))


@require_POST
@requires(Right.EDIT)
def copy(request: HttpRequest) -> HttpResponse:
    try:
        record = copying.unseal(request.POST.get("record", ""))
    except BadSignature as error:
        raise Refusal(Message("This result is damaged. Search for it again.")) from error
    return redirect(start_draft(record, signed_in(request)))
