"""Each guard, tried on the app that this module starts."""

import http.client
import io
import shutil
import zipfile
from urllib.parse import parse_qs, urlsplit

import httpx
import pytest

from valuation.app.server import listen
from valuation.app.workspace import Workspace
from valuation.base import limits


def send(address, path="/", method="GET", query=None, **options):
    own = {"key": parse_qs(urlsplit(address).query)["key"][0]}
    url, params = address.partition("/?")[0] + path, own | (query or {})
    return httpx.request(method, url, params=params, trust_env=False, timeout=60, **options)


def upload(address, shelf, to, name, content):
    revision = Workspace(shelf / "own", "nl").revision
    query = {"in": "own", "to": to, "name": name, "revision": revision}
    return send(address, "/upload", "POST", query, content=content).json()


@pytest.mark.parametrize("path", ["/", "/act", "/upload", "/download", "/app.js", "/nowhere"])
@pytest.mark.parametrize("key", ["", "0" * 32, "é"])
def test_every_path_needs_the_secret(address, path, key):
    assert send(address, path, query={"key": key}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid"},
        {"Origin": "http://other.invalid"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_with_the_secret_too(address, headers):
    assert send(address, headers=headers).status_code == 403


def test_the_page_runs_only_its_own_script(address):
    answer = send(address)
    policy = answer.headers["content-security-policy"]
    assert answer.status_code == 200 and "default-src 'none'" in policy and "unsafe" not in policy


def test_it_listens_on_the_loopback_address_and_says_when_a_port_is_taken(cli, tmp_path):
    with listen(0) as taken:
        host, port = taken.getsockname()
        run = cli("app", str(tmp_path), "--port", str(port), "--no-browser")
    assert (host, run.code) == ("127.0.0.1", 2) and f"Port {port} is in use" in run.err


def test_an_upload_past_the_limit_is_refused_before_it_is_sent(address):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.netloc, timeout=60)
    size = {"Content-Length": str(limits.MAX_TOML_BYTES + 1)}
    connection.request("POST", f"/upload?{parts.query}&to=open&name=a.toml", headers=size)
    assert connection.getresponse().status == 413
    connection.close()


def test_a_files_name_cannot_lead_out_of_the_folder(address, shelf):
    upload(address, shelf, "register.file", "../../out.csv", b"Jaar;Bedrag\n2020;1\n")
    assert [*shelf.parent.glob("out.csv"), *shelf.rglob("out.csv")] == [
        shelf / "own" / "inputs" / "out.csv"
    ]


def test_a_dossier_that_names_a_place_outside_itself_leaves_nothing(address, shelf):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("inputs/../../escaped.csv", "x")
    answer = upload(address, shelf, "open", "theirs.zip", content.getvalue())
    assert answer["failed"] and "escaped.csv" in answer["html"]
    assert not [*shelf.rglob("escaped.csv"), *shelf.glob("theirs*")]


def test_the_link_of_a_tab_that_is_out_of_date_gives_no_file(address):
    query = {"job": "value", "suffix": ".zip", "revision": "earlier"}
    answer = send(address, "/download", query=query)
    assert answer.status_code == 400 and "niets gedownload" in answer.text


@pytest.mark.parametrize(
    "body",
    [
        *(b"", b"[]", b"{}", b"\xff", b"[" * 100_000, b'{"action": 5}', b'{"action": "nothing"}'),
        *(b'{"action": "upload"}', b'{"action": "run"}', b'{"action": "begin", "route": "x"}'),
        b'{"action": "enter", "field": "name", "entry": [1], "revision": "%s"}',
        b'{"action": "enter", "field": "name", "entry": "\\ud800", "revision": "%s"}',
        b'{"action": "enter", "field": "assets", "entry": [["1"]], "revision": "%s"}',
        b'{"action": "slide", "key": "regulation.wacc", "position": "nan", "revision": "%s"}',
    ],
    ids=lambda body: repr(body[:60]),
)
def test_a_malformed_request_gets_a_message(address, shelf, body):
    body = body.replace(b"%s", Workspace(shelf / "empty", "nl").revision.encode())
    answer = send(address, "/act", "POST", {"in": "empty"}, content=body)
    assert (answer.status_code, answer.text) == (400, "Dit verzoek is ongeldig.")


@pytest.mark.parametrize(
    "content",
    [
        None,
        b"\xff\xfe\x00",
        b"wacc = = 5",
        b"#" * (limits.MAX_TOML_BYTES + 1),
        b"register = 5\nkavels = 1\nassets = 2",
    ],
    ids=["folder", "binary", "syntax", "large", "types"],
)
def test_a_file_that_cannot_be_read_leaves_every_screen_in_reach(address, shelf, content):
    shutil.rmtree(folder := shelf / "bad", ignore_errors=True)
    folder.mkdir()
    for name in ("scenario.toml", "rules.toml"):
        (folder / name).mkdir() if content is None else (folder / name).write_bytes(content)
    for screen in ("start", "essentials", "planner", "check", "shelf"):
        answer = send(address, query={"screen": screen})
        said = "Niet te waarderen" if screen == "shelf" else 'data-testid="error"'
        assert answer.status_code == 200 and said in answer.text and "<nav" in answer.text, screen
    assert content is None or (folder / "scenario.toml").read_bytes() == content
    shutil.rmtree(folder)
