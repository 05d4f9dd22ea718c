from decimal import Decimal

import pytest

from fjsp.formats.text.amounts import AmountParser, ParsedAmount, in_unit
from fjsp.formats.text.unreadable import UnreadableError


@pytest.mark.parametrize(("text", "minutes"), [("90", 90), ("1,5 h", 90), ("1:30", 90), ("30 s", 0.5), ("0 d", 0)])
def test_a_time_goes_into_the_wanted_unit(text, minutes):
    time = AmountParser({text}).time(text, default_unit="min")
    assert in_unit(time, "min") == minutes


def test_a_day_has_no_number_of_minutes():
    with pytest.raises(UnreadableError, match="is in d, but the instance is in min"):
        in_unit(ParsedAmount(Decimal(2), "d"), "min")


def test_other_numbers_tell_the_decimal_mark():
    assert AmountParser({"1,250 €", "2,5"}).cost("1,250 €") == ParsedAmount(Decimal("1.25"), "€")
    with pytest.raises(UnreadableError) as caught:
        AmountParser({"1,250 €"}).cost("1,250 €")
    assert caught.value.fault == "could be 1250 or 1.25"
    assert "--decimal" in caught.value.advice
