# ruff: noqa: RUF001
"""Guessing a Windows code page from a few names.

Detectors such as charset-normalizer need running prose. Given "Fräse" or "5 €" alone, they choose the wrong page.
"""

import re
from collections.abc import Sequence

from fjsp.formats.text.headings import parse_heading

_SIGNS = r"(?<![^\W\d_])[€£¥§±×·½¼¾«»„“”‘…ºª]|[€°²³ºª®™»”“’](?![^\W\d_])|[\xa0–—’µ°]"


def _latin(letters: str) -> str:
    """A Latin alphabet's own letters seldom come more than two in a row."""
    return rf"(?<![^\0-\x7f\xa0])[{letters}{letters.upper().replace('SS', '')}]{{1,2}}(?![^\0-\x7f\xa0])"


def _words(lower: str, upper: str) -> str:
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
_HEAD_START = 0.2  # for the Western page, whose names often mix languages
DOUBLE_BYTE = ("cp932", "cp949", "gbk")


def likeliest_page(samples: Sequence[bytes], data: bytes) -> str | None:
    """Of the pages in which `data` is valid, the one that gives the most known headings, and then the least noise."""
    valid = {page for page in dict(_LANGUAGES) if is_valid(data, page)}

    def noise(language: tuple[str, str]) -> tuple[int, float]:
        page, pattern = language
        text = b"\n".join(samples).decode(page, "replace")
        rest = re.sub(f"{pattern}|{_SIGNS}", "", text)
        known = sum(bool(parse_heading(line).meaning) for line in text.split("\n")[:20] if not _is_latin(line))
        return -known, _foreign(rest) / max(1, _foreign(text)) + (0 if page == "cp1252" else _HEAD_START)

    return min((language for language in _LANGUAGES if language[0] in valid), key=noise, default=(None,))[0]


def is_valid(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_latin(text: str) -> bool:
    return max(text, default="") < "\u0370"


def _foreign(text: str) -> int:
    return sum(not character.isascii() for character in text)
