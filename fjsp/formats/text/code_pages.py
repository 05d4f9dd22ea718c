# ruff: noqa: RUF001
"""Guessing a Windows code page from a few names.

Detectors such as charset-normalizer need running prose. Given "Fräse" or "5 €" alone, they choose the wrong page.
"""

import re
from collections.abc import Sequence

from fjsp.formats.text.headings import parse_heading

# Signs that may stand in any language, each where it usually does: before a word, after one, or anywhere.
_SIGNS = r"(?<![^\W\d_])[€£¥§±×·½¼¾«»„“”‘…ºª]|[€°²³ºª®™»”“’](?![^\W\d_])|[\xa0–—’µ°]"


def _latin(letters: str) -> str:
    """A pattern for a Latin alphabet's own letters, which seldom come more than two in a row."""
    return rf"(?<![^\0-\x7f\xa0])[{letters}{letters.upper().replace('SS', '')}]{{1,2}}(?![^\0-\x7f\xa0])"


def _words(lower: str, upper: str) -> str:
    """A pattern for whole words in another alphabet, with capitals where words have them."""
    return rf"\b(?:[{upper}]?[{lower}]+|[{upper}]+)(?![^\W\d])"


# What a language's text looks like in its page, the likeliest first.
_LANGUAGES = (
    *(("cp1252", _latin(letters)) for letters in ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù")),
    ("cp1252", _latin("åäöæøé")),
    *(("cp1250", _latin(letters)) for letters in ("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")),
    ("cp1254", _latin("çğöşü") + "|[ıİ]"),
    ("cp1251", _words("а-яёіїє", "А-ЯЁІЇЄ")),
    ("cp1253", _words("ά-ώ", "Ά-Ω")),
    ("cp932", r"(?<![a-z])[ぁ-ー一-龥]{2,}"),
    ("cp949", r"(?<![a-z])[가-힣]{2,}"),
    ("gbk", r"(?<![a-z])[一-龥]{2,}"),
)
_HEAD_START = 0.2  # in the share of noise, for the Western page, whose names often mix languages
_HEADING_SAMPLES = 20  # a table's headings are among its first few cells
_FIRST_NON_LATIN_LETTER = "\u0370"
DOUBLE_BYTE = ("cp932", "cp949", "gbk")


def likeliest_page(samples: Sequence[bytes], data: bytes) -> str | None:
    """Of the pages in which `data` is valid, the one that gives the most known headings, and then the least noise."""
    valid = {page for page in dict(_LANGUAGES) if is_valid(data, page)}
    candidates = [(page, pattern) for page, pattern in _LANGUAGES if page in valid]
    if not candidates:
        return None
    page, _ = min(candidates, key=lambda language: _badness(samples, *language))
    return page


def is_valid(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _badness(samples: Sequence[bytes], page: str, pattern: str) -> tuple[int, float]:
    """A sort key for reading samples in one language. Noise is the share of special letters that it cannot explain."""
    text = b"\n".join(samples).decode(page, "replace")
    non_latin = [line for line in text.split("\n")[:_HEADING_SAMPLES] if not _is_latin(line)]
    known_headings = sum(1 for line in non_latin if parse_heading(line).meaning)
    unexplained = re.sub(f"{pattern}|{_SIGNS}", "", text)
    noise = _count_non_ascii(unexplained) / max(1, _count_non_ascii(text))
    if page != "cp1252":
        noise += _HEAD_START
    return -known_headings, noise


def _is_latin(text: str) -> bool:
    return max(text, default="") < _FIRST_NON_LATIN_LETTER


def _count_non_ascii(text: str) -> int:
    return sum(1 for character in text if not character.isascii())
