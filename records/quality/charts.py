"""From the running totals to the bars of the page, and from a bar to its records."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from rdamarc.definitions import field_definition
from rdamarc.findings import Severity
from rdamarc.profiles import CORE_ELEMENTS, Profile
from rdamarc.record import Kind
from rdamarc.validation import RULES, Rule
from records.quality.marks import ABSENT, CLEAN, CODED, FIXABLE, UNCHECKED
from records.quality.tallies import marked
from records.search.filters import Filter, Passing, named_in
from records.summary import Rules
from records.wording import shown

FILTER_NAME = "quality"

_GRADES = {
    Severity.ERROR.value: (_("With errors"), "error"),
    Severity.WARNING.value: (_("Warnings at worst"), "warning"),
    Severity.INFO.value: (_("Advice only"), "info"),
    CLEAN: (_("No findings"), "success"),
    UNCHECKED: (_("Could not be checked"), ""),
}
_SEVERITY_TITLES = {
    Severity.ERROR: _("Errors"),
    Severity.WARNING: _("Warnings"),
    Severity.INFO: pgettext_lazy("findings", "Advice"),
}
_CODED_TONES = {Rules.RDA: "accent", Rules.HYBRID: "info", Rules.OLDER: ""}
_THINNEST_BAR = 0.6  # Percent: one record in a million still shows.


@dataclass(frozen=True)
class Bar:
    label: str
    records: int
    share: float  # Percent of the records of this kind.
    url: str
    tone: str
    width: str = "0"  # Percent of the track.
    rule: Rule | None = None
    fixable: int = 0


class Charts:
    """The charts of one kind of record."""

    def __init__(self, kind: Kind, counts: Counter[str], profile: Profile) -> None:
        self.kind, self.counts, self.profile = kind, counts, profile
        self.total = count_records(counts)

    def by_rules(self) -> list[Bar]:
        bars = [
            self._bar(CODED + rules, str(rules.label), tone, rules=rules.value)
            for rules, tone in _CODED_TONES.items()
        ]
        return _scaled(bars, self.total)

    def by_grade(self) -> list[Bar]:
        bars = [
            self._bar(grade, str(label), tone)
            for grade, (label, tone) in _GRADES.items()
            if grade != UNCHECKED or self.counts[grade]
        ]
        return _scaled(bars, self.total)

    def missing(self) -> list[Bar]:
        """A profile names core elements for descriptions. Authorities lack whole fields."""
        bars = [
            self._bar(rule.code, _element_name(rule.core_element), "warning")
            for rule in self._rules_found()
            if rule.core_element
        ]
        bars += [
            self._bar(name, _field_name(name.removeprefix(ABSENT)), "warning")
            for name in self.counts
            if name.startswith(ABSENT)
        ]
        return _scaled(_longest_first(bars))

    def by_severity(self) -> list[tuple[str, str, list[Bar]]]:
        """For each severity that has findings: its name, its title and a bar for each rule."""
        bars = [
            replace(
                self._bar(rule.code, shown(rule.title), severity_of(rule, self.profile)),
                rule=rule,
                fixable=self.counts[FIXABLE + rule.code],
            )
            for rule in self._rules_found()
        ]
        bars = _scaled(_longest_first(bars))
        groups = [
            (severity.value, str(title), [bar for bar in bars if bar.tone == severity])
            for severity, title in _SEVERITY_TITLES.items()
        ]
        return [group for group in groups if group[2]]

    def _rules_found(self) -> list[Rule]:
        found = (rule for rule in RULES.values() if self.counts[rule.code])
        return [rule for rule in found if severity_of(rule, self.profile) != "off"]

    def _bar(self, mark: str, label: str, tone: str, **search: str) -> Bar:
        records = self.counts[mark]
        url = search_url(self.kind, **(search or {FILTER_NAME: mark}))
        return Bar(label, records, 100 * records / (self.total or 1), url, tone)


def count_records(counts: Counter[str]) -> int:
    return sum(counts[CODED + rules] for rules in Rules)


def severity_of(rule: Rule, profile: Profile) -> str:
    return profile.severities.get(rule.code, rule.severity.value)


def search_url(kind: Kind, **params: str) -> str:
    return f"{reverse('records:search')}?{urlencode({'kind': kind.value} | params)}"


def _longest_first(bars: Iterable[Bar]) -> list[Bar]:
    return sorted(bars, key=lambda bar: (-bar.records, bar.label))


def _scaled(bars: list[Bar], whole: int = 0) -> list[Bar]:
    whole = whole or max((bar.records for bar in bars), default=0)
    return [
        replace(bar, width=f"{max(_THINNEST_BAR, 100 * bar.records / whole):.1f}")
        if bar.records
        else bar
        for bar in bars
    ]


def _element_name(key: str) -> str:
    title, tag, subfield = CORE_ELEMENTS[key]
    return f"{shown(title)} ({tag}\u00a0${subfield})" if subfield else f"{shown(title)} ({tag})"


def _field_name(tag: str) -> str:
    definition = field_definition(Kind.AUTHORITY, tag)
    if tag == "1XX":
        return gettext("Heading (1XX)")
    return f"{shown(definition.label)} ({tag})" if definition else tag


def _has_mark(mark: str) -> Passing:
    return named_in(marked(mark))


def _describe(mark: str) -> str:
    if mark in _GRADES:
        return str(_GRADES[mark][0])
    if mark.startswith(ABSENT):
        return gettext("Missing: %(field)s") % {"field": _field_name(mark.removeprefix(ABSENT))}
    rule = RULES.get(mark.removeprefix(FIXABLE))
    if rule is None:
        return gettext("Unknown rule")
    name = f"{shown(rule.title)} ({rule.code})"
    return name if mark == rule.code else gettext("Has a safe fix: %(rule)s") % {"rule": name}


SEARCH_FILTER = Filter(_has_mark, _describe)
