"""Where a run's figures go: a Markdown page of its own, and on request the marked places in the docs."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Figures = Iterator[tuple[str, str]]  # the name of a place on the page, and its text


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table, with every column but the first aligned to the right."""
    alignments = ["---"] + ["---:"] * (len(headings) - 1)
    lines = []
    for row in [headings, alignments, *rows]:
        cells = [str(cell).replace("|", r"\|") for cell in row]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def table_of_records(records: Sequence[Mapping[str, object]]) -> str:
    """A Markdown table of rows that each give their cells by heading."""
    return table(list(records[0]), [list(record.values()) for record in records])


def publish(place: str, text: str, page: str) -> None:
    """Put the text between the place's two comments in a page of the docs."""
    path = ROOT / "docs" / page
    marked = re.compile(f"(<!-- {place} -->\n).*?(<!-- end -->)", re.DOTALL)
    changed, count = marked.subn(lambda match: f"{match[1]}{text}\n{match[2]}", path.read_text(), count=1)
    if not count:
        raise SystemExit(f"{path} has no place for {place}")
    path.write_text(changed)


class Page:
    """The page of one run of the benchmarks. It grows with each figure, so an interrupted run keeps what it has."""

    def __init__(self, folder: Path, is_published: bool) -> None:
        self._is_published = is_published
        self.path = folder / "benchmarks.md"
        picture_folder = ROOT / "docs/images" if is_published else folder
        self.picture = picture_folder / "benchmarks.png"
        folder.mkdir(parents=True, exist_ok=True)
        self.path.write_text("# Benchmarks\n\ndocs/benchmarks.md explains the columns.\n")

    def put(self, place: str, text: str) -> None:
        """Print a section, add it to the page, and publish it if that was asked for."""
        section = f"\n## {place}\n\n{text}\n"
        print(section, flush=True)
        with self.path.open("a") as file:
            file.write(section)
        if self._is_published:
            publish(place, text, "benchmarks.md")
