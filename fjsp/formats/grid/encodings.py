"""From a file's bytes to its text."""

import codecs
import re
from itertools import filterfalse, islice

from fjsp.formats import limits
from fjsp.formats.source import Source
from fjsp.formats.text.code_pages import DOUBLE_BYTE, is_valid, likeliest_page
from fjsp.messages import quoted

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SAMPLE_CELLS = 100_000
_CELL = re.compile(rb"[^,;\t\r\n]{1,1000}")
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")


def decode(source: Source) -> str:
    """The file's text. A byte-order mark outranks --encoding, which may be meant for a command's other file."""
    _require_lines(source)
    marked = next((name for mark, name in _MARKS.items() if source.data.startswith(mark)), None)
    encoding = marked or source.encoding or _unmarked_encoding(source)
    try:
        text = source.data.decode(encoding)
        text.encode()  # a codec such as UTF-7 can give half characters, which nothing could print
    except LookupError:
        raise source.error(f"unknown encoding {quoted(encoding)}; try utf-8, utf-16 or cp1252") from None
    except UnicodeError as error:
        line = source.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise source.error(f"is not valid {encoding}: it is cut short or in another encoding", line) from None
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ended files with Ctrl-Z
    if "\0" in text:
        raise source.error("is a binary file; expected text or an .xlsx workbook")
    if not text or text.isspace():
        raise source.error("is empty")
    if max(text.count("\n"), text.count("\r")) > limits.LINES:
        raise source.error(limits.too_many("lines", limits.LINES))
    source.details["encoding"] = encoding
    return text


def is_json(text: str) -> bool:
    return bool(re.match(r"\s*[{[]", text))


def _require_lines(source: Source) -> None:
    """A line that no table or benchmark has would be slow to take apart, only to be refused."""
    data, start = source.data, 0
    while len(data) - start > limits.LINE_BYTES and not is_json(data[:100].decode("ascii", "ignore").replace("\0", "")):
        end = max(data.rfind(mark, start, start + limits.LINE_BYTES) for mark in (b"\n", b"\r"))
        if end < 0:
            cause = limits.too_many("MiB in one line", limits.LINE_BYTES >> 20)
            raise source.error(cause, data.count(b"\n", 0, start) + 1)
        start = end + 1


def _unmarked_encoding(source: Source) -> str:
    start = source.data[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    if is_valid(source.data, "utf-8"):
        return "utf-8"
    if _CONTROL_BYTES.search(source.data):
        raise source.error("is a binary file; expected text or an .xlsx workbook")
    return _code_page(source)


def _code_page(source: Source) -> str:
    """A guess, and said to be one. It can misspell names, but it changes no number."""
    cells = (match.group() for match in _CELL.finditer(source.data))
    words = list(dict.fromkeys(islice(filterfalse(bytes.isascii, cells), _SAMPLE_CELLS)))
    page = likeliest_page(words[:200], source.data)
    broken = [word for word in words if not is_valid(word, "utf-8")] or words
    line = source.data.count(b"\n", 0, source.data.find(broken[0])) + 1
    if page is None:
        raise source.error("is not UTF-8 or a Windows code page; name its encoding with --encoding", line)
    if page not in DOUBLE_BYTE and len(broken) <= len(words) * 0.9:
        # Read as either one, the same name would come out in two spellings.
        raise source.error("mixes UTF-8 with another encoding; save it again as UTF-8, or give --encoding", line)
    example = quoted(broken[0].decode(page, "replace").strip('" '))
    source.warn(f"is not UTF-8, so it was read as {page}; if {example} is misspelt, give --encoding", line)
    return page
