"""The check for the packages of the `study` extra."""

from importlib.util import find_spec

from fjsp.errors import InputError


def require(*packages: str) -> None:
    if missing := [name for name in packages if find_spec(name) is None]:
        raise InputError(
            f"this command needs the study extra ({', '.join(missing)} not found). "
            "Install it from mohea's folder with: pip install '.[study]'"
        )
