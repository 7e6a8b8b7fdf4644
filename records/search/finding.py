"""A search: words, filters and an order, read from the same parameters wherever it is used."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

from django import forms
from django.db.models import BooleanField, Case, Q, QuerySet, When
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext_lazy as _

from rdamarc.messages import Message, Refusal
from rdamarc.record import Kind
from records.database import Statement
from records.models import StoredRecord
from records.search.bands import TITLES
from records.search.facets import facets_asked
from records.search.filters import FILTERS, Passing
from records.search.index import Clause, Phrase, search_index
from records.search.orders import ORDERS, TIERS, Tier
from records.search.parsing import Scope, parse, plain_words
from records.summary import Material, Rules
from records.widgets import FlatSelect

Records = QuerySet[StoredRecord]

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
_USUAL = Kind.BIBLIOGRAPHIC.value


def _scopes() -> list[tuple[str, Any]]:
    offered = [(name, one.scope_label) for name, one in FILTERS.items() if one.scope_label]
    return [*Scope.choices, *offered]


def _choice(label: Any, choices: Any, blank: Any) -> forms.ChoiceField:
    options = [("", blank), *choices]
    return forms.ChoiceField(label=label, required=False, choices=options, widget=FlatSelect)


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
    sort = forms.ChoiceField(
        label=_("Sort by"), required=False, choices=SORTS.items(), widget=FlatSelect
    )

    def __init__(self, params: Mapping[str, str]) -> None:
        given = {
            name: params.get(name, "").replace("\0", "") for name in (*self.base_fields, *FILTERS)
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

    @property
    def is_filtered_by_row(self) -> bool:
        """By something that few records pass: nearly all are bibliographic."""
        own = {name: value for name, value in self.criteria.items() if name not in FILTERS}
        return bool(own.keys() - {"q", "scope", "kind"}) or own.get("kind", _USUAL) != _USUAL

    def further_filters(self) -> list[tuple[str, str, str]]:
        """Each further filter in use: its name, its value, and that in words."""
        used = ((name, value) for name, value in self.params.items() if name in FILTERS)
        return [(name, value, FILTERS[name].describe(value)) for name, value in used]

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
    ) -> Statement | None:
        """Narrowed by what the index knows of the filters. None if it has nothing to go by."""
        facets = [[Phrase((token,)) for token in group] for group in facets_asked(self._asked())]
        narrowed = [[*clause, *facets] for clause in clauses or [[]]]
        return search_index().matching(narrowed, without) if any(narrowed) else None

    def clauses(self) -> list[Clause] | None:
        """None if the search asks nothing of the full-text index."""
        asked = self._asked()
        return parse(asked["q"], self._scope()) if self._has_words() else None

    @cached_property
    def further(self) -> list[Passing]:
        """What passes each filter that neither the index nor a record's row can answer."""
        asked = self._asked()
        used = [(name, value) for name, value in self.params.items() if name in FILTERS]
        if asked["q"] and asked["scope"] in FILTERS:
            used.append((asked["scope"], asked["q"]))
        return [FILTERS[name].passing(value) for name, value in used]

    def _has_words(self) -> bool:
        return bool(self.cleaned_data["q"]) and self.cleaned_data["scope"] not in FILTERS

    def _asked(self) -> dict[str, Any]:
        if not self.is_valid():
            name = next(iter(self.errors))
            label, cause = str(self.fields[name].label), str(self.errors[name][0])
            raise Refusal(Message("{label}: {cause}", label=label, cause=cause))
        return self.cleaned_data

    def filtered(self, *, with_deleted: bool = False, probing: bool = False) -> Records:
        """The records that pass every filter, whatever their words."""
        further = (passing.condition(probing=probing) for passing in self.further)
        return self.filtered_by_row(with_deleted=with_deleted).filter(*further)

    def filtered_by_row(self, *, with_deleted: bool = False) -> Records:
        asked = self._asked()
        exact = {name: asked[name] for name in ("kind", "material", "language") if asked[name]}
        found = StoredRecord.objects.filter(*(passing.rows for passing in self.further), **exact)
        if not with_deleted:
            found = found.filter(deleted=asked["deleted"])
        found = found.filter(self._years())
        if asked["rules"] == "not-rda":
            found = found.exclude(rules=Rules.RDA)
        elif asked["rules"]:
            found = found.filter(rules=asked["rules"])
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
        if sort in ("newest", "oldest") and (years := self._years()):
            return [replace(TIERS[sort][0], rows=years, words=words)]
        if sort in TIERS:
            return [replace(tier, words=words) for tier in TIERS[sort]]
        first, favoured = self._title_starts_so(), self._favoured()
        band = TITLES.token(plain_words(self.cleaned_data["q"]))
        return [Tier(first, bands=None, words=words, facet=band, is_range=True)] + [
            Tier(~first, words=own, without=tuple(chain(*favoured[:at])))
            for at, own in enumerate([*favoured, words])
        ]

    def _years(self) -> Q:
        bounds = {"year__gte": self._asked()["year_from"], "year__lte": self._asked()["year_to"]}
        return Q(*((test, year) for test, year in bounds.items() if year is not None))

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
