"""What a benchmark runs on: the reference data where there is any, and else bundled and generated shops."""

import csv
from dataclasses import dataclass
from pathlib import Path

from benchmarks.page import ROOT
from fjsp.bundled import INSTANCES
from fjsp.formats import write_instance
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import PARTS, with_parts
from fjsp.model.instance import Instance

SHARED = ROOT.parent / "shared"  # where the reference data is looked for by default
_CASE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".fjs")


class Missing(Exception):
    """A section needs what this machine lacks."""


@dataclass(frozen=True)
class Setup:
    """What the command line gives every section."""

    data: Path  # the folder of the reference data, which may not exist
    own_cases: Path | None  # the user's shops, in place of the reference data's
    originals: Path | None  # the folder of ETH's selectors
    scratch: Path  # a folder that is removed afterwards
    picture: Path  # where the plot of the fronts goes
    seconds: float  # for each run
    seeds: int  # the number of runs of mohea on each case

    @property
    def each_seed(self) -> range:
        return range(1, self.seeds + 1)

    def reference(self, name: str) -> Path:
        """A file or folder of the reference data, without which the section cannot run."""
        path = self.data / name
        if not path.exists():
            raise Missing(f"it needs `{name}` of the reference data")
        return path

    def cases(self) -> list[Path]:
        """The files of plain shops with costs."""
        folder = self.own_cases or self.data / "cases"
        if not folder.is_dir():
            return [INSTANCES / "mf01.csv", *(self._generated_case(jobs) for jobs in (5, 10, 25))]
        paths = [path for path in sorted(folder.iterdir()) if path.suffix in _CASE_SUFFIXES]
        if not paths:
            raise Missing(f"{folder} holds no {', '.join(_CASE_SUFFIXES)} file")
        return paths

    def plants(self) -> list[Path]:
        """The folders of shops with every part of the model."""
        folder = self.data / "shops"
        if folder.is_dir():
            return sorted(folder.iterdir())
        return [INSTANCES / "factory", *(self._generated_plant(jobs) for jobs in (20, 50))]

    def _generated_case(self, jobs: int) -> Path:
        shop = _generated_shop(jobs, steps=10)
        return self._written(shop, f"{shop.name}.csv")

    def _generated_plant(self, jobs: int) -> Path:
        shop = with_parts(_generated_shop(jobs, steps=5), PARTS, seed=1)
        return self._written(shop, shop.name)

    def _written(self, shop: Instance, name: str) -> Path:
        path = self.scratch / name
        if not path.exists():
            write_instance(shop, path)
        return path


def read_records(path: Path) -> list[dict[str, str]]:
    """The rows of a CSV file of the reference data, each with its cells by heading."""
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def _generated_shop(jobs: int, steps: int) -> Instance:
    return generate(f"generated-{jobs}x{steps}", [steps] * jobs, machines=10, seed=1, options=4)
