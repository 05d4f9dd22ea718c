"""The Flask application, and its pages for errors."""

from http import HTTPStatus

from flask import Flask, render_template
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException, NotFound, RequestEntityTooLarge

from fjsp.errors import InputError
from mohea.board.words import when
from mohea.web.board_changes import changes
from mohea.web.board_orders import orders
from mohea.web.board_panels import shown_at_first
from mohea.web.board_views import boards
from mohea.web.drafts import MOST_UPLOAD_BYTES
from mohea.web.guard import install_guard
from mohea.web.phrases import for_the_page
from mohea.web.run_views import runs
from mohea.web.shop_views import shops
from mohea.web.site import Site
from mohea_system.files import cause_of

_MEBIBYTE = 2**20
_MOST_FORM_BYTES = 4 * _MEBIBYTE  # of a form's fields, without its files

# What the page says in place of Werkzeug's own description of an error.
_EXPLANATIONS: dict[type, str] = {
    RequestEntityTooLarge: f"That is too much to upload: the most is {MOST_UPLOAD_BYTES // _MEBIBYTE} MB.",
    NotFound: "There is nothing here, or not any more.",
}


def create_app(site: Site) -> Flask:
    """The application that serves one site."""
    app = Flask(__name__)
    app.extensions["mohea"] = site
    app.config.update(MAX_CONTENT_LENGTH=MOST_UPLOAD_BYTES, MAX_FORM_MEMORY_SIZE=_MOST_FORM_BYTES)
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.filters["for_the_page"] = for_the_page
    app.jinja_env.filters["when"] = when
    app.jinja_env.filters["shown_at_first"] = shown_at_first
    app.jinja_env.globals["desk"] = site.desk
    app.jinja_env.globals["most_upload_bytes"] = MOST_UPLOAD_BYTES
    app.jinja_env.globals["too_much_to_upload"] = _EXPLANATIONS[RequestEntityTooLarge]
    install_guard(app)
    app.register_blueprint(shops)
    app.register_blueprint(runs)
    app.register_blueprint(boards)
    app.register_blueprint(changes)
    app.register_blueprint(orders)
    app.register_error_handler(InputError, _on_input_error)
    app.register_error_handler(OSError, _on_system_error)
    app.register_error_handler(HTTPException, _on_request_error)
    return app


def _on_input_error(error: InputError) -> tuple[str, int]:
    return _error_page(str(error), HTTPStatus.BAD_REQUEST)


def _on_system_error(error: OSError) -> tuple[str, int]:
    return _error_page(f"{error.filename or 'mohea'}: {cause_of(error)}", HTTPStatus.INTERNAL_SERVER_ERROR)


def _on_request_error(error: HTTPException) -> tuple[str, int]:
    message = _EXPLANATIONS.get(type(error), error.description or "")
    return _error_page(message, error.code or HTTPStatus.INTERNAL_SERVER_ERROR)


def _error_page(message: str, status: int) -> tuple[str, int]:
    return render_template("sorry.html", message=message), status
