"""Another library, on loopback."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from exchange.sru.models import Target
from rdamarc.lines import parse_lines
from tests.formats.files import encoded


def marcxml(lines):
    return encoded(parse_lines(lines), "xml").data.decode()


def book(number):
    return marcxml(f"001 n{number}\n003 XxL\n245 10 $aTide songs {number}")


def diagnostic(number, message="", details=""):
    return (
        '<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">'
        f"<uri>info:srw/diagnostic/1/{number}</uri><details>{details}</details>"
        f"<message>{message}</message></diagnostic>"
    )


def reply(*records, total=None, diagnostics=""):
    slots = "".join(f"<record><recordData>{each}</recordData></record>" for each in records)
    return (
        '<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">'
        f"<numberOfRecords>{len(records) if total is None else total}</numberOfRecords>"
        f"<records>{slots}</records><diagnostics>{diagnostics}</diagnostics>"
        "</searchRetrieveResponse>"
    ).encode()


def reply_in_2_0(*records, **elements):
    slots = "".join(f"<record><recordData>{each}</recordData></record>" for each in records)
    rest = "".join(f"<{name}>{value}</{name}>" for name, value in elements.items())
    return (
        '<searchRetrieveResponse xmlns="http://docs.oasis-open.org/ns/search-ws/sruResponse">'
        f"<records>{slots}</records>{rest}</searchRetrieveResponse>"
    ).encode()


def target_at(url, **settings):
    indexes = {f"{name}_index": f"x.{name}" for name in ("isbn", "issn", "title", "name", "number")}
    return Target(name="Harbour Library", url=url, **indexes | settings)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.asked = dict(parse_qsl(urlsplit(self.path).query))
        self.server.asked.append(self.asked)
        answer = self.server.answer
        with suppress(ConnectionError):
            answer(self) if callable(answer) else self.send(answer)

    def send(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *args):
        pass


@contextmanager
def serving():
    """Set `answer` to bytes or to a function of the request; `asked` lists the parameters seen."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.asked, server.answer, server.closing = [], reply(), threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/sru"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()
