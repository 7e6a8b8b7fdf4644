"""A search: words, filters and an order, read from the same parameters wherever it is used."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from django import forms
from django.db.models import BooleanField, Case, Exists, OuterRef, Q, QuerySet, When
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rdamarc.messages import Message, Refusal
from rdamarc.record import Kind
from records.models import Batch, Revision, StoredRecord
from records.search.bands import TITLES
from records.search.facets import facets_asked
from records.search.index import Clause, Phrase, Subquery, search_index
from records.search.orders import ORDERS, TIERS, Tier
from records.search.parsing import Scope, parse, plain_words
from records.summary import Material, Rules

Records = QuerySet[StoredRecord]
NO_RECORD = Q(id=0)

KINDS = {
    Kind.BIBLIOGRAPHIC.value: _("Bibliographic"),
    Kind.AUTHORITY.value: _("Authority"),
    Kind.HOLDINGS.value: _("Holdings"),
    Kind.OTHER.value: _("Other"),
}
SORTS = {
    "relevance": _("Best match"),
    "title": _("Title"),
    "creator": _("Creator"),
    "newest": _("Date, newest first"),
    "oldest": _("Date, oldest first"),
    "changed": _("Last changed"),
}
_OF_DISPLAY = ("sort", "grouped")


@dataclass(frozen=True)
class Filter:
    """A further way to narrow a search, which another app offers as a parameter of its own."""

    # From its value, and whether to probe: to test each of a few records, not list all that pass.
    condition: Callable[[str, bool], Q]
    describe: Callable[[str], str]
    scope_label: Any = None  # With one, the search box offers it and hands it what is typed.


def named_in(rows: QuerySet[Any, Any], probing: bool) -> Q:
    """The condition of a filter that has rows of its own, each with a `record`."""
    if probing:
        return Q(Exists(rows.filter(record=OuterRef("id"))))
    return Q(id__in=rows.values("record_id"))


def selected_by(sql: str, params: Sequence[str], probing: bool) -> Q:
    """As `named_in`, for SQL that selects ids and, as a probe, only that of the outer `record`."""
    if probing:
        return Q(RawSQL(f"EXISTS ({sql})", params, BooleanField()))
    return Q(id__in=RawSQL(sql, params))


_filters: dict[str, Filter] = {}


def register_filter(name: str, further: Filter) -> None:
    _filters[name] = further


def _scopes() -> list[tuple[str, Any]]:
    offered = [(name, one.scope_label) for name, one in _filters.items() if one.scope_label]
    return [*Scope.choices, *offered]


def _choice(label: Any, choices: Any, blank: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", blank), *choices])


class Search(forms.Form):
    q = forms.CharField(label=_("Search"), required=False)
    scope = forms.ChoiceField(label=_("Search in"), required=False, choices=_scopes)
    kind = _choice(_("Kind of record"), KINDS.items(), _("Any"))
    material = _choice(_("Material"), Material.choices, _("Any"))
    language = forms.RegexField(
        r"^[a-z]{1,3}$", label=_("Language"), required=False, widget=forms.Select
    )
    year_from = forms.IntegerField(
        label=_("From year"), required=False, min_value=0, max_value=9999
    )
    year_to = forms.IntegerField(label=_("To year"), required=False, min_value=0, max_value=9999)
    rules = _choice(
        _("Cataloguing rules"),
        [Rules.choices[0], ("not-rda", _("Not RDA")), *Rules.choices[1:]],
        _("Any"),
    )
    deleted = forms.BooleanField(label=_("Deleted records"), required=False)
    grouped = forms.BooleanField(label=_("Group by work"), required=False)
    sort = forms.ChoiceField(label=_("Sort by"), required=False, choices=SORTS.items())

    def __init__(self, params: Mapping[str, str]) -> None:
        given = {
            name: params.get(name, "").replace("\0", "") for name in (*self.base_fields, *_filters)
        }
        self.params = {name: value for name, value in given.items() if value}
        super().__init__(self.params)

    @property
    def criteria(self) -> dict[str, str]:
        """The parameters that say which records, and not how they are shown."""
        return {name: value for name, value in self.params.items() if name not in _OF_DISPLAY}

    @property
    def is_filtered(self) -> bool:
        return bool(self.criteria.keys() - {"q", "scope"})

    def further_filters(self) -> list[tuple[str, str, str]]:
        """Each further filter in use: its name, its value, and that in words."""
        used = ((name, value) for name, value in self.params.items() if name in _filters)
        return [(name, value, _filters[name].describe(value)) for name, value in used]

    def records(self, *, with_deleted: bool = False, probing: bool = False) -> Records:
        """The records found, in no order."""
        found, clauses = self.filtered(with_deleted=with_deleted, probing=probing), self.clauses()
        if clauses is None:
            return found
        return found.filter(self.indexed(clauses)) if clauses else found.none()

    def listed(self, *, probing: bool = False) -> Records:
        """The same records, for a page: even without words, the index finds them sooner."""
        found = self.records(probing=probing)
        return found.filter(self.indexed(None)) if self.clauses() is None else found

    def indexed(self, clauses: list[Clause] | None, without: Sequence[Clause] = ()) -> Q:
        """What the index finds for these words."""
        if subquery := self.subquery(clauses, without):
            sql, params = subquery
            return Q(RawSQL(search_index().among(sql), params, BooleanField()))
        return Q()

    def subquery(
        self, clauses: list[Clause] | None, without: Sequence[Clause] = ()
    ) -> Subquery | None:
        """Narrowed by what the index knows of the filters. None if it has nothing to go by."""
        facets = [[Phrase((token,)) for token in group] for group in facets_asked(self._asked())]
        narrowed = [[*clause, *facets] for clause in clauses or [[]]]
        return search_index().matching(narrowed, without) if any(narrowed) else None

    def clauses(self) -> list[Clause] | None:
        """None if the search asks nothing of the full-text index."""
        asked = self._asked()
        return parse(asked["q"], self._scope()) if self._has_words() else None

    @property
    def has_filters_outside_index(self) -> bool:
        scope = self.params.get("scope") if "q" in self.params else None
        return bool({"deleted", *_filters} & {*self.params, scope})

    def _has_words(self) -> bool:
        return bool(self.cleaned_data["q"]) and self.cleaned_data["scope"] not in _filters

    def _asked(self) -> dict[str, Any]:
        if not self.is_valid():
            name = next(iter(self.errors))
            label, cause = str(self.fields[name].label), str(self.errors[name][0])
            raise Refusal(Message("{label}: {cause}", label=label, cause=cause))
        return self.cleaned_data

    def filtered(self, *, with_deleted: bool = False, probing: bool = False) -> Records:
        """The records that pass every filter, whatever their words."""
        asked = self._asked()
        exact = {name: asked[name] for name in ("kind", "material", "language") if asked[name]}
        found = StoredRecord.objects.filter(**exact)
        if not with_deleted:
            found = found.filter(deleted=asked["deleted"])
        if asked["q"] and asked["scope"] in _filters:
            found = found.filter(_filters[asked["scope"]].condition(asked["q"], probing))
        if asked["year_from"] is not None:
            found = found.filter(year__gte=asked["year_from"])
        if asked["year_to"] is not None:
            found = found.filter(year__lte=asked["year_to"])
        if asked["rules"] == "not-rda":
            found = found.exclude(rules=Rules.RDA)
        elif asked["rules"]:
            found = found.filter(rules=asked["rules"])
        for name, further in _filters.items():
            if name in self.params:
                found = found.filter(further.condition(self.params[name], probing))
        return found

    def sorted_records(self, *, probing: bool = False) -> Records:
        found, sort = self.listed(probing=probing), self._sort()
        if sort in ORDERS:
            return found.order_by(*ORDERS[sort])
        # Our own ranking, so that both databases give one order.
        favoured = filter(None, map(self.subquery, self._favoured()))
        ranks = [self._title_starts_so(), *(Q(id__in=RawSQL(*each)) for each in favoured)]
        rank = Case(*(When(test, then=at) for at, test in enumerate(ranks)), default=len(ranks))
        return found.order_by(rank, "title_key", "id")

    def tiers(self) -> list[Tier]:
        """The same order as `sorted_records`, a part at a time."""
        words, sort = self.clauses(), self._sort()
        if sort in TIERS:
            return [replace(tier, words=words) for tier in TIERS[sort]]
        first, favoured = self._title_starts_so(), self._favoured()
        band = TITLES.token(plain_words(self.cleaned_data["q"]))
        return [Tier(first, bands=None, words=words, facet=band, is_range=True)] + [
            Tier(~first, words=own, without=tuple(chain(*favoured[:at])))
            for at, own in enumerate([*favoured, words])
        ]

    def _sort(self) -> str:
        sort: str = self.cleaned_data["sort"]
        return sort if sort in ORDERS else "relevance" if self._has_words() else "title"

    def _title_starts_so(self) -> Q:
        words = plain_words(self.cleaned_data["q"])
        return Q(title_key__gte=words, title_key__lt=f"{words}!")  # `!` follows the space.

    def _favoured(self) -> list[list[Clause]]:
        scopes = (Scope.TITLE, Scope.NAME) if self._scope() == Scope.KEYWORD else ()
        narrower = (parse(self.cleaned_data["q"], scope) for scope in scopes)
        return [clauses for clauses in narrower if clauses and clauses != self.clauses()]

    def _scope(self) -> Scope:
        return Scope(self.cleaned_data["scope"] or Scope.KEYWORD)


def as_id(text: str) -> int:
    """The id that a parameter names, or 0, which names nothing."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0


def _in_batch(batch: str, probing: bool) -> Q:
    return named_in(Revision.objects.filter(batch_id=as_id(batch)), probing)


def _describe_batch(batch: str) -> str:
    return str(Batch.objects.filter(id=as_id(batch)).first() or gettext("Unknown batch"))


register_filter("batch", Filter(_in_batch, _describe_batch))
