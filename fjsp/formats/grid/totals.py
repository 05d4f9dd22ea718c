"""Telling a row or a column of totals from a job or a machine: by its label or, in any language, by its sums."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from fjsp.formats.options import ReadOptions
from fjsp.formats.text.cells import Cell, Stored, fold
from fjsp.formats.text.numerals import parse_clock, parse_numeral
from fjsp.formats.text.unreadable import UnreadableError

# What spreadsheets, pivot tables and pandas write, in the languages of the vocabulary.
_TOTAL = (
    "(?:sub|sous|grand|eind)?[ -]?(?:totals?|totale|totaal|totalt|totaux)"
    "|total(?:e)? (?:g[eé]n[eé]ral|generale|geral|complessivo|keseluruhan)|totalsumma"
    "|(?:gesamt|teil)?ergebnis|(?:gesamt|zwischen|end)?summe|(?:ins)?gesamt"
    "|sum|somme|suma końcowa|razem|ogółem|celkem|celkový součet|(?:genel )?toplam|jumlah"
    "|итого?|общий итог|всего|合计|合計|总计|總計|総計|小计|小計|汇总|集計|합계|총합계|소계"
)
_AFTER_NAME = "totals?|totale|totaal|ergebnis|итог|汇总|集計|요약"  # as in a pivot table's "Bracket Total"
_AVERAGE = "average|mean|mittelwert|durchschnitt|moyenne|promedio|gemiddelde|среднее|平均"
_LABEL = re.compile(rf"(?:{_TOTAL}|{_AVERAGE}|.* (?:{_AFTER_NAME}))\s*(?:\(\S+\))?[:\uff1a]?|(?-i:All)", re.IGNORECASE)
_LABEL_OF_0_2 = re.compile(r"(?:.* |sub|grand)?totals?:?|sum|summe|gesamt|合计|合計", re.IGNORECASE)
_SERIAL_PART = re.compile(r"\d+|\b[^\W\d]\b")  # a number, or a letter by itself
_NOISE = Decimal("1e-9")  # the share by which a sum of floats may be off


def is_total_label(text: str, options: ReadOptions) -> bool:
    """Whether a text labels a total. For a stored run, only the labels that its version knew do."""
    labels = _LABEL if options.infers else _LABEL_OF_0_2
    return bool(labels.fullmatch(text))


def is_sum_of(label: str, totals: Sequence[Cell], others: Sequence[tuple[str, Sequence[Cell]]]) -> bool:
    """Whether a row holds the sums of the other rows, or a column those of the other columns, each with its label.

    One that is labelled like another, as J3 is beside J2, is taken to do so by chance. So are just two sums of two
    numbers, unless the others are a series.
    """
    patterns = {_pattern(other) for other, _ in others}
    if len(others) < 2 or _pattern(label) in patterns:
        return False
    sums = set()
    for total, *terms in zip(totals, *(cells for _, cells in others), strict=True):
        stated = _sum([total])
        actual = _sum(terms)
        if stated is None or actual is None or abs(stated - actual) > abs(stated) * _NOISE:
            return False
        sums.add(stated)
    least_sums = 2 if len(others) > 2 or len(patterns) == 1 else 3
    return len(sums - {0}) >= least_sums


def _pattern(label: str) -> str:
    """What the labels of a series have in common."""
    return fold(_SERIAL_PART.sub("#", label))


def _sum(cells: Iterable[Cell]) -> Decimal | None:
    """The sum of some cells, or None if one is neither a number nor a gap."""
    total = Decimal(0)
    for cell in cells:
        number = _number(cell)
        if number is None:
            return None
        total += number
    return total


def _number(cell: Cell) -> Decimal | None:
    if isinstance(cell, Stored):
        return cell.number
    text = str(cell)
    if text in ("", "-"):
        return Decimal(0)
    if duration := parse_clock(text):
        return duration.seconds
    numeral = parse_numeral(text)
    try:
        return numeral.value(numeral.evident_mark or ".") if numeral else None
    except UnreadableError:
        return None
