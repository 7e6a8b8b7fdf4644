import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse, reverse_lazy
from lxml import html

from cataloguing.works.reading import Reader
from cataloguing.works.work import Work
from rdamarc.lines import parse_lines
from records import store
from records.models import Action
from tests.browser import accessibility_faults, clipped
from tests.catalogue import add_record, delete_record, lines_of
from tests.works.shelf import AUTHORITY, ORRIN, SERIAL, SHELF, shelve

SEARCH = reverse_lazy("records:search")


@pytest.fixture
def shelf(db):
    return shelve()


@pytest.fixture
def reader(client_as):
    return client_as("librarian")


def page_of(client, url):
    response = client.get(url, follow=True)
    assert response.status_code == 200
    return html.fromstring(response.content.decode())


def texts(page, path):
    return [" ".join(found.text_content().split()) for found in page.xpath(path)]


def related(client, url):
    return texts(page_of(client, url), "//*[@class='diagram-list']//li")


def address(page, text):
    return page.xpath("//*[@id='related' or @id='agents']//a[contains(., $text)]/@href", text=text)[
        0
    ]


def record_url(state):
    return reverse("records:record", args=[state.id])


def test_any_record_of_a_work_gives_the_same_page(shelf, reader):
    for name in ("first", "reprint", "spanish", "catalan", "authority"):
        page = page_of(reader, f"/works/{shelf[name].id}/")
        assert texts(page, "//h1") == ["Salt road"]
        assert texts(page, "//tr[@class='group-head']") == [
            "English · text",
            "Catalan · text · Ferrat, Pau Translation",
            "Spanish · text · Belmar, Inés Translation",
        ]
        assert texts(page, "//*[@id='agents']//dt") == ["Author", "Translator"]
        assert texts(page, "//*[@class='diagram-list']//li") == [
            "Contained in: Two coastal novels Orrin, Tam, 1950- · 2015 its 700",
            "Adapted as: The salt road Orrin, Tam, 1950- · 2010 its 700",
            "Sequel: Low water Orrin, Tam, 1950- 500 No record of its own",
            "Subject of: Reading <b>Orrin</b> Quill, Ada · 2018 its 600",
        ]


@pytest.mark.parametrize("statement", ["$a2nd ed.", "$a2nd ed. /$brevised by Ada Quill."])
def test_an_edition_keeps_its_full_stop(reader, statement):
    state = add_record(f"100 1# $aOrrin, Tam.\n245 10 $aTides.\n250 ## {statement}")

    assert "2nd ed." in texts(page_of(reader, f"/works/{state.id}/"), "//td//bdi")


def test_a_work_with_no_edition_has_a_page_of_what_cites_it(shelf, reader):
    url = address(page_of(reader, record_url(shelf["omnibus"])), "Low water")
    assert [line.partition(":")[0] for line in related(reader, url)] == [
        "Contained in",
        "Sequel to",
    ]
    add_record(f"{ORRIN}\n245 10 $aLow water")
    assert texts(page_of(reader, url), "//table//a[@dir]") == ["Low water"]


def test_a_link_is_followed_both_ways_and_a_reciprocal_pair_shows_once(reader):
    tides = add_record(f"{SERIAL}\n022 ## $a0378-5955\n245 00 $aTides\n785 00 $tCurrents")
    currents = add_record(f"{SERIAL}\n245 00 $aCurrents\n780 00 $tOld name$x0378-5955")
    extra = add_record("245 00 $aTide tables\n772 0# $x03785955")
    assert related(reader, record_url(tides)) == [
        "Continued by: Currents 785",
        "Supplement: Tide tables its 772",
    ]
    assert related(reader, record_url(currents)) == ["Continuation of: Tides 780"]
    delete_record(extra)
    assert related(reader, record_url(tides)) == ["Continued by: Currents 785"]
    assert reader.get(f"/works/{extra.id}/").status_code == 404


def test_an_agent_leads_back_to_records_by_role_and_to_related_agents(shelf, reader):
    add_record(f"{AUTHORITY}\n100 1# $aOrrin, Tam,$d1950-")
    add_record(f"{AUTHORITY}\n110 2# $aGull Press\n500 1# $wr$iFounder:$aOrrin, Tam,$d1950-")
    url = address(page_of(reader, f"/works/{shelf['first'].id}/"), "Orrin, Tam")
    assert texts(page_of(reader, url), "//main//h2") == [
        "Relationships",
        "Author",
        "Creator of a contained or related work",
        "Subject",
    ]
    assert related(reader, url) == ["Founded corporate body: Gull Press its 500"]


def test_search_shows_each_work_once_across_its_pages(shelf, reader, monkeypatch):
    monkeypatch.setattr("records.views.search.PAGE_SIZE", 3)
    pages = [page_of(reader, f"{SEARCH}?q=orrin&grouped=on&sort=title&page={n}") for n in (1, 2, 3)]
    assert [len(page.xpath("//tr[@class='group-head']")) for page in pages] == [1, 0, 0]
    shown = [int(pk) for page in pages for pk in page.xpath("//input[@name='id']/@value")]
    assert sorted(shown) == sorted(state.id for state in shelf.values())


def test_a_page_of_large_works_reads_their_first_matches_and_all_of_small_works(
    reader, monkeypatch
):
    monkeypatch.setattr("records.views.search.PAGE_SIZE", 2)
    monkeypatch.setattr("cataloguing.works.results.READ_FOR_A_PAGE", 15)

    def editions(work, titles):
        return [add_record(f"{ORRIN}\n240 10 $a{work}\n245 10 $a{title}").id for title in titles]

    large = editions("Salt road", [f"Road {number}" for number in range(39, 9, -1)])
    small = editions("Low water", ["Ebb", "Water 1", "Water 2"])

    def page(number):
        return page_of(reader, f"{SEARCH}?q=orrin&grouped=on&sort=title&page={number}")

    first = page(1)
    sizes = [head.rpartition("· ")[2] for head in texts(first, "//tr[@class='group-head']")]
    assert sizes == ["3 records", "12 records or more"]
    assert list(map(int, first.xpath("//input[@name='id']/@value"))) == small + large[:-6:-1]
    assert texts(first, "//td[@colspan]") == ["More records of this work match"]
    assert [n for n in (2, 9, 16, 17) if page(n).xpath("//input[@name='id']")] == []


def test_a_record_whose_other_editions_are_unread_still_leads_to_its_work(reader, monkeypatch):
    monkeypatch.setattr("records.views.search.PAGE_SIZE", 1)
    monkeypatch.setattr("cataloguing.works.results.READ_FOR_A_PAGE", 0)
    for born in (1900, *range(1901, 1913), 1900):
        add_record(f"100 1# $aOrrin, Tam,$d{born}-\n245 10 $aSalt road")

    first, last = (page_of(reader, f"{SEARCH}?q=orrin&grouped=on&page={n}") for n in (1, 14))

    assert not last.xpath("//input[@name='id']")
    assert texts(first, "//tr[@class='group-head']")[0].endswith("1 record or more")
    work = page_of(reader, first.xpath("//tr[@class='group-head']//a/@href")[0])
    assert len(work.xpath("//table//a[@dir]")) == 2


def test_a_preferred_title_moves_a_record_in_and_out(shelf, client_as):
    client, stray = client_as("cataloguer"), shelf["stray"]
    url = f"/works/{stray.id}/title/"

    def size():
        return len(Work.of(stray.id, Reader(50)).descriptions)

    page = page_of(client, url)
    assert page.xpath("//input[@name='language']/@value") == ["French"]
    assert "Salt road" in texts(page, "//*[@id='offers']//a")
    assert "5 records" in texts(page_of(client, f"{url}?title=Salt+road"), "//*[@id='after']")[0]
    assert size() == 1
    client.post(url, {"title": "Salt road", "language": "French", "version": 1})
    assert (lines_of(stray, "240"), size()) == (["240 10 $aSalt road.$lFrench"], 5)
    client.post(url, {"title": "Stale", "version": 1})
    refused = client.post(url, {"title": "Ebb ‡z x", "version": 2})
    assert "cannot stand here" in refused.content.decode()
    assert size() == 5
    client.post(url, {"title": "Salt road (Essays)", "version": 2})
    assert size() == 1


def test_queries_do_not_grow_with_a_work_and_a_huge_one_says_where_it_stops(
    shelf, reader, monkeypatch
):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for url in (f"/works/{shelf['first'].id}/", record_url(shelf["first"])):
                page_of(reader, url)
        return len(made)

    queries()
    few = queries()
    more = [parse_lines(SHELF[name]) for name in ("reprint", "spanish", "film") * 20]
    store.save([store.Change(Action.IMPORTED, record) for record in more], by=None)
    assert queries() == few
    monkeypatch.setattr("cataloguing.works.views.MOST_ON_ITS_PAGE", 10)
    assert "only the first" in page_of(reader, f"/works/{shelf['first'].id}/").text_content()


def test_addresses_that_name_nothing(shelf, reader):
    first = shelf["first"].id
    for rest in (f"{10**30}/", f"{first}/cited/1/", f"{first}/agent/1/", f"{first}/agent/99/"):
        assert reader.get(f"/works/{rest}").status_code == 404


@pytest.mark.browser
def test_mending_and_following_in_the_browser(page_as):
    shelf = shelve()
    page = page_as("cataloguer", locale="ca", color_scheme="dark")

    def is_sound():
        return (accessibility_faults(page), clipped(page)) == ([], [])

    page.goto(record_url(shelf["stray"]))
    page.click("#work .card-head a")
    page.click("#offers >> text=Salt road")
    page.wait_for_selector("#after")
    assert is_sound()
    page.click("#after button")
    page.click("#work dd a >> nth=0")
    page.wait_for_selector("#expressions")
    assert page.locator(".group-head").count() == 4
    assert is_sound()
    page.click(".diagram >> text=The salt road")
    page.wait_for_selector("#work")
    assert "Adaptació de" in page.inner_text(".diagram")
    page.goto(f"{SEARCH}?q=orrin&grouped=on")
    assert is_sound()
