"""`mohea report`: rebuild the report page from a result."""

from contextlib import nullcontext
from pathlib import Path

import click

from fjsp.errors import InputError
from mohea.cli.terminal import say
from mohea.report.outputs import keeping_edits
from mohea.results.result import REPORT_FILE, load, result_file


@click.command("report")
@click.argument("source", metavar="RESULT", type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Default: report.html beside RESULT.")
def command(source: Path, out: Path | None) -> None:
    """Write the report page for RESULT, a result.json or its run's folder."""
    from mohea.report.page.document import write_page

    path = result_file(source)
    result = load(path)
    page = out or path.with_name(REPORT_FILE)
    if page.exists() and page.samefile(path):
        raise InputError("the page would replace the result that it is made from; name another file", page)
    page.parent.mkdir(parents=True, exist_ok=True)
    is_generated_file = page.name == REPORT_FILE  # every solve overwrites this one, so nobody's edits are in it
    with nullcontext() if is_generated_file else keeping_edits(page, "plan", say):
        write_page(result, page)
    say(f"Wrote {page}")
