from playwright.sync_api import expect

from records import store
from tests.browser import accessibility_faults, clipped, held_back
from tests.catalogue import add_record, lines_of
from tests.descriptions.samples import book, converted
from tests.editor.driving import open_editor, save

ASSUME_AUTHOR = "Call the 1XX of a textual monograph its author"
WITHOUT_ROLES = "Code a record as RDA though designators are missing"


def look(page):
    assert clipped(page) == []
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        assert accessibility_faults(page) == []


def open_offers(page):
    page.locator("summary", has_text="More").last.click()
    page.get_by_role("button", name="Convert to RDA").click()
    dialog = page.locator("#convert-dialog")
    expect(dialog).to_be_visible()
    return dialog


def test_converting_the_open_record(page_as):
    state = add_record(book("100 1# $aLee, Ann. | 500 ## $aRev. ed. <b>bold</b>"))
    page = page_as("cataloguer")
    open_editor(page, state)
    dialog = open_offers(page)
    expect(dialog).to_contain_text("The role of “Lee, Ann” is not known")
    expect(dialog).to_contain_text("<b>bold</b>")

    dialog.get_by_label(ASSUME_AUTHOR).check()
    coding, extent = (
        dialog.get_by_label("Coded as RDA"),
        dialog.get_by_label("Physical description"),
    )
    expect(coding).to_be_checked()
    extent.uncheck()
    expect(coding).to_be_disabled()
    look(page)
    extent.check()
    dialog.get_by_label("Notes in words").uncheck()
    dialog.get_by_role("button", name="Accept").click()
    expect(page.get_by_text("The changes are in the draft")).to_be_attached()
    save(page)

    saved = store.load(state.id)
    assert saved.record.is_rda
    assert set(state.field_ids) < set(saved.field_ids)
    assert lines_of(state, "100", "300", "500") == [
        "100 1# $aLee, Ann,$eauthor.",
        "300 ## $a97 pages ;$c18 cm",
        "500 ## $aRev. ed. <b>bold</b>",
    ]


def test_a_cleared_change_stays_cleared_when_a_switch_is_ticked(page_as):
    page = page_as("cataloguer")
    open_editor(page, add_record(book("100 1# $aLee, Ann,$db. 1950. | 500 ## $aRev. ed.")))
    dialog = open_offers(page)
    cleared = [dialog.get_by_label(title) for title in ("forms in dates", "338 added", "Notes in")]
    for box in cleared:
        box.uncheck()
    dialog.get_by_label(ASSUME_AUTHOR).check()

    expect(dialog.get_by_label("Coded as RDA")).to_be_disabled()
    assert [box.is_checked() for box in cleared] == [False, False, False]
    expect(dialog.get_by_label("Physical description")).to_be_checked()
    expect(dialog.get_by_label(ASSUME_AUTHOR)).to_be_focused()

    dialog.get_by_role("button", name="Go back").click()
    open_offers(page)
    assert [box.is_checked() for box in cleared] == [True, True, True]


def test_the_offers_follow_the_last_switch_however_late_the_replies(page_as):
    state = add_record(book("100 1# $aLee, Ann. | 500 ## $aRev. ed."))
    page = page_as("cataloguer")
    open_editor(page, state)
    dialog = open_offers(page)
    accept, notes = dialog.get_by_role("button", name="Accept"), dialog.get_by_label("Notes in")
    with held_back(page, "**/open-record/") as release_first:
        dialog.get_by_label(WITHOUT_ROLES).check()
    with held_back(page, "**/open-record/") as release_last:
        dialog.get_by_label(ASSUME_AUTHOR).check()
    notes.uncheck()
    expect(accept).to_be_disabled()

    release_last()
    expect(accept).to_be_enabled()
    expect(notes).to_be_focused()
    release_first()
    expect(dialog.get_by_label(ASSUME_AUTHOR)).to_be_checked()
    accept.click()
    expect(page.get_by_text("The changes are in the draft")).to_be_attached()
    save(page)
    assert lines_of(state, "100", "500") == ["100 1# $aLee, Ann,$eauthor.", "500 ## $aRev. ed."]


def test_finishing_hybrids_in_catalan(page_as):
    states = [
        add_record(converted(f"245 00 $aMarees /$c{by} | 700 1# $aGil, Eva", "cat").record)
        for by in ("traducció d'Eva Gil", "Eva Gil")
    ]
    page = page_as("supervisor", locale="ca")
    page.goto("/hybrids/")
    look(page)
    page.get_by_role("link", name="Gil, Eva").click()
    look(page)
    page.locator(".role-bar .primary").click()
    expect(page.locator(".notice.success a")).to_be_visible()
    page.locator("#tick-all").check()
    page.locator("[name=record]").uncheck()
    expect(page.locator("#tick-all")).not_to_be_checked()
    page.locator("#tick-all").check()
    page.select_option("[name=role]", "author")
    page.locator(".role-bar .primary").click()
    page.wait_for_url("**/hybrids/")
    assert [lines_of(state, "700") for state in states] == [
        ["700 1# $aGil, Eva,$etraductor."],
        ["700 1# $aGil, Eva,$eautor."],
    ]
