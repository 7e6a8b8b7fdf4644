from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rdamarc.folding import fold
from rdamarc.messages import Refusal
from records.access import Right, requires
from records.models import StoredRecord
from records.search.finding import Search
from records.search.listing import results_of
from records.search.walking import Stretch
from records.widgets import FlatSelect
from records.wording import shown
from vocabularies.lookup import vocabulary

PAGE_SIZE = 25


@require_safe
@requires(Right.READ)
def results(request: HttpRequest) -> HttpResponse:
    search = Search(request.GET.dict())
    languages = _languages(search.params.get("language"))
    search.fields["language"].widget = FlatSelect(choices=languages)
    is_grouped = search["grouped"].data and not search["deleted"].data
    places = {name: request.GET.get(name, "") for name in ("after", "before")}
    number = request.GET.get("page")
    try:
        found, refusal = results_of(search, PAGE_SIZE, numbered=number is not None, **places), ""
    except Refusal as error:
        found, refusal = [], shown(error.message)
    stretch = found if isinstance(found, Stretch) else None
    page = None if isinstance(found, Stretch) else Paginator(found, PAGE_SIZE).get_page(number)
    if page is not None:
        total: int | None = page.paginator.count
    else:
        total = search.listed().count() if "count" in request.GET else None
    held = StoredRecord.objects.in_bulk(list(page or ()))
    context = {
        "search": search,
        "search_query": urlencode(search.params),
        "is_grouped": is_grouped,
        "refusal": refusal,
        "page": page,
        "stretch": stretch,
        "total": total,
        "rows": stretch.rows if stretch else [held[pk] for pk in page or ()],
    }
    return render(request, "records/search.html", context)


@require_safe
@requires(Right.READ)
def count(request: HttpRequest) -> HttpResponse:
    """The results of a broad search are shown first, and ask for their number afterwards."""
    total = Search(request.GET.dict()).listed().count()
    return render(request, "records/_count.html", {"total": total})


def _languages(chosen: str | None) -> list[tuple[str, str]]:
    """The languages that the catalogue holds."""
    names = vocabulary("languages")
    codes = set(StoredRecord.languages()) | ({chosen} if chosen else set())
    choices = [(code, shown(term.label) if (term := names.get(code)) else code) for code in codes]
    return [("", _("Any")), *sorted(choices, key=lambda choice: fold(choice[1]))]
