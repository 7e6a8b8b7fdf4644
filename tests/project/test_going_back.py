"""Back puts a form's answers in place again, and its preview must show those answers."""

import pytest
from playwright.sync_api import expect

from tests.authorities.files import authority, book
from tests.editor.driving import go_to_end, keys
from tests.review.screens import converted, old_authority, open_items


def merge(page):
    kept, other = book("500 ## $aSigned."), book("500 ## $aMap on the endpapers.")
    page.goto(f"/merge/?id={kept.id}&id={other.id}")
    page.get_by_label("Map on the endpapers.").check()
    return lambda: expect(page.locator("#merged")).to_contain_text("Map on the endpapers.")


def change_of_heading(page):
    name = authority("100 1# $aOrrin, Tam")
    page.goto(f"/authorities/{name.id}/change/")
    page.get_by_label("First indicator").fill("0")
    return lambda: expect(page.locator("#outcome")).to_contain_text("100 0#")


def workform(page):
    page.goto(f"/new/workforms/from/{book('264 #1 $bFulmar Press').id}/")
    expect(page.locator("#workform-preview")).to_contain_text("Fulmar Press")
    page.get_by_label("Keep only the outline").check()
    return lambda: expect(page.locator("#workform-preview")).not_to_contain_text("Fulmar Press")


def series(page):
    page.goto("/series/new/")
    page.locator("#series-form input[type=text]").first.fill("Coastal library")
    keys(page, "<Tab>")
    return lambda: expect(page.locator("#preview")).to_contain_text("Coastal library")


def proposal(page):
    converted(old_authority("111 2# $aTide Seminar$d(1995 :$cTruro, England, etc.)", "eng"))
    page.goto(open_items()[0].get_absolute_url())
    go_to_end(page.get_by_label("Places"))
    keys(page, "<Enter>", "Brest, France")
    return lambda: expect(page.locator("#changes")).to_contain_text("Brest, France)")


@pytest.mark.parametrize("answer", [merge, change_of_heading, workform, series, proposal])
def test_a_preview_follows_the_answers_that_come_back(page_as, answer):
    page = page_as("supervisor")
    expect_preview = answer(page)
    expect_preview()
    page.goto("/")
    page.go_back()

    expect_preview()


def test_an_untouched_form_asks_for_no_second_preview(page_as):
    page = page_as("supervisor")
    page.add_init_script("addEventListener('refilled', () => (window.refilled = true), true)")
    page.goto("/series/new/")
    page.goto("/")
    page.go_back()

    assert page.evaluate("window.refilled") is None
