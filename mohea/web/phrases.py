"""The reader's messages, reworded for the page: with no folders, and with its controls in place of flags."""

import re

from mohea.reading_options import READER_OPTIONS
from mohea.web.drafts import DRAFT_NAME

# The label of each control that stands for a flag, by that flag without its dashes.
CONTROLS = {
    **{option.flag.removeprefix("--"): option.label for option in READER_OPTIONS},
    "now": "Now",
    "freeze": "Freeze",
    "allowance": "Allowance",
}

# The folder of an uploaded file, in a draft or in a run, at the start of a message or after " in ".
_FOLDER = re.compile(rf"(?:^|(?<= in ))(?:\w:)?[/\\].*?[/\\](?:input|{DRAFT_NAME})[/\\](?:shop|plan)(?:[/\\]|\b)")
# One word of a command line, in quotes or bare.
_WORD = r"""(?:"[^"]*"|'[^']*'|[^\s=:;,)]+)"""
# --column, alone or with its [SHEET:]ROLE=HEADING.
_COLUMN_FLAG = re.compile(rf"--column(?: (?:{_WORD}:)?(?P<role>[\w-]+)=(?P<heading>{_WORD}))?")
# The same in one pair of quotes, as it is where the sheet's name needs them.
_QUOTED_COLUMN_FLAG = re.compile(r"""--column (?P<quote>["'])[^=]*:(?P<role>[\w-]+)=(?P<heading>.*?)(?P=quote)""")
# Any other flag, with its value if that is one of a drop-down's.
_FLAG = re.compile(rf"--(?P<flag>{'|'.join(CONTROLS)})\b(?: (?P<value>point|comma|day-first|month-first))?")


def for_the_page(message: object) -> str:
    """Reword a message or an error: "give --decimal comma" becomes "give [Decimal mark: comma]"."""
    text = _FOLDER.sub("", str(message))
    text = text.removeprefix(": ")  # which is left where the message was about the folder itself
    text = _QUOTED_COLUMN_FLAG.sub(r'--column \g<role>="\g<heading>"', text)
    text = _COLUMN_FLAG.sub(_column_control, text)
    return _FLAG.sub(_control, text)


def _control(match: re.Match[str]) -> str:
    label = CONTROLS[match["flag"]]
    if match["value"]:
        return f"[{label}: {match['value']}]"
    return f"[{label}]"


def _column_control(match: re.Match[str]) -> str:
    label = CONTROLS["column"]
    if not match["role"]:
        return f"[{label}]"
    role = match["role"].replace("-", " ")
    if match["heading"] == "HEADING":  # a placeholder, and no column's name
        return f"[{label}: {role}]"
    return f"[{label}: {match['heading']} as {role}]"
