"""Every route, as every role and as a stranger. A route that is not listed in `routes/` fails."""

import tomllib
import uuid
from pathlib import Path

import pytest
from django.db import transaction
from django.test import Client
from django.urls import get_resolver, reverse

from exchange.sru.models import Target
from records.access import Role
from tests.catalogue import add_record

# A file for each namespace gives the least role that may use each of its routes.
TABLES = Path(__file__).with_name("routes").glob("*.toml")
LEAST_ROLE = {
    f"{table.stem}:{route}".removeprefix("_:"): role
    for table in TABLES
    for role, routes in tomllib.loads(table.read_text("utf-8")).items()
    for route in routes.split()
}
RANKS = ["stranger", *Role.values]


def all_routes(patterns=None, namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(pattern, "url_patterns"):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from all_routes(pattern.url_patterns, inner)
        else:
            yield f"{namespace}{pattern.name}", pattern.pattern.converters


def test_every_route_is_listed():
    assert {name for name, _ in all_routes()} == set(LEAST_ROLE)


def address(name, converters, record_id):
    values = {"IntConverter": record_id, "UUIDConverter": uuid.uuid4()}
    arguments = {key: values.get(type(kind).__name__, "x") for key, kind in converters.items()}
    return reverse(name, kwargs=arguments)


def verdict(response):
    if response.status_code == 302 and response.url.startswith("/login/?next="):
        return "sent to sign in"
    return {403: "refused", 405: None}.get(response.status_code, "let in")


@pytest.mark.parametrize("role", RANKS)
def test_each_route_lets_in_the_right_roles(client_as, role):
    Target.objects.all().delete()
    record = add_record("245 00 $aTide songs.")
    signed_in = client_as("librarian" if role == "stranger" else role)
    client, found, expected = Client(), {}, {}
    for name, converters in all_routes():
        verdicts = set()
        for method in ("get", "post"):
            client.cookies.clear()  # One route signs out.
            if role != "stranger":
                client.cookies.load(signed_in.cookies.output(header="", sep=";"))
            with transaction.atomic():
                response = getattr(client, method)(address(name, converters, record.id))
                transaction.set_rollback(True)
            policy = response["Content-Security-Policy"]
            assert ("default-src 'self';" in policy, "unsafe" in policy) == (True, False)
            verdicts.add(verdict(response))
        found[name] = verdicts - {None}
        barred = "sent to sign in" if role == "stranger" else "refused"
        allowed = RANKS.index(role) >= RANKS.index(LEAST_ROLE.get(name, "administrator"))
        expected[name] = {"let in" if allowed else barred}
    assert found == expected


def test_a_post_without_its_token_is_refused(client_as):
    record = add_record("245 00 $aTide songs.")
    client = Client(enforce_csrf_checks=True)
    client.cookies = client_as("cataloguer").cookies
    response = client.post(f"/records/{record.id}/delete/", {"version": 1})
    assert (response.status_code, "form has expired" in response.text) == (403, True)


def test_no_route_takes_a_post_without_its_token(client_as):
    client = Client(enforce_csrf_checks=True)
    client.cookies = client_as("administrator").cookies
    replies = {name: client.post(address(name, kinds, 1)) for name, kinds in all_routes()}
    assert [name for name, reply in replies.items() if "form has expired" not in reply.text] == []


def test_the_login_page_never_takes_the_place_of_a_fragment(client, db):
    polled = client.get("/activity/jobs/1/progress/", headers={"HX-Request": "true"})
    previewed = client.post("/merge/", headers={"HX-Request": "true"})
    assert (polled.status_code, polled.content, polled["HX-Refresh"]) == (200, b"", "true")
    assert previewed.status_code == 401
