from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from exchange.exporting.forms import ExportForm
from exchange.exporting.job import start_export, start_saved_export
from exchange.exporting.request import ExportRequest
from exchange.exporting.writing import outgoing
from exchange.models import SavedExport
from rdamarc.formats import FORMATS, OutputOptions, make_encoder
from rdamarc.messages import Message, Refusal
from records import files, store
from records.access import Right, requires, signed_in
from records.jobs.kinds import WITH_FINDINGS
from records.models import Job, StoredRecord
from records.search.filters import as_id
from records.search.finding import Search


@requires(Right.EXPORT)
def export(request: HttpRequest) -> HttpResponseBase:
    """The address says which records: a selection, the parameters of a search, or everything."""
    user = signed_in(request)
    search = Search(request.GET.dict()).criteria
    ids = [as_id(text) for text in request.GET.getlist("id")] or None
    if "selection" in request.GET and not ids:
        raise Refusal(Message("No record is selected. Tick some in the results first."))
    form = ExportForm(request.POST or None, initial={"kind": search.get("kind")})
    if form.is_valid():
        wanted = form.request_for(search, ids)
        saved = None
        if name := form.cleaned_data["save_as"]:
            settings = {"request": wanted.to_json(), "last_revision": None, "last_run_at": None}
            saved, _created = SavedExport.objects.update_or_create(
                owner=user, name=name, defaults=settings
            )
        job = start_export(wanted, by=user, saved=saved)
        return redirect(job) if saved else _deliver(job)
    context = {
        "form": form,
        "count": ExportRequest(OutputOptions("mrc"), search, ids).records().count(),
        "ids": ids,
        "search_query": urlencode(search),
        "saved_exports": SavedExport.objects.filter(owner=user).order_by("name"),
    }
    return render(request, "exchange/export.html", context)


@require_POST
@requires(Right.EXPORT)
def run_saved(request: HttpRequest, pk: int) -> HttpResponseBase:
    saved = get_object_or_404(SavedExport, pk=pk, owner=signed_in(request))
    return _deliver(start_saved_export(saved, only_changes="everything" not in request.POST))


@require_POST
@requires(Right.EXPORT)
def delete_saved(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(SavedExport, pk=pk, owner=signed_in(request)).delete()
    messages.success(request, _("The saved settings are deleted."))
    return redirect("exchange:export")


@require_safe
@requires(Right.EXPORT)
def download(request: HttpRequest, pk: int, name: str) -> HttpResponseBase:
    row = get_object_or_404(StoredRecord, pk=pk)
    if name not in FORMATS:
        raise Http404
    encoder = make_encoder(OutputOptions(name))
    data, findings = encoder.encode(outgoing(store.load(pk)))
    if data is None or (findings and "anyway" not in request.GET):
        context = {"row": row, "findings": findings, "is_written": data is not None}
        return render(request, "exchange/download.html", context)
    file_name = f"{row.control_number[:60] or row.pk}{FORMATS[name].extension}"
    content = iter([encoder.header + data + encoder.footer])
    return files.download(file_name, FORMATS[name].media_type, content)


def _deliver(job: Job) -> HttpResponseBase:
    """The file itself, if it is ready and there is nothing to say about it."""
    if job.result and job.counts.get("written") and not job.counts.get(WITH_FINDINGS):
        return files.download_file(job.result)
    return redirect(job)
