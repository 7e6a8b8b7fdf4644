"""SRU's searchRetrieve, in versions 1.1, 1.2 and 2.0."""

import io
import re
from dataclasses import dataclass, field
from itertools import islice
from urllib.parse import quote, urlencode, urlsplit

from lxml import etree

from exchange.sru.diagnostics import explained
from exchange.sru.fetching import fetch
from exchange.sru.models import Target
from rdamarc.formats import Reading, read
from rdamarc.messages import Message, Refusal

PAGE_SIZE = 10
_MOST_SHOWN = 100  # From a server that sends more than it was asked for.
_MOST_TAGS = 1_500_000  # More than the largest reply has, if it holds records.


@dataclass(slots=True)
class Reply:
    total: int | None  # None if the server gives no exact count.
    sent: int  # Positions that the reply covers, whether or not each holds a record.
    names_next: bool = False
    readings: list[Reading] = field(default_factory=list)
    problems: list[Message] = field(default_factory=list)

    def goes_on_after(self, position: int) -> bool:
        """A count is the surer sign: some servers name a next position past the last record."""
        return self.names_next if self.total is None else position < self.total


def search(target: Target, query: str, start: int = 1) -> Reply:
    """A page of results. Raises `Refusal` if the target gives no SRU reply at all."""
    status, body = fetch(request_url(target, query, start), target.timeout)
    reply = parse(body)
    if reply is not None and (status == 200 or reply.problems):
        return reply
    if status != 200:
        raise Refusal(
            Message(
                "The library's server answered with HTTP error {status}. Try again later, or ask "
                "an administrator to check its address.",
                status=status,
            )
        )
    raise Refusal(
        Message(
            "The library's answer is not an SRU reply. Ask an administrator to check its address."
        )
    )


def request_url(target: Target, query: str, start: int) -> str:
    address = urlsplit(target.url)
    # Such as an access key, which must go out exactly as it was given.
    theirs = [(pair.partition("=")[0], pair) for pair in address.query.split("&") if pair]
    protocol = {"version": target.version, "operation": "searchRetrieve"}
    if target.version == "2.0":  # It has neither, and strict servers refuse them.
        protocol = {name: value for name, value in protocol.items() if name in dict(theirs)}
    ours = protocol | {
        "query": query,
        "startRecord": str(start),
        "maximumRecords": str(PAGE_SIZE),
        "recordSchema": target.schema,
    }
    pairs = [*(pair for name, pair in theirs if name not in ours), urlencode(ours, quote_via=quote)]
    return address._replace(query="&".join(pairs), fragment="").geturl()


def parse(body: bytes) -> Reply | None:
    """The envelope is read leniently, and the records as any file's, so one fault spoils one."""
    if body.count(b"<") > _MOST_TAGS:
        return None
    parser = etree.XMLParser(recover=True, resolve_entities=False, no_network=True)
    try:
        root = etree.fromstring(body.lstrip(), parser)
    except etree.XMLSyntaxError:
        return None
    if root is None:
        return None
    diagnostics = [each for each in root.iter("{*}diagnostic") if len(each)]
    count = _number(root, "numberOfRecords")
    if count is None and not diagnostics and not root.tag.endswith("searchRetrieveResponse"):
        return None
    # In 2.0 a count may be an estimate or a bound. Its precision is a word, or a URI ending in one.
    is_exact = (_text(root, "resultCountPrecision") or "exact").endswith("exact")
    slots = list(islice(root.iter("{*}recordData"), _MOST_SHOWN))
    names_next = bool(_number(root, "nextRecordPosition"))
    reply = Reply(count if is_exact else None, len(slots), names_next)
    reported = (
        explained(_text(each, "uri"), _text(each, "message"), _text(each, "details"))
        for each in diagnostics[:_MOST_SHOWN]
    )
    reply.problems += dict.fromkeys(reported)
    try:
        reply.readings += islice(read(io.BytesIO(body)), _MOST_SHOWN)
    except Refusal:
        if reply.sent and not reply.problems:
            reply.problems.append(
                Message(
                    "The library found records but sent none in MARC 21. Ask an administrator to "
                    "check its record schema."
                )
            )
    return reply


def _number(element: etree._Element, name: str) -> int | None:
    digits = re.fullmatch("[0-9]{1,12}", _text(element, name))
    return int(digits[0]) if digits else None


def _text(element: etree._Element, name: str) -> str:
    return (element.findtext(f".//{{*}}{name}") or "").strip()
