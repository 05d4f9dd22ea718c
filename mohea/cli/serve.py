"""`mohea serve`"""

import errno
import signal
import socket
import webbrowser
from pathlib import Path
from threading import Thread

import click

from fjsp.errors import InputError
from mohea.cli.terminal import say
from mohea.solving.platform import require_posix

_HOST, _USUAL_PORT = "127.0.0.1", 8642


@click.command("serve")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), default="runs")
@click.option(
    "--port", type=click.IntRange(0, 65535), help=f"Default: {_USUAL_PORT} if it is free. 0 picks a free one."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(folder: Path, port: int | None, no_browser: bool) -> None:
    """Plan in the browser: read a shop, solve, choose, replan and compare. Runs are kept in FOLDER (runs)."""
    require_posix()
    from waitress import create_server

    from mohea.web.app import create_app
    from mohea.web.inputs import MOST_UPLOAD_BYTES
    from mohea.web.site import Site

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    with _listening(port) as listener, Site(folder, listener.getsockname()[1]) as site:
        # Waitress refuses what is far too large unread. What is a little too large gets the page's own message.
        server = create_server(
            create_app(site), sockets=[listener], threads=8, max_request_body_size=2 * MOST_UPLOAD_BYTES
        )
        click.echo(address := f"http://{_HOST}:{site.port}/?token={site.token}")
        say(f"Runs are kept in {folder}. Ctrl-C stops the server.")
        if not no_browser:
            Thread(target=webbrowser.open, args=[address], daemon=True).start()  # some browsers do not return
        server.run()  # until a signal


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_HOST, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listening(0)
        cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used: {error.strerror}"
        raise InputError(f"port {port} {cause}; --port 0 picks a free one") from None
