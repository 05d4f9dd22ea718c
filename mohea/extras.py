"""The check that an optional part of the installation, such as `mohea[study]`, is there."""

from importlib.util import find_spec

from fjsp.errors import InputError
from mohea_system.shell import shell_command


def require(extra: str, *packages: str) -> None:
    """Refuse to go on if one of an extra's packages is missing, and say how to install it."""
    missing = [name for name in packages if find_spec(name) is None]
    if missing:
        install = shell_command("pip", "install", f".[{extra}]")
        raise InputError(
            f"this command needs the {extra} extra ({', '.join(missing)} not found). "
            f"Install it from mohea's folder with: {install}"
        )
