"""A record's filters as tokens, so that the index can cross a common word with a rare filter."""

from collections.abc import Mapping
from typing import Any

from rdamarc.record import Kind
from records.search.bands import CREATORS, TITLES, YEARS
from records.summary import Rules, Summary

NO_CREATOR, NO_YEAR = "_creator_none", "_years_none"


def facet_tokens(kind: Kind, summary: Summary) -> str:
    values = {
        "kind": "" if kind == Kind.BIBLIOGRAPHIC else kind.value,
        "material": summary.material,
        "language": summary.language,
        "rules": summary.rules,
    }
    return " ".join(
        [
            *(f"_{name}_{own}" for name, own in values.items() if own.isascii() and own.isalnum()),
            TITLES.token(summary.title_key),
            CREATORS.token(summary.creator_key) if summary.creator_key else NO_CREATOR,
            NO_YEAR if summary.year is None else YEARS.token(summary.year),
        ]
    )


def facets_asked(asked: Mapping[str, Any]) -> list[list[str]]:
    """Groups of tokens. A record that passes the filters has one of each, but so may others."""
    values = {name: [asked[name]] for name in ("kind", "material", "language", "rules")}
    if asked["kind"] == Kind.BIBLIOGRAPHIC:
        del values["kind"]
    if asked["rules"] == "not-rda":
        values["rules"] = [Rules.HYBRID.value, Rules.OLDER.value]
    groups = [[f"_{name}_{value}" for value in own] for name, own in values.items() if any(own)]
    first, last = asked["year_from"], asked["year_to"]
    if first is not None or last is not None:
        years = YEARS.tokens_between(first or 0, 9999 if last is None else last)
        groups += [years] if years else []
    return groups
