"""Refusing every request that does not come from our own page.

Listening on 127.0.0.1 is not enough: any web page can send requests there, and any user of this machine can connect.
"""

from http import HTTPStatus
from secrets import compare_digest
from typing import Any

from flask import Flask, Response, request

from mohea.web.site import site

# Every response gets these, unless it has set one itself.
_HEADERS = {
    # Plotly writes styles of its own.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:",
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def install_guard(app: Flask) -> None:
    """Make an application put the token into its addresses, check each request, and send the protective headers."""
    app.url_defaults(_add_token)
    app.before_request(_check_request)
    app.after_request(_with_headers)


def _add_token(_endpoint: str, values: dict[str, Any]) -> None:
    """Put the token into an address. It is no cookie, since a browser would send that to every port of the machine."""
    values["token"] = site().token


def _check_request() -> Response | None:
    """The refusal of a request, or None to let it through."""
    if not _is_from_our_origin():
        return _refusal("mohea answers only its own page.")
    if not _has_our_token():
        return _refusal("Open the whole address that mohea serve printed. It is a new one each time.")
    site().queue.note_presence()
    return None


def _is_from_our_origin() -> bool:
    """Whether the request is addressed to this server by its own name, and no other site's page has sent it."""
    # A browser leaves HTTP's default port out of the header.
    our_hosts = [f"{name}:{site().port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")]
    host = request.headers.get("Host")
    origin = request.headers.get("Origin")
    return host in our_hosts and origin in (None, f"http://{host}")


def _has_our_token() -> bool:
    token = request.args.get("token", "")
    return compare_digest(token.encode(errors="replace"), site().token.encode())


def _refusal(message: str) -> Response:
    return Response(message, HTTPStatus.FORBIDDEN, mimetype="text/plain")


def _with_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response
