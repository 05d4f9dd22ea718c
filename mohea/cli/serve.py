"""`mohea serve`: the page on which the whole job is done without a terminal."""

import errno
import mimetypes
import socket
import webbrowser
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING

import click

from fjsp.errors import InputError
from mohea.cli.terminal import say
from mohea_system.signals import HANG_UP_SIGNALS, STOP_SIGNALS, treat_as_ctrl_c

if TYPE_CHECKING:
    from mohea.web.queue import RunQueue

_HOST = "127.0.0.1"  # so that no other machine can connect
_USUAL_PORT = 8642  # which is tried first
_ANY_FREE_PORT = 0  # with this, the system picks one
_THREADS = 8  # for requests; solves have a thread of their own
# Windows' registry may say otherwise, and a browser then refuses the page's own scripts.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@click.command("serve")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default="runs")
@click.option(
    "--port", type=click.IntRange(0, 65535), help=f"Default: {_USUAL_PORT} if it is free. 0 picks a free one."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(folder: Path, port: int | None, no_browser: bool) -> None:
    """Plan in the browser: read a shop, solve, choose, replan and compare. Runs are kept in FOLDER (runs)."""
    from waitress import create_server

    from mohea.solving.warming import warming_up
    from mohea.web.app import create_app
    from mohea.web.drafts import MOST_UPLOAD_BYTES
    from mohea.web.site import Site

    treat_as_ctrl_c((*STOP_SIGNALS, *HANG_UP_SIGNALS))  # each ends the server in good order
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    with _listen_on(port) as listener:
        _host, actual_port = listener.getsockname()
        with Site(folder, actual_port) as site, warming_up(must_yield=lambda: _is_searching(site.queue)):
            # Waitress refuses what is far too large unread. What is a little too large gets the page's own message.
            server = create_server(
                create_app(site), sockets=[listener], threads=_THREADS, max_request_body_size=2 * MOST_UPLOAD_BYTES
            )
            address = f"http://{_HOST}:{site.port}/?token={site.token}"
            click.echo(address)
            say(f"Runs are kept in {folder}. Ctrl-C stops the server.")
            if not no_browser:
                Thread(target=webbrowser.open, args=[address], daemon=True).start()  # some browsers do not return
            server.run()  # until a signal


def _is_searching(queue: "RunQueue") -> bool:
    """Whether a run has a front. One that has none may be waiting for the very kernel that is being compiled."""
    return any(run and run.curve for run in map(queue.get, queue.active))


def _listen_on(port: int | None) -> socket.socket:
    """A listening socket. If no port is asked for, it has the usual one or, failing that, any free one."""
    try:
        return socket.create_server((_HOST, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:  # it is in use, or Windows has reserved it
            return _listen_on(_ANY_FREE_PORT)
        cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used: {error.strerror}"
        raise InputError(f"port {port} {cause}; --port 0 picks a free one") from None
