import os
import subprocess
import sys

import pytest

from mohea.web.app import create_app
from mohea.web.site import Site
from tests.mohea.web.sites import HOST


@pytest.fixture
def serve(tmp_path):
    """Start mohea serve on tmp_path/runs. Gives the process and its address."""
    servers = []

    def started():
        command = [sys.executable, "-m", "mohea", "serve", tmp_path / "runs", "--port", "0", "--no-browser"]
        server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        servers.append(server)
        address = server.stdout.readline().strip()
        return server, address

    yield started
    for server in servers:
        server.terminate()
        _, stderr = server.communicate(timeout=60)
        assert "Traceback" not in stderr


@pytest.fixture
def site(tmp_path):
    with Site(tmp_path / "runs", 5000) as site:
        yield site


@pytest.fixture
def ask(site):
    """Send a request as our own page would, unless the token or a header is given. One with data is a POST."""
    app = create_app(site)
    client = app.test_client()

    def send(address, data=None, token=site.token, **headers):
        if "token=" not in address:
            separator = "&" if "?" in address else "?"
            address += f"{separator}token={token}"
        method = "GET" if data is None else "POST"
        return client.open(address, method=method, data=data, headers={"Host": HOST} | headers)

    send.app = app
    return send


@pytest.fixture
def page(browser):
    """At a tablet's width. Any error, dialog or outside request fails the test."""
    page = browser.new_page(viewport={"width": int(os.environ.get("WIDTH", 820)), "height": 1000})
    page.set_default_timeout(120_000)
    incidents = []

    def on_console(message):
        if "Content Security" in message.text:
            incidents.append(message.text)

    def on_request(request):
        if not request.url.startswith("http://127.0.0.1:"):
            incidents.append(request.url)

    page.on("pageerror", lambda error: incidents.append(error))
    page.on("dialog", lambda dialog: incidents.append(dialog))
    page.on("console", on_console)
    page.on("request", on_request)
    yield page
    page.close()
    assert incidents == []
