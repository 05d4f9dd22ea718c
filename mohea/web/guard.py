"""Who may ask. Any web page can send requests to 127.0.0.1, and any user of this machine can connect to it."""

from secrets import compare_digest
from typing import Any

from flask import Flask, Response, request

from mohea.web.site import site

_HEADERS = {
    # Plotly writes styles of its own.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:",
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask) -> None:
    app.url_defaults(_add_token)
    app.before_request(_refusal)
    app.after_request(_with_headers)


def _add_token(_endpoint: str, values: dict[str, Any]) -> None:
    """It travels in each address, as a browser would send a cookie to every port of the machine."""
    values["token"] = site().token


def _refusal() -> Response | None:
    hosts = [f"{name}:{site().port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")]
    host, origin = request.headers.get("Host"), request.headers.get("Origin")
    if host not in hosts or origin not in (None, f"http://{host}"):
        return Response("mohea answers only its own page.", 403, mimetype="text/plain")
    if not compare_digest(request.args.get("token", "").encode(errors="replace"), site().token.encode()):
        advice = "Open the whole address that mohea serve printed. It is a new one each time."
        return Response(advice, 403, mimetype="text/plain")
    site().queue.note_presence()
    return None


def _with_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response
