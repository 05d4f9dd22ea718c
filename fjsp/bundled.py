"""The instances and configs that ship with the project."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent
_DATA_IN_WHEEL = _ROOT / "mohea_data"
_DATA = _DATA_IN_WHEEL if _DATA_IN_WHEEL.is_dir() else _ROOT
INSTANCES = _DATA / "instances"
CONFIGS = _DATA / "configs"


def bundled_instances() -> dict[str, Path]:
    """Each bundled instance's table or folder, by its name."""
    return {path.stem: path for path in sorted(INSTANCES.iterdir()) if path.suffix == ".csv" or path.is_dir()}


def locate_instance(name: str | Path) -> Path:
    """The file or the shop's folder of that name if there is one, or else the bundled instance of that name."""
    path = Path(name)
    if path.is_file() or (path / "routings.csv").is_file():
        return path
    return bundled_instances().get(str(name).lower(), path)
