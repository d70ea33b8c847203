"""Links for exports, against servers of our own on loopback."""

import io
import json
import time
import zlib
from contextlib import closing
from http.client import HTTPConnection

import anyio
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mcp.server.transport_security import TransportSecurityMiddleware
from pypdf import PdfReader
from starlette.requests import Request

from sun_mcp import limits
from sun_mcp.framework import links
from sun_mcp.refusal import Refusal
from sun_mcp.server.calls import Pool
from sun_mcp.server.downloads import Downloads
from sun_mcp.settings import Settings
from tests.asking import BERLIN
from tests.processes import MCP_HEADERS, call_body, http_server

PUBLIC = "https://sun.example"
SIGNING = Settings(public_url=PUBLIC, link_key=b"secret")
TABLE = {"tool": "daily_sun_table", "arguments": json.dumps(BERLIN), "format": "csv"}


@pytest.fixture(scope="module")
def replicas():
    with (
        http_server("--public-url", PUBLIC, SUN_MCP_TOKEN="secret") as first,
        http_server(SUN_MCP_PUBLIC_URL=PUBLIC, SUN_MCP_TOKEN="secret") as second,
    ):
        yield first, second


def fetch(server, method, path, body=None, headers=()):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        connection.request(method, path.removeprefix(PUBLIC), body, dict(headers))
        response = connection.getresponse()
        return response.status, response.read()


def exported(server, arguments):
    headers = MCP_HEADERS | {"Authorization": "Bearer secret"}
    body = call_body("export_result", arguments)
    return json.loads(fetch(server, "POST", "/mcp", body, headers)[1])["result"]


def link(arguments=TABLE, age_s=0, settings=SIGNING):
    return links.link_to(links.Linked(arguments, time.time() - age_s), settings)


def test_a_link_from_one_replica_opens_on_another_with_no_header(replicas):
    weeks = BERLIN | {"date": "2025-01-01", "end_date": "2025-01-20", "step_minutes": 1}
    result = exported(replicas[0], TABLE | {"arguments": weeks})
    told, (text, resource) = result["structuredContent"], result["content"]
    assert resource["type"] == "resource_link"
    assert resource["uri"] == told["url"] and told["url"] in text["text"]
    status, content = fetch(replicas[1], "GET", told["url"], headers={"Host": "sun.example"})
    assert (status, len(content)) == (200, told["size_bytes"])
    assert len(pd.read_csv(io.BytesIO(content))) == 20 * 1440 + 1


def test_a_link_carries_the_title_the_note_and_the_further_answers(replicas):
    also = [{"tool": "cast_shadow", "arguments": BERLIN | {"height_m": 12}}]
    asked = TABLE | {"format": "pdf", "title": "Ours\r\nX: y", "note": "Dear Sir", "also": also}
    result = exported(replicas[0], asked)["structuredContent"]
    status, body = fetch(replicas[1], "GET", result["url"])
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(body)).pages)
    assert status == 200 and result["name"] == "ours-x-y.pdf"
    assert all(part in text for part in ("Ours X: y", "Dear Sir", "2. Shadow"))
    minutes = {"tool": "daily_sun_table", "arguments": BERLIN | {"step_minutes": 1}}
    status, body = fetch(replicas[1], "GET", link(asked | {"also": [minutes] * 3}))
    assert status == 422 and b"over the limit of 4,000" in body


def test_a_link_keeps_its_moment(replicas):
    now = {"tool": "solar_position", "arguments": json.dumps(BERLIN), "format": "csv"}
    table = pd.read_csv(io.BytesIO(fetch(replicas[0], "GET", link(now, age_s=80_000))[1]))
    assert pd.Timestamp(table.time[0]).timestamp() == pytest.approx(time.time() - 80_000, abs=100)


def test_an_altered_forged_or_expired_link_does_not_open(replicas):
    good = link()
    middle = len(good) - 30
    altered = good[:middle] + ("A" if good[middle] != "A" else "B") + good[middle + 1 :]
    forged = link(settings=SIGNING._replace(link_key=b""))
    urls = [good, altered, good.replace(".csv", ".pdf"), good[:-9], forged, link(age_s=86_500)]
    assert [fetch(replicas[0], "GET", url)[0] for url in urls] == [200, 403, 403, 403, 403, 410]
    assert fetch(replicas[0], "GET", good, headers={"Host": "other.example"})[0] == 421
    assert fetch(replicas[0], "POST", "/mcp", "{}", MCP_HEADERS)[0] == 401


def test_a_link_has_a_calls_limits(replicas):
    years = BERLIN | {"date": "2020-01-01", "end_date": "2029-01-01", "step_minutes": 1}
    status, said = fetch(replicas[0], "GET", link(TABLE | {"arguments": json.dumps(years)}))
    assert (status, b"over the limit of 1,000,000" in said) == (422, True)


def test_a_link_waits_in_the_calls_queue(monkeypatch):
    async def receive():
        return {"type": "http.request"}

    monkeypatch.setattr(limits, "HEAVY_CALLS_WAITING", -limits.HEAVY_CALLS_RUNNING)
    scope = {"type": "http", "headers": [], "path_params": {"link": link().rpartition("/")[2]}}
    downloads = Downloads(SIGNING, Pool(), TransportSecurityMiddleware())
    assert anyio.run(downloads.get, Request(scope, receive)).status_code == 503


def test_a_call_too_long_for_a_link_is_embedded_for_the_user(replicas):
    points = [BERLIN | {"time": f"{1700000000 + n**3 * 7 % 10**8}"} for n in range(900)]
    asked = {"tool": "batch_solar_positions", "arguments": {"points": points}, "format": "csv"}
    result = exported(replicas[0], asked)
    assert result["structuredContent"]["url"] is None
    assert result["content"][1]["annotations"] == {"audience": ["user"]}


@given(st.text() | st.recursive(st.none() | st.floats() | st.text(), st.lists).map(json.dumps))
def test_any_text_that_is_no_link_is_refused(text):
    name = links._text(zlib.compress(text.encode()))
    for written in (text, f"{links._signature(name, Settings())}.{name}"):
        with pytest.raises(Refusal):
            links.read_link(written, Settings(), 0.0 - limits.LINK_LIFE_S)
