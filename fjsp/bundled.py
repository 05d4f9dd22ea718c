"""The instances and configs that ship with the project."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent
_DATA = _ROOT / "mohea_data" if (_ROOT / "mohea_data").is_dir() else _ROOT  # a wheel, or else the checkout
INSTANCES = _DATA / "instances"
CONFIGS = _DATA / "configs"


def bundled_instances() -> dict[str, Path]:
    return {path.stem: path for path in sorted(INSTANCES.iterdir()) if path.suffix == ".csv" or path.is_dir()}


def locate_instance(name: str | Path) -> Path:
    """The file of that name if there is one, or else the bundled instance of that name."""
    path = Path(name)
    return (
        path
        if path.is_file() or (path / "routings.csv").is_file()
        else bundled_instances().get(str(name).lower(), path)
    )
