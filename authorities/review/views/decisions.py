"""What the queue's forms post."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST

from authorities.review import deciding, editing, entering
from authorities.review.listing import colleagues
from authorities.review.models import Item
from authorities.review.views.pages import item_page
from rdamarc.messages import Message, Refusal
from records.access import Right, requires, signed_in
from records.models import StoredRecord
from records.search.filters import as_id
from records.views.asked import own_address
from records.wording import shown

LONGEST_COMMENT = 2000
LONGEST_ANSWER = 9999  # As a field in ISO 2709.
REFUSALS_SHOWN = 5


@require_POST
@requires(Right.EDIT)
def decide(request: HttpRequest) -> HttpResponse:
    return redirect(_address(request, "next" if _is_decided(request, None) else "back"))


@require_POST
@requires(Right.EDIT)
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    """The screen of a proposal posts here, and gets its answers back unless they were taken."""
    answers = _answers(request)
    if request.POST.get("decision") and _is_decided(request, answers):
        return redirect(_address(request, "next"))
    return item_page(request, get_object_or_404(Item, pk=pk), answers.given)


def _answers(request: HttpRequest) -> deciding.Answers:
    """An answer that is still the proposed one follows the proposal when other answers move it."""
    posted = {name: str(text).replace("\r\n", "\n") for name, text in request.POST.items()}
    proposed = {name[4:]: text for name, text in posted.items() if name.startswith("was-")}
    seen = {name: posted.get(f"q-{name}", "") for name in proposed}
    if any(len(text) > LONGEST_ANSWER for text in seen.values()):
        raise Refusal(Message("Keep each answer within {limit} characters.", limit=LONGEST_ANSWER))
    return deciding.Answers({n: text for n, text in seen.items() if text != proposed[n]}, seen)


def _is_decided(request: HttpRequest, answers: deciding.Answers | None) -> bool:
    decision = request.POST.get("decision", "")
    try:
        outcome = _decide(request, decision, signed_in(request), answers)
    except Refusal as refusal:
        messages.error(request, shown(refusal.message))
        return False
    if outcome.done:
        messages.success(request, _done(decision, outcome.done))
    for item, cause in outcome.refused[:REFUSALS_SHOWN]:
        messages.error(request, f"{item}: {shown(cause)}")
    if count := len(outcome.refused[REFUSALS_SHOWN:]):
        more = ngettext(
            "%(count)s more was not decided.", "%(count)s more were not decided.", count
        )
        messages.error(request, more % {"count": count})
    return not outcome.refused


def _decide(
    request: HttpRequest, decision: str, user: User, answers: deciding.Answers | None
) -> deciding.Outcome:
    if decision in ("approve", "return", "assign") and not user.has_perm(Right.APPROVE):
        raise PermissionDenied
    tickets, comment = request.POST.getlist("ticket"), _comment(request)
    if not tickets:
        raise Refusal(Message("Select at least one item."))
    former, named = request.POST.get("former", ""), request.POST.get("to", "")
    to = colleagues().filter(is_active=True, pk=as_id(named) % 2**31).first()
    if named and to is None:
        raise Refusal(Message("That user cannot take items for review."))
    match decision:
        case "approve":
            return deciding.approve(tickets, user, comment, former, answers)
        case "propose":
            return deciding.leave_for_validation(tickets, user, comment, answers)
        case "return":
            return deciding.send_back(tickets, user, comment, to)
        case "assign":
            return deciding.assign(tickets, user, comment, to)
        case "withdraw":
            return deciding.withdraw(tickets, user, comment)
        case "resend":
            return deciding.resend(tickets, user, comment, former)
    raise Refusal(Message("Choose a decision."))


def _done(decision: str, items: list[Item]) -> str:
    count = len(items)
    what = str(items[0]) if count == 1 else ngettext("%(count)s item", "%(count)s items", count)
    sentence = {
        "approve": _("Approval recorded: %(what)s"),
        "return": _("Returned to the cataloguer: %(what)s"),
        "assign": _("Assignment recorded: %(what)s"),
        "withdraw": _("Taken off the queue: %(what)s"),
        "resend": _("Sent to the supervisors: %(what)s"),
        "propose": _("Left for validation: %(what)s"),
    }[decision]
    return sentence % {"what": what if count == 1 else what % {"count": count}}


def _comment(request: HttpRequest) -> str:
    comment = request.POST.get("comment", "").strip()
    if len(comment) > LONGEST_COMMENT:
        raise Refusal(Message("Keep the comment within {limit} characters.", limit=LONGEST_COMMENT))
    return comment


def _address(request: HttpRequest, name: str) -> str:
    address = request.POST.get(name) or request.POST.get("back", "")
    return own_address(address) or reverse("review:queue")


@require_POST
@requires(Right.EDIT)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    item, user = get_object_or_404(Item, pk=pk), signed_in(request)
    if not item.is_open or item.ticket != request.POST.get("ticket"):
        messages.error(request, shown(deciding.overtaken(item)))
        return redirect(item)
    return redirect(editing.draft_for(item, user, _answers(request).given))


@require_http_methods(["GET", "HEAD", "POST"])
@requires(Right.EDIT)
def flag(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(StoredRecord, pk=pk, kind="authority")
    if request.method != "POST":
        return render(request, "authorities/review/flag.html", {"row": row})
    entering.flag(pk, _comment(request), by=signed_in(request))
    messages.success(request, _("The authority is flagged for review."))
    return redirect(row)


@require_POST
@requires(Right.EDIT)
def character(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(StoredRecord, pk=pk, kind="authority")
    return redirect(entering.flag_character(pk, by=signed_in(request)))
