"""What a benchmark runs on: the reference data where there is any, and else bundled and generated shops."""

from dataclasses import dataclass
from pathlib import Path

from benchmarks.page import ROOT
from fjsp.bundled import INSTANCES
from fjsp.formats import write_instance
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import PARTS, with_parts

SHARED = ROOT.parent / "shared"
_SUFFIXES = (".csv", ".tsv", ".xlsx", ".fjs")


class Missing(Exception):
    """A section needs what this machine lacks."""


@dataclass(frozen=True)
class Setup:
    data: Path
    own_cases: Path | None
    originals: Path | None
    scratch: Path
    picture: Path
    seconds: float
    seeds: int

    def reference(self, name: str) -> Path:
        if not (self.data / name).exists():
            raise Missing(f"it needs `{name}` of the reference data")
        return self.data / name

    def cases(self) -> list[Path]:
        """Plain shops with costs."""
        folder = self.own_cases or self.data / "cases"
        if not folder.is_dir():
            return [INSTANCES / "mf01.csv", *(self._generated(jobs, 10, ()) for jobs in (5, 10, 25))]
        if paths := [path for path in sorted(folder.iterdir()) if path.suffix in _SUFFIXES]:
            return paths
        raise Missing(f"{folder} holds no {', '.join(_SUFFIXES)} file")

    def plants(self) -> list[Path]:
        """Shops with every part of the model."""
        if (self.data / "shops").is_dir():
            return sorted((self.data / "shops").iterdir())
        return [INSTANCES / "factory", *(self._generated(jobs, 5, PARTS) for jobs in (20, 50))]

    def _generated(self, jobs: int, steps: int, parts: tuple[str, ...]) -> Path:
        path = self.scratch / f"generated-{jobs}x{steps}{'' if parts else '.csv'}"
        if not path.exists():
            shop = generate(path.stem, [steps] * jobs, 10, seed=1, options=4)
            write_instance(with_parts(shop, parts, 1) if parts else shop, path)
        return path
