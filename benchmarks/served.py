"""A large catalogue behind a real server: its pages, and many hands saving during an import."""

import html
import os
import re
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.cataloguer import Cataloguer
from benchmarks.harness import SIGNATURA, Bench, Result, percentile
from benchmarks.varied import write_varied
from rdamarc.lines import BOOK_LEADER
from rdamarc.record import DELIMITER

PAGE_LIMIT = 200  # Milliseconds at the 95th percentile.
HANDS, RECORDS_IMPORTED = 20, 10_000
PASSWORD = "quiet-harbour-92"

_WORDS = (
    "the", "of", "and", "de", "united states", "history", "report", "congress", "music", "water",
    "law", "covid", "title:report", "subject:history", "name:john", "australia", "education",
    "spain", '"united states" senate', "librar*",
)  # fmt: skip
_SEARCHES = (
    *({"q": words} for words in _WORDS),
    *({"q": "the", "sort": sort} for sort in ("title", "creator", "newest", "changed")),
    {},
    {"language": "spa"},
    {"quality": "warning", "kind": "bibliographic"},
    {"batch": "1"},
    {"q": "the", "year_to": "1899"},
    {"q": "the", "material": "serial"},
)
_NARROWED = (
    *({"q": words, "grouped": "on"} for words in ("the", "water", "education", "congress", "art")),
    *({"q": start, "scope": "call_number"} for start in ("K", "Y 4", "HD", "R", "5")),
)
_HEADINGS = ("united states", "covid", "education", "new york")
_STARTS = ("a", "united", "united states c", "smith", "john", "m", "hist", "new y", "water", "z")
_QUEUES = ("", "sort=newest", "sort=uses", "reason=conversion", "reason=link", "age=0")
_BEHIND = {"/review/": "still being checked", "/quality/": "still to be checked"}
_LINKS = re.compile(r'href="(\?[^"]*(?:page=2\b|after=|before=end)[^"]*)"')
_USES = re.compile(r'href="(/search/[^"]*authority=\d+)"')
_PAGES = re.compile(r"Page 1 of ([\d,]+)")


def measure_served(bench: Bench) -> Iterator[Result]:
    with _server(bench) as address:
        user = Cataloguer(address, "hand", PASSWORD)
        yield _catch_up(bench, user)
        yield from measure_pages(user)
        yield from _many_hands(bench, address)


def fill_unserved(bench: Bench) -> None:
    """Add the user and the last import that `measure_served` would, and measure nothing."""
    _add_user(bench)
    bench.run([*SIGNATURA, "import", _more_records(bench)])


def _catch_up(bench: Bench, user: Cataloguer) -> Result:
    """Until the queue and the quality figures have taken in the import, with a second worker."""
    started = time.perf_counter()
    with _running(bench, "worker"):
        while any(words in user.get(path) for path, words in _BEHIND.items()):
            time.sleep(2)
    rate = bench.count / (time.perf_counter() - started)
    return Result("  checked by two workers", f"{rate:,.0f} records/s")


def measure_pages(user: Cataloguer) -> Iterator[Result]:
    first = [f"/search/?{urlencode(params)}" for params in _SEARCHES]
    pages = {
        "search": first,
        "search, later and last pages": [path for one in first for path in _later(user, one)],
        "browse": [f"/authorities/browse/?{urlencode({'from': start})}" for start in _STARTS],
        "the queue, first and last pages": [
            f"/review/?{choice}&page={page}" for choice in _QUEUES for page in (1, 10**6)
        ],
        "the quality page": ["/quality/", "/quality/?kind=authority"] * 5,
        "the home page": ["/"] * 10,
    }
    for name, paths in pages.items():
        yield _timed(name, user.get, paths)
    asking = {"user": user.open(1)["user"], "field": "n1"}

    def type_ahead(text: str) -> None:
        fields = {"n1": ["700", f"1 {DELIMITER}a{text}"]}
        changes = {"leader": BOOK_LEADER, "order": ["n1"], "fields": fields}
        user.post_json("/authorities/suggest/", asking | {"changes": changes})

    yield _timed("type-ahead", type_ahead, _STARTS)
    shelves = (user.get(f"/authorities/browse/?{urlencode({'from': at})}") for at in _HEADINGS)
    used = [path for page in shelves for path in _USES.findall(page)[:2]]
    narrowed = [f"/search/?{urlencode(params)}" for params in _NARROWED]
    narrowed += [html.unescape(path) + words for path in used for words in ("", "&q=water")]
    yield _timed("by work, heading or call number", user.get, narrowed)
    later = [path for one in narrowed for path in _later(user, one)]
    yield _timed("their later and last pages", user.get, later)


def _timed(name: str, request: Callable[[str], object], cases: Sequence[str]) -> Result:
    times = []
    for case in [*cases, *cases]:
        started = time.perf_counter()
        request(case)
        times.append((time.perf_counter() - started) * 1000)
    return percentile(f"  {name}", times, PAGE_LIMIT)


def _later(user: Cataloguer, path: str) -> list[str]:
    page = user.get(path)
    paths = [f"/search/{html.unescape(link)}" for link in _LINKS.findall(page)]
    return paths + [f"{path}&page={last.replace(',', '')}" for last in _PAGES.findall(page)]


def _many_hands(bench: Bench, address: str) -> Iterator[Result]:
    file = _more_records(bench)
    users = [Cataloguer(address, "hand", PASSWORD) for _ in range(HANDS)]

    def keep_saving(hand: int) -> list[tuple[int, str, str]]:
        saves = []
        for number in count():
            # Two hands to a description; each tenth record is an authority, which takes no note.
            record_id, note = 1 + hand // 2 * 10, f"Note {hand}-{number}."
            try:
                saves.append((record_id, note, users[hand].add_note(record_id, note)))
            except OSError as error:
                saves.append((record_id, note, str(error)))
            if importing.done():
                break
            time.sleep(1)
        return saves

    with ThreadPoolExecutor(HANDS + 1) as pool:
        importing = pool.submit(bench.run, [*SIGNATURA, "import", file])
        saves = [save for own in pool.map(keep_saving, range(HANDS)) for save in own]
    importing.result()
    edited = {pk for pk, _, _ in saves}
    stored = {pk: users[0].get(f"/records/{pk}/download.mrk?anyway") for pk in edited}
    errors = sum(outcome != "saved" for _, _, outcome in saves)
    lost = sum(outcome == "saved" and stored[pk].count(note) != 1 for pk, note, outcome in saves)
    yield Result(
        f"  {HANDS} cataloguers during an import",
        f"{len(saves):,} saves, {errors} errors, {lost} lost",
        "none of either",
        not errors and not lost,
    )


def _more_records(bench: Bench) -> Path:
    return write_varied(bench.data, bench.folder / "more.mrc", RECORDS_IMPORTED, 2 * bench.count)


def _add_user(bench: Bench) -> None:
    environment = os.environ | bench.environment
    add_user = [*SIGNATURA, "user", "add", "hand", "--role", "supervisor", "--password-stdin"]
    subprocess.run(
        add_user, env=environment, input=PASSWORD.encode(), capture_output=True, check=True
    )


@contextmanager
def _server(bench: Bench) -> Iterator[str]:
    _add_user(bench)
    with _running(bench, "serve", "--port", "0") as announcement:
        yield announcement.split()[3].rstrip("/")


@contextmanager
def _running(bench: Bench, *args: str) -> Iterator[str]:
    """A command that runs until it is stopped. Gives its first line."""
    command, environment = [*SIGNATURA, *args], os.environ | bench.environment
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            yield process.stdout.readline()
        finally:
            process.terminate()
