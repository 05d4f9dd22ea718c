"""The readers' messages for someone who has the page before them: no folders, and its controls in place of options."""

import re

CONTROLS = {
    "date-order": "Dates",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "sheet": "Only the sheet",
    "start": "Start",
    "now": "Now",
    "freeze": "Freeze",
    "format": "Format",
}
_FOLDER = re.compile(r"(?:^|(?<= in ))/.*?/(?:input|[0-9a-f]{24})/(?:shop|plan)(?:/|\b)")
_WORD = r"""(?:"[^"]*"|'[^']*'|[^\s=:;,)]+)"""
_COLUMN = re.compile(rf"--column(?: (?:{_WORD}:)?([\w-]+)=({_WORD}))?")
_OPTION = re.compile(rf"--({'|'.join(CONTROLS)})\b(?: (point|comma|day-first|month-first))?")


def for_the_page(message: object) -> str:
    text = _COLUMN.sub(_column, _FOLDER.sub("", str(message))).removeprefix(": ")
    return _OPTION.sub(lambda match: f"[{CONTROLS[match[1]]}{f': {match[2]}' * bool(match[2])}]", text)


def _column(match: re.Match[str]) -> str:
    if not match[1]:
        return "[Columns]"
    role = match[1].replace("-", " ")
    return f"[Columns: {role}]" if match[2] == "HEADING" else f"[Columns: {match[2]} as {role}]"
