"""report.html: one file that works offline."""

from pathlib import Path

from jinja2 import Template

from fjsp.result import Result
from fjsp.storage import write_text

_WEB = Path(__file__).parent / "web"


def write_page(result: Result, path: Path) -> None:
    write_text(path, Template((_WEB / "page.html").read_text("utf-8"), autoescape=True).render(result=result))
