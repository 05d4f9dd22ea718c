"""Command lines as the user's shell reads them: sh, or on Windows cmd and PowerShell."""

import glob
import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

_MODULES = ("mohea", "pip")  # Python's installer for Windows puts `py` on PATH, but by default not these
_SPECIAL_TO_SH = re.compile(r'["$`\\!]')  # even between double quotes
_BARE_ON_WINDOWS = re.compile(r"[\w.:/\\=+-]+")
_CURLY_DOUBLE_QUOTES = "\u201c\u201d\u201e"  # PowerShell takes these for straight ones
_CURLY_SINGLE_QUOTES = "\u2018\u2019\u201a\u201b"
# Between double quotes. PowerShell leaves a $ alone unless a name or a bracket follows, as it does in "Cost ($)".
_SPECIAL_TO_POWERSHELL = re.compile(rf'["`{_CURLY_DOUBLE_QUOTES}]|\$[\w({{$?^:]')


def shell_word(text: str) -> str:
    """A text as one word of a command that the user may paste. It is in double quotes wherever those will do."""
    if sys.platform != "win32":
        return _sh_word(text)
    # Few words need to know the shell. Of the two, only cmd sets PROMPT.
    if _SPECIAL_TO_POWERSHELL.search(text) and "PROMPT" not in os.environ:
        return _powershell_word(text)
    return _cmd_word(text)


def shell_command(program: str, *arguments: object) -> str:
    """A command that the user may paste, such as `shell_command("mohea", "pick", folder)`."""
    words = [program, *map(str, arguments)]
    is_system_wide = sys.prefix == sys.base_prefix
    if sys.platform == "win32" and program in _MODULES and is_system_wide and not shutil.which(program):
        words = ["py", "-m", *words]
    return " ".join(map(shell_word, words))


def split_command(line: str) -> list[str]:
    """The words of a command line that a user has given. Raises `ValueError` if a quote is not closed."""
    reader = shlex.shlex(line, posix=True)
    reader.whitespace_split = True
    reader.commenters = ""
    if sys.platform == "win32":  # where backslashes and apostrophes are parts of paths
        reader.escape = ""
        reader.quotes = '"'
    return list(reader)


def join_command(words: Iterable[str]) -> str:
    """A line from which `split_command` gets these words back."""
    if sys.platform == "win32":
        return " ".join(f'"{word}"' for word in words)
    return shlex.join(words)


def with_patterns_expanded(paths: Iterable[Path]) -> list[Path]:
    """The files that a command's arguments name. sh has put names in place of `*` and `?`, but cmd has not."""
    files = []
    for path in paths:
        matches: list[str] = []
        if sys.platform == "win32":
            matches = sorted(glob.glob(str(path).replace("[", "[[]")))  # noqa: PTH207  # it may be absolute
        files += [Path(match) for match in matches] or [path]
    return files


def _sh_word(text: str) -> str:
    if shlex.quote(text) == text or _SPECIAL_TO_SH.search(text):
        return shlex.quote(text)
    return f'"{text}"'


def _cmd_word(text: str) -> str:
    """A word for cmd, which PowerShell reads alike unless it holds something that is special there."""
    if _BARE_ON_WINDOWS.fullmatch(text):
        return text
    # The program itself takes the quotes off. It reads "" as a quote, and halves the backslashes before any quote.
    quoted = text.replace('"', '""') + '"'
    return '"' + re.sub(r'(\\+)"', r'\1\1"', quoted)


def _powershell_word(text: str) -> str:
    doubled = re.sub(f"['{_CURLY_SINGLE_QUOTES}]", r"\g<0>\g<0>", text)
    return f"'{doubled}'"
