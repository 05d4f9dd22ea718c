"""Where a run's figures go."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Figures = Iterator[tuple[str, str]]  # the name of a place on the page, and its text


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---", *["---:"] * (len(headings) - 1)], *rows]
    return "\n".join("| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines)


def publish(place: str, text: str, page: str) -> None:
    """Put the text between the place's two comments in a page of the docs."""
    path = ROOT / "docs" / page
    marked = re.compile(f"(<!-- {place} -->\n).*?(<!-- end -->)", re.DOTALL)
    changed, count = marked.subn(lambda match: f"{match[1]}{text}\n{match[2]}", path.read_text(), count=1)
    if not count:
        raise SystemExit(f"{path} has no place for {place}")
    path.write_text(changed)


class Page:
    def __init__(self, folder: Path, is_published: bool) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.path, self._is_published = folder / "benchmarks.md", is_published
        self.picture = (ROOT / "docs/images" if is_published else folder) / "benchmarks.png"
        self.path.write_text("# Benchmarks\n\ndocs/benchmarks.md explains the columns.\n")

    def put(self, place: str, text: str) -> None:
        section = f"\n## {place}\n\n{text}\n"
        print(section, flush=True)
        with self.path.open("a") as file:
            file.write(section)
        if self._is_published:
            publish(place, text, "benchmarks.md")
