"""`mohea serve` as a real process, with a real port."""

import json
import socket
import sys
from io import BytesIO
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from mohea.cli import serve
from mohea.results.result import load
from tests.signalling import descendants, gone, press_ctrl_c
from tests.support import ended, wait_for

pytestmark = pytest.mark.windows
ROWS = b"".join(b"J%d,%d,Saw,2,3\nJ%d,%d,Mill,1,5\n" % ((job, step) * 2) for job in range(6) for step in range(5))
SHOP = b"job,operation,machine,time,cost\n" + ROWS


def test_stop_and_ctrl_c_both_keep_the_front_and_leave_no_process(bench):
    server = bench.launch([sys.executable, "-m", "mohea", "serve", "--port", 0, "--no-browser"])
    address = urlsplit(server.stdout.readline().strip())
    browser = build_opener(ProxyHandler({}))

    def ask(path, form=None):
        request = Request(address._replace(path=path).geturl())
        if form is not None:
            boundary, request.data = encode_multipart(form)
            request.add_header("Content-Type", f"multipart/form-data; boundary={boundary}")
        with browser.open(request, timeout=120) as answer:
            return urlsplit(answer.url).path, answer.read()

    def searching_run():
        draft, _ = ask("/shops", {"shop": FileStorage(BytesIO(SHOP), "CON.csv")})  # to Windows, that is the console
        run, _ = ask(draft, {"solve": "", "objectives": "makespan,cost", "time_limit": "600"})
        wait_for(lambda: json.loads(ask(f"{run}/progress")[1])["figure"], pause=0.2)
        return run

    stopped = searching_run()
    ask(f"{stopped}/stop", {"stop": ""})
    wait_for(lambda: not json.loads(ask("/presence")[1])["active"], pause=0.2)
    interrupted = searching_run()
    children = descendants(server)
    press_ctrl_c(server)

    _, _, errors = ended(server)
    assert "Traceback" not in errors
    assert wait_for(lambda: gone(children))
    for run in (stopped, interrupted):
        assert load(bench.folder / run.removeprefix("/")).stopped == "stopped"


def test_a_usual_port_that_cannot_be_had_gives_way_to_a_free_one(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other:
        _, taken = other.getsockname()
        monkeypatch.setattr(serve, "_USUAL_PORT", taken)
        with serve._listen_on(None) as listener:
            assert listener.getsockname() != other.getsockname()
        with pytest.raises(serve.InputError, match=f"port {taken} is in use"):
            serve._listen_on(taken)
