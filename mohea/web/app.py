"""The Flask application."""

from flask import Flask, render_template
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException, NotFound, RequestEntityTooLarge

from fjsp.errors import InputError
from mohea.web.guard import guard
from mohea.web.inputs import MOST_UPLOAD_BYTES
from mohea.web.phrases import for_the_page
from mohea.web.run_views import runs
from mohea.web.shop_views import shops
from mohea.web.site import Site

_EXPLANATIONS: dict[type, str] = {
    RequestEntityTooLarge: f"That is too much to upload: the most is {MOST_UPLOAD_BYTES >> 20} MB.",
    NotFound: "There is nothing here, or not any more.",
}


def create_app(site: Site) -> Flask:
    app = Flask(__name__)
    app.extensions["mohea"] = site
    app.config.update(MAX_CONTENT_LENGTH=MOST_UPLOAD_BYTES, MAX_FORM_MEMORY_SIZE=4 << 20)
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.filters["for_the_page"] = for_the_page
    guard(app)
    app.register_blueprint(shops)
    app.register_blueprint(runs)
    app.register_error_handler(InputError, lambda error: _sorry(str(error), 400))
    app.register_error_handler(OSError, lambda error: _sorry(f"{error.filename or 'mohea'}: {error.strerror}", 500))
    app.register_error_handler(HTTPException, _of_request)
    return app


def _of_request(error: HTTPException) -> tuple[str, int]:
    return _sorry(_EXPLANATIONS.get(type(error)) or error.description or "", error.code or 500)


def _sorry(message: str, status: int) -> tuple[str, int]:
    return render_template("sorry.html", message=message), status
