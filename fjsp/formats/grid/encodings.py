"""From a file's bytes to its text."""

import codecs
import re
from itertools import islice

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.source import Source
from fjsp.formats.text.code_pages import DOUBLE_BYTE, is_valid, likeliest_page
from fjsp.messages import quoted

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CELL = re.compile(rb"[^,;\t\r\n]{1,1000}")
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_JSON_SAMPLE = 100  # bytes in which JSON shows its first bracket
_UTF16_SAMPLE = 400  # bytes in which UTF-16 shows its zeros
_CHECKED_CELLS = 100_000  # of those beyond ASCII, for a mix of encodings
_GUESSING_CELLS = 200  # of those, for the code page
_MIXED_SHARE = 0.9  # if no more of them than this are invalid UTF-8, the rest are no accident


def decode(source: Source) -> str:
    """The file's text. A byte-order mark outranks --encoding, which may be meant for a command's other file."""
    _require_short_lines(source)
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if source.data.startswith(mark)), None)
    encoding = marked or source.options.encoding or _unmarked_encoding(source)
    try:
        text = source.data.decode(encoding)
        text.encode()  # a codec such as UTF-7 can give half characters, which nothing could print
    except LookupError:
        raise source.error(f"unknown encoding {quoted(encoding)}", advice="try utf-8, utf-16 or cp1252") from None
    except UnicodeError as error:
        line = _line_at(source, getattr(error, "start", 0))
        raise source.error(f"is not valid {encoding}: it is cut short or in another encoding", line) from None
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ended files with Ctrl-Z
    if "\0" in text:
        raise _binary_error(source)
    if not text or text.isspace():
        raise source.error("is empty")
    if max(text.count("\n"), text.count("\r")) > limits.LINES:
        raise source.error(limits.too_many("lines", limits.LINES))
    source.findings.details["encoding"] = encoding
    return text


def is_json(text: str) -> bool:
    """Whether a text starts as JSON does."""
    return bool(re.match(r"\s*[{[]", text))


def _require_short_lines(source: Source) -> None:
    """A line that no table or benchmark has would be slow to take apart, only to be refused."""
    data = source.data
    if is_json(data[:_JSON_SAMPLE].decode("ascii", "ignore").replace("\0", "")):
        return
    start = 0
    while len(data) - start > limits.LINE_BYTES:
        last_break = max(data.rfind(mark, start, start + limits.LINE_BYTES) for mark in (b"\n", b"\r"))
        if last_break < 0:
            cause = limits.too_many("MiB in one line", limits.LINE_BYTES // limits.MIB)
            raise source.error(cause, _line_at(source, start))
        start = last_break + 1


def _unmarked_encoding(source: Source) -> str:
    sample = source.data[:_UTF16_SAMPLE]
    for name, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    if is_valid(source.data, "utf-8"):
        return "utf-8"
    if _CONTROL_BYTES.search(source.data):
        raise _binary_error(source)
    return _guess_code_page(source)


def _guess_code_page(source: Source) -> str:
    """Guess a Windows code page, and warn of the guess. A wrong one misspells names, but changes no number."""
    all_cells = (match.group() for match in _CELL.finditer(source.data))
    beyond_ascii = (cell for cell in all_cells if not cell.isascii())
    cells = list(dict.fromkeys(islice(beyond_ascii, _CHECKED_CELLS)))
    page = likeliest_page(cells[:_GUESSING_CELLS], source.data)
    not_utf8 = [cell for cell in cells if not is_valid(cell, "utf-8")] or cells
    line = _line_at(source, source.data.find(not_utf8[0]))
    if page is None:
        raise source.error("is not UTF-8 or a Windows code page", line, advice="name its encoding with --encoding")
    if page not in DOUBLE_BYTE and len(not_utf8) <= len(cells) * _MIXED_SHARE:
        # Read as either one, the same name would come out in two spellings.
        advice = "save it again as UTF-8, or give --encoding"
        raise source.error("mixes UTF-8 with another encoding", line, advice=advice)
    example = quoted(not_utf8[0].decode(page, "replace").strip('" '))
    source.warn(f"is not UTF-8, so it was read as {page}; if {example} is misspelt, give --encoding", line)
    return page


def _line_at(source: Source, offset: int) -> int:
    return source.data.count(b"\n", 0, offset) + 1


def _binary_error(source: Source) -> InputError:
    return source.error("is a binary file", advice="expected text or an .xlsx workbook")
