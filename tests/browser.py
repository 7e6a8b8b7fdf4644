"""Fixtures for tests that drive Chromium against a live server."""

import os
import shutil
from contextlib import contextmanager

import pytest

from tests.catalogue import PASSWORD, make_user

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
WCAG = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
PATIENCE = 20_000  # Milliseconds.
# A selector engine that finds the page only while it is still loading.
LOADING = """{
    query: () => (document.readyState === "complete" ? null : document.documentElement),
    queryAll: () => (document.readyState === "complete" ? [] : [document.documentElement]),
}"""


def launch(playwright):
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("needs the program chromium")
    return playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import expect, sync_playwright

    # Playwright keeps an event loop in this thread, which makes Django wary of queries.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        playwright.selectors.register("loading", LOADING, content_script=True)
        browser = launch(playwright)
        yield browser
        browser.close()


@pytest.fixture
def new_page(chromium):
    """Opens pages at 1280×720. A script error or a breach of the CSP fails the test."""
    contexts, faults = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(base_url, **options):
        size = {"width": 1280, "height": 720}
        contexts.append(chromium.new_context(base_url=base_url, viewport=size, **options))
        contexts[-1].set_default_timeout(PATIENCE)
        contexts[-1].on("weberror", lambda error: faults.append(str(error.error)))
        contexts[-1].on("console", note_breach)
        page = contexts[-1].new_page()
        # A click returns before the next page has its scripts. This has each step wait for them.
        page.add_locator_handler(page.locator("loading=page"), lambda: None)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page_as(transactional_db, live_server, new_page):
    """`page_as("cataloguer", locale="ca", color_scheme="dark")`: a page of a new signed-in user."""

    def sign_in(role, name=None, **options):
        page = new_page(live_server.url, **options)
        page.user = make_user(role, name)
        page.goto("/login/")
        page.fill("[name=username]", page.user.username)
        page.fill("[name=password]", PASSWORD)
        page.press("[name=password]", "Enter")
        page.wait_for_selector(".site-nav")
        return page

    return sign_in


@contextmanager
def held_back(page, address):
    """Holds the request that the block makes. Gives a function that lets it be answered."""
    held = []

    def release():
        [route] = held
        with page.expect_request_finished(lambda request: request == route.request):
            route.continue_()

    # Not `times=1`: once no route is left, Playwright lets the held request go.
    page.route(address, lambda route: route.fallback() if held else held.append(route))
    with page.expect_request(address):
        yield release
    for _ in range(PATIENCE // 10):  # The request is announced before its route is.
        if held:
            return
        page.wait_for_timeout(10)
    pytest.fail(f"{address} was not held")


def accessibility_faults(page, within=None):
    """`within` is a selector for the parts to check, where the whole page is checked elsewhere."""
    from axe_playwright_python.sync_playwright import Axe

    found = Axe().run(page, within, options={"runOnly": WCAG}).response["violations"]
    return [(fault["id"], node["html"][:200]) for fault in found for node in fault["nodes"]]


def clipped(page):
    """Whether the page scrolls sideways, and each control or heading whose text is cut off."""
    return page.evaluate(
        """() => [document.documentElement, ...document.querySelectorAll(
                'button, .button, label, legend, th, h1, h2, h3, summary, .badge, .card')]
            .filter(e => e.checkVisibility() && e.clientWidth > 1)
            .filter(e => e.scrollWidth > e.clientWidth + 1)
            .map(e => e.outerHTML.slice(0, 160))"""
    )
