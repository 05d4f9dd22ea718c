"""The check for the packages of an extra."""

from importlib.util import find_spec

from fjsp.errors import InputError


def require(extra: str, *packages: str) -> None:
    if missing := [name for name in packages if find_spec(name) is None]:
        raise InputError(
            f"this command needs the {extra} extra ({', '.join(missing)} not found). "
            f"Install it from mohea's folder with: pip install '.[{extra}]'"
        )
