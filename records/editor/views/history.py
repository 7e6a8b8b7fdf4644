"""A record's history, for anyone who may read it, and restoring from it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from records import store
from records.access import Right, requires, signed_in
from records.editor import history
from records.editor.changes import side_of
from records.editor.differences import differences
from records.editor.plugins import EDITABLE_KINDS
from records.editor.saving import Diverted
from records.models import StoredRecord
from records.search.filters import as_id

PAGE_SIZE = 20
RECENT = 10


@require_safe
@requires(Right.READ)
def index(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(StoredRecord, pk=pk)
    page = Paginator(history.revisions_of(pk), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "row": row,
        "page": page,
        "entries": history.entries(store.load(pk), list(page)),
        "may_restore": _may_restore(request, row),
    }
    return render(request, "editor/history.html", context)


@require_safe
@requires(Right.READ)
def version(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    row = get_object_or_404(StoredRecord, pk=pk)
    if not 0 < number <= row.version:
        raise Http404
    current = store.load(pk)
    then = store.state_at(current, number)
    changed = differences(side_of(then), side_of(current))
    context = {
        "row": row,
        "revision": history.revisions_of(pk).get(version=number),
        "record": then.record,
        "differences": [each for each in changed if each.tag != "005"],
        "may_restore": _may_restore(request, row),
    }
    return render(request, "editor/version.html", context)


@require_safe
@requires(Right.EDIT)
def recent(request: HttpRequest, pk: int) -> HttpResponse:
    """The History tab of the editor's side panel."""
    row = get_object_or_404(StoredRecord, pk=pk)
    entries = history.entries(store.load(pk), list(history.revisions_of(pk)[:RECENT]))
    return render(request, "editor/_recent_history.html", {"row": row, "entries": entries})


@require_POST
@requires(Right.EDIT)
def restore(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    get_object_or_404(StoredRecord, pk=pk)
    seen, field_id = as_id(request.POST.get("seen", "")), request.POST.get("field")
    outcome = history.restore(
        pk, number, seen_version=seen, field_id=field_id, by=signed_in(request)
    )
    if isinstance(outcome, Diverted):
        return redirect(outcome.address)
    if outcome.version > seen:
        messages.success(request, _("Restored, as a new version."))
    else:
        messages.info(request, _("The record is already like that."))
    return redirect("editor:history", pk)


def _may_restore(request: HttpRequest, row: StoredRecord) -> bool:
    return request.user.has_perm(Right.EDIT) and not row.deleted and row.kind in EDITABLE_KINDS
